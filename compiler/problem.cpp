#include "compiler/problem.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "common/text.hpp"

namespace stile {

std::string describe(const Place& place, const Project& project) {
  if (place.tag) return "tag " + excerpt(project.tags[*place.tag].name);
  if (!place.program) return "project";
  const std::string program = excerpt(project.programs[*place.program].name);
  return place.rung ? fmt::format("{}, rung {}", program, *place.rung + 1) : program;
}

int file_line(const Place& place, const Project& project) {
  if (place.tag) return project.tags[*place.tag].origin.line;
  if (!place.program) return project.origin.line;
  const Program& program = project.programs[*place.program];
  return place.rung ? program.rungs[*place.rung].origin.line : program.origin.line;
}

Place place_in_program(const Project& project, std::string_view program, std::uint32_t number) {
  const std::optional<std::size_t> index = find_named(project.programs, program);
  if (!index) return {};
  Place place{.program = static_cast<std::uint32_t>(*index)};
  if (number >= 1 && number <= project.programs[*index].rungs.size()) place.rung = number - 1;
  return place;
}

std::vector<ProblemGroup> group_problems(const std::vector<Problem>& problems) {
  constexpr std::size_t most_shown_singly = 3;
  std::vector<ProblemGroup> groups;
  std::map<Code, ProblemGroup> warnings;
  for (std::size_t index = 0; index < problems.size(); ++index) {
    if (problems[index].is_error()) {
      groups.push_back({index});
    } else {
      warnings[problems[index].code].push_back(index);
    }
  }
  for (auto& [code, group] : warnings) {
    if (group.size() > most_shown_singly) {
      groups.push_back(std::move(group));
    } else {
      for (const std::size_t index : group) groups.push_back({index});
    }
  }
  return groups;
}

void Reporter::add(Problem problem) {
  if (++(problem.is_error() ? errors_ : warnings_) <= limit) problems_.push_back(std::move(problem));
}

std::vector<Problem> Reporter::finish() {
  const auto order = [](const Problem& problem) {
    const Place& at = problem.place;
    return std::tie(at.program, at.rung, at.tag, at.element);
  };
  std::stable_sort(problems_.begin(), problems_.end(),
                   [&](const Problem& a, const Problem& b) { return order(a) < order(b); });
  if (errors_ > limit)
    problems_.push_back({Code::TooLarge, fmt::format("only the first {} of {} errors are listed", limit, errors_)});
  if (warnings_ > limit) {
    problems_.push_back(
        {Code::ManyWarnings, fmt::format("only the first {} of {} warnings are listed", limit, warnings_)});
  }
  return std::move(problems_);
}

}  // namespace stile
