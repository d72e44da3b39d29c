#include <utility>

#include "cli/commands.hpp"
#include "cli/compile_file.hpp"

namespace stile {

ExitStatus run_command(const std::string& file, ServiceOptions options) {
  options.image = compile_file(file, Warnings::Grouped).image;
  if (options.image.empty()) return exit_problems;
  options.exit_on_fault = true;
  return run_controller_service(options);
}

}  // namespace stile
