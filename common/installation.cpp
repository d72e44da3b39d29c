#include "common/installation.hpp"

#include "common/process.hpp"

namespace stile {

std::string_view version() { return STILE_VERSION; }
int version_number() { return STILE_VERSION_NUMBER; }

std::filesystem::path data_folder(std::string_view name) {
  return executable_path().parent_path().parent_path() / "share" / "stile" / name;
}

std::filesystem::path sibling_program(std::string_view name) { return executable_path().parent_path() / name; }

}  // namespace stile
