#include "cli/compile_file.hpp"

#include <iostream>

#include "project/project_file.hpp"
#include "scripting/test_runner.hpp"

namespace stile {

Build compile_file(const std::string& file, Warnings warnings) {
  Build build = check_project(load_project(file));
  std::string text;
  const auto print = [&](const Problem& problem, const std::string& addition) {
    const std::string message =
        fmt::format("{}: {}{}", describe(problem.place, build.project), problem.message, addition);
    text += problem_line(file, file_line(problem.place, build.project), problem.code, message) + "\n";
  };
  if (warnings == Warnings::All) {
    for (const Problem& problem : build.problems) print(problem, "");
  } else {
    for (const ProblemGroup& group : group_problems(build.problems)) {
      print(build.problems[group.front()],
            group.size() > 1 ? fmt::format(" ({} more like this; 'stile check' lists them)", group.size() - 1) : "");
    }
  }
  std::cerr << text;
  return build;
}

void refuse_to_overwrite(const std::string& project_file, const std::string& output) {
  std::error_code missing;
  if (std::filesystem::equivalent(project_file, output, missing))
    fail("the output would replace {}; give it another name", project_file);
}

}  // namespace stile
