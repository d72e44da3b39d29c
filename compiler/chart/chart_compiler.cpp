#include "compiler/chart/chart_compiler.hpp"

#include "common/text.hpp"
#include "compiler/chart/checks/condition_checks.hpp"
#include "compiler/chart/checks/structure_checks.hpp"
#include "compiler/chart/evolution.hpp"

namespace stile {

ProgramProbes compile_chart(const ChartPlan& plan, UnitContext& unit) {
  Reporter& reporter = unit.checker.reporter;
  const std::size_t errors = reporter.error_count();
  for (const Problem& problem : plan.problems) reporter.add(problem);
  ProgramProbes probes;
  if (plan.chart.steps.empty()) return probes;
  const ChartCode code(plan, unit);
  ConditionCode conditions(code);
  try {
    Evolution(code, conditions, probes).write();
  } catch (const TooComplex&) {
    unit.checker.usage.on_write = nullptr;
    reporter.report(Code::TooLarge, "this nests too deeply; move part of it into a function");
  }
  // Conditions that are in error say nothing about each other.
  const std::vector<bool> splits = errors == reporter.error_count()
                                       ? check_conditions(code, conditions)
                                       : std::vector<bool>(plan.chart.steps.size(), plan.is_grafcet);
  check_structure(plan, splits, reporter);
  return probes;
}

std::vector<std::string> chart_places(const Program& program) {
  std::vector<std::string> places;
  for (const Step& step : program.chart.steps) places.push_back("step " + excerpt(step.name));
  for (const Transition& transition : program.chart.transitions) places.push_back("transition " + describe(transition));
  for (std::size_t rung = 1; rung <= program.rungs.size(); ++rung) places.push_back("rung " + std::to_string(rung));
  return places;
}

}  // namespace stile
