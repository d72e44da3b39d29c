#include <iostream>

#include "cli/commands.hpp"
#include "cli/compile_file.hpp"
#include "common/text.hpp"

namespace stile {

ExitStatus check_command(const std::string& file) {
  const Build build = compile_file(file, Warnings::All);
  const std::size_t errors = build.error_count();
  std::cout << file << ": " << count_of(errors, "error") << ", " << count_of(build.problems.size() - errors, "warning")
            << '\n';
  return errors == 0 ? exit_success : exit_problems;
}

}  // namespace stile
