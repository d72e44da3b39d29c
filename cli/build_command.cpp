#include <iostream>

#include "cli/commands.hpp"
#include "cli/compile_file.hpp"
#include "common/files.hpp"

namespace stile {

ExitStatus build_command(const std::string& file, const std::string& output) {
  std::error_code missing;
  if (std::filesystem::equivalent(file, output, missing))
    fail("the image would replace the project {}; give -o another name", file);
  const Build build = compile_file(file, Warnings::Grouped);
  if (!build.succeeded()) return exit_problems;
  write_file_atomically(output, build.image);
  std::cout << output << ": " << build.image.size() << " bytes, fingerprint " << build.fingerprint << '\n';
  return exit_success;
}

}  // namespace stile
