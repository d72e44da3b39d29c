#include <iostream>

#include "cli/commands.hpp"
#include "cli/compile_file.hpp"
#include "common/text.hpp"
#include "compiler/chart/to_ladder/to_ladder.hpp"
#include "project/project_file.hpp"

namespace stile {

ExitStatus convert_command(const std::string& file, const std::vector<std::string>& names, const std::string& output) {
  refuse_to_overwrite(file, output);
  const Build build = compile_file(file, Warnings::Grouped);
  if (!build.succeeded()) return exit_problems;
  Project project = build.project;
  std::vector<std::string> charts = names;
  for (const Program& program : project.programs) {
    if (names.empty() && program.is_chart() && !program.lock) charts.push_back(program.name);
  }
  if (charts.empty()) fail("{} has no chart to convert", file);
  for (const std::string& name : charts) {
    const std::optional<std::size_t> index = find_named(project.programs, name);
    if (!index) fail("{} has no program or block '{}'", file, excerpt(name));
    apply(project, convert_to_ladder(project, *index));
  }
  save_project(project, output);
  std::cout << "Converted " << join(charts, ", ") << " to ladder in " << output << '\n';
  return exit_success;
}

}  // namespace stile
