#include <iostream>

#include "cli/commands.hpp"
#include "cli/compile_file.hpp"
#include "common/files.hpp"

namespace stile {

ExitStatus build_command(const std::string& file, const std::string& output) {
  refuse_to_overwrite(file, output);
  const Build build = compile_file(file, Warnings::Grouped);
  if (!build.succeeded()) return exit_problems;
  write_file_atomically(output, build.image);
  std::cout << output << ": " << build.image.size() << " bytes, fingerprint " << build.fingerprint << '\n';
  return exit_success;
}

}  // namespace stile
