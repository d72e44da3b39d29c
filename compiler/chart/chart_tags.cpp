#include "compiler/chart/chart_tags.hpp"

#include <array>
#include <unordered_set>

#include "common/text.hpp"
#include "project/chart_graph.hpp"

namespace stile {
namespace {

template <typename Which>
Field member(std::string name, Which which, Scalar type = Scalar::Bool) {
  return {std::move(name), type_id(type), static_cast<std::uint32_t>(which), Role::Output};
}

std::string_view label_in(const Element& element, std::string_view instruction) {
  return same_name(element.name, instruction) && element.arguments.size() == 1 ? element.arguments[0].text
                                                                               : std::string_view();
}

}  // namespace

const Type* chart_type_named(std::string_view name) {
  const auto made = [](std::string_view type, std::uint32_t size, std::vector<Field> fields) {
    return Type{.kind = Type::Kind::Instance, .name = std::string(type), .size = size, .fields = std::move(fields)};
  };
  static const std::array types{
      made(step_type_name, 16,
           {member("X", StepField::X), member("T", StepField::T, Scalar::Time), member("Early", StepField::Early),
            member("Late", StepField::Late)}),
      made(transition_type_name, 2, {member("Q", FlagField::Q), member("Fire", FlagField::Fire)}),
      made(action_type_name, 2, {member("Q", FlagField::Q)})};
  for (const Type& type : types) {
    if (type.name == name) return &type;
  }
  return nullptr;
}

std::string_view chart_member_help(std::string_view type, std::string_view member) {
  if (member == "X") return "The step is active";
  if (member == "T") return "How long it has been active, or last was";
  if (member == "Early") return "It was left before its least time";
  if (member == "Late") return "It stayed past its most time";
  if (member == "Fire") return "Written from outside, clears it once";
  return type == transition_type_name ? "Its condition holds" : "It is on";
}

std::vector<RungSection> rung_sections(const Program& program) {
  std::unordered_set<std::string> jumped_to;
  for (const Rung& rung : program.rungs) {
    for_each_element(rung.logic.series(), [&](const Element& element) {
      if (!rung.disabled) jumped_to.insert(fold_case(label_in(element, "JUMP")));
    });
  }
  std::vector<RungSection> sections;
  for (std::uint32_t index = 0; index < program.rungs.size(); ++index) {
    const Series& series = program.rungs[index].logic.series();
    const std::string_view label = series.empty() ? "" : label_in(series[0].element, "LABEL");
    const bool starts = !label.empty() && !jumped_to.contains(fold_case(label));
    if (starts || sections.empty()) sections.push_back({starts ? std::string(label) : "", index});
    sections.back().end = index + 1;
    if (series.size() > (label.empty() ? 0 : 1) && !program.rungs[index].disabled) sections.back().result = index;
  }
  return sections;
}

void add_chart_tags(const Program& program, std::uint32_t index, std::vector<OwnTag>& tags) {
  tags.reserve(tags.size() + program.chart.steps.size() + program.chart.transitions.size());
  const auto add = [&](const std::string& name, std::string_view type, const std::string& comment, const Place& place) {
    tags.push_back({{.name = name, .type = std::string(type), .comment = comment}, place});
  };
  const Chart& chart = program.chart;
  for (std::uint32_t step = 0; step < chart.steps.size(); ++step) {
    add(chart.steps[step].name, step_type_name, chart.steps[step].comment, {.program = index, .step = step});
    for (std::uint32_t action = 0; action < chart.steps[step].actions.size(); ++action) {
      const std::string& name = chart.steps[step].actions[action].name;
      if (!name.empty()) add(name, action_type_name, "", {.program = index, .step = step, .action = action});
    }
  }
  for (const RungSection& section : rung_sections(program)) {
    if (!section.name.empty()) add(section.name, action_type_name, "", {.program = index, .rung = section.first});
  }
  const std::vector<std::string> names = transition_names(chart);
  for (std::uint32_t transition = 0; transition < names.size(); ++transition)
    add(names[transition], transition_type_name, "", {.program = index, .transition = transition});
}

}  // namespace stile
