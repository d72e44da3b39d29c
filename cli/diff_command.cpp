#include <iostream>

#include "cli/compile_file.hpp"
#include "cli/report_commands.hpp"
#include "common/files.hpp"
#include "common/problem_codes.hpp"
#include "drawing/svg.hpp"
#include "reports/side_by_side.hpp"

namespace stile {

ExitStatus diff_command(const std::vector<std::string>& arguments, const std::string& svg) {
  const std::size_t count = arguments.size();
  if (count == 1 && std::getenv("GIT_DIFF_PATH_TOTAL")) {
    std::cout << arguments[0] << " has a conflict that is not yet resolved\n";
    return exit_success;
  }
  const bool is_for_git = count == 7 || count == 9;
  if (count != 2 && !is_for_git) fail("diff takes two files: the older and the newer");
  const std::string &older = arguments[is_for_git ? 1 : 0], &newer = arguments[is_for_git ? 4 : 1];
  try {
    const SideBySide comparison(version_in(older, is_for_git ? "a/" + arguments[0] : older),
                                version_in(newer, is_for_git ? "b/" + arguments[count == 9 ? 7 : 0] : newer));
    std::cout << comparison.text();
    for (const std::string* const file : {&older, &newer}) refuse_to_overwrite(*file, svg);
    if (!svg.empty()) write_file_atomically(svg, to_svg(draw_all(comparison), light_theme()));
    return is_for_git || comparison.all().empty() ? exit_success : exit_problems;
  } catch (const FileError& error) {
    // Git would stop at a failure, and show nothing of the files that follow.
    if (!is_for_git) throw;
    std::cout << arguments[0] << " cannot be compared: " << error.what() << '\n';
    return exit_success;
  }
}

}  // namespace stile
