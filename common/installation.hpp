#pragma once

#include <filesystem>
#include <string_view>

namespace stile {

std::string_view version();
/// Major times 100, plus minor.
int version_number();

/// A folder of the data that ships with the programs, such as "templates".
std::filesystem::path data_folder(std::string_view name);

/// Another of Stile's programs, which all sit in one folder.
std::filesystem::path sibling_program(std::string_view name);

}  // namespace stile
