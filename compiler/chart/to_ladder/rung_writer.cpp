#include "compiler/chart/to_ladder/rung_writer.hpp"

#include <algorithm>

#include "common/error.hpp"
#include "common/text.hpp"
#include "compiler/st/lexer.hpp"
#include "project/references.hpp"

namespace stile {
namespace {

using Kind = Term::Kind;

std::string one_line_safe(const std::string& code) { return code.find("//") == std::string::npos ? code : code + "\n"; }

}  // namespace

RungWriter::RungWriter(const Project& project, const ChartPlan& plan, bool compare_blocks)
    : program(plan.program),
      project_(project),
      plan_(plan),
      contacts_{[this](std::string_view text) { return code(text); },
                [this](const Term& term) { return sensor_flag(term); }, compare_blocks} {
  program.language = ladder_language;
  program.chart = {};
  program.rungs.clear();
  for (const auto* tags : {&project.tags, &plan.program.tags}) {
    for (const Tag& tag : *tags) taken_.insert(fold_case(tag.name));
  }
  for (const Program& other : project.programs) taken_.insert(fold_case(other.name));
  for (const OwnTag& own : own_tags(project, plan.index)) {
    if (own.tag.type == transition_type_name) links_.insert(fold_case(own.tag.name));
    if (own.tag.type != action_type_name) continue;
    flags_.insert(*taken_.insert(fold_case(own.tag.name)).first);
    program.tags.push_back({own.tag.name, std::string(ladder_action_type)});
  }
  for (const Step& step : plan.chart.steps) taken_.insert(fold_case(step.name));
  for (const Step& step : plan.chart.steps) {
    // Only in a chart can a step share its name with a global tag.
    steps_.push_back(find_named(project.tags, step.name) ? free_name(step.name + "_Step") : step.name);
    program.tags.push_back({.name = steps_.back(), .type = std::string(ladder_step_type), .comment = step.comment});
  }
}

std::string RungWriter::free_name(const std::string& wanted) {
  constexpr std::size_t longest = 180;
  const std::string stem = is_name(wanted) && wanted.size() <= longest ? wanted : "Helper";
  std::string name = stem;
  for (int copy = 2; !taken_.insert(fold_case(name)).second; ++copy) name = fmt::format("{}_{}", stem, copy);
  return name;
}

std::string RungWriter::declare(const std::string& wanted, std::string_view type, const std::string& comment) {
  return program.tags.emplace_back(Tag{.name = free_name(wanted), .type = std::string(type), .comment = comment}).name;
}

void RungWriter::add(const Pieces& pieces) {
  program.rungs.push_back({Logic(in_series(pieces)), std::exchange(heading_, "")});
}

void RungWriter::fan_out(const std::string& source, Pieces legs) {
  constexpr std::ptrdiff_t most_legs = 12;
  std::erase(legs, "");
  for (auto first = legs.begin(), last = first; first != legs.end(); first = last) {
    last += std::min(most_legs, legs.end() - first);
    add({source, in_parallel({first, last})});
  }
}

void RungWriter::copy(const RungSection& section, const std::string& gate, const std::string& result) {
  const std::string end = free_name((section.name.empty() ? "Before" : section.name) + "_End");
  bool jumps = false, ends = !gate.empty();
  std::vector<Rung> rungs(plan_.program.rungs.begin() + section.first, plan_.program.rungs.begin() + section.end);
  for (std::uint32_t at = 0; at < rungs.size(); ++at) {
    if (rungs[at].disabled) continue;
    Series series = rungs[at].logic.series();
    for_each_element(series, [&](Element& element) {
      if (same_name(element.name, "END") || same_name(element.name, "RETURN")) {
        element = {"JUMP", {{end}}};
        ends = true;
      }
      jumps = jumps || same_name(element.name, "JUMP");
      if (same_name(element.name, "JUMP") || same_name(element.name, "LABEL")) return;
      for (Argument& argument : element.arguments) argument.text = trim(code(argument.text));
    });
    if (!result.empty() && section.first + at == section.result) series.push_back({{"OUT", {{result}}}});
    rungs[at].logic = Logic(series);
  }
  if (!gate.empty()) add({gate, "JUMP(" + end + ")"});
  if (jumps && !result.empty()) add({"RESET(" + result + ")"});
  if (rungs[0].comment.empty()) rungs[0].comment = std::exchange(heading_, "");
  program.rungs.insert(program.rungs.end(), rungs.begin(), rungs.end());
  if (ends) add({"LABEL(" + end + ")"});
}

std::string RungWriter::code(std::string_view text) const {
  return one_line_safe(map_tag_names(text, [&](std::string_view name) {
    if (same_name(name, "RETURN"))
      fail("an action with RETURN in its ST cannot be converted; put the rest of it in an IF");
    if (links_.contains(fold_case(name)))
      fail("logic that reads the transition {} cannot be converted; repeat its condition instead", name);
    std::string_view rest = text.substr(name.data() + name.size() - text.data());
    const bool dotted = take_token(rest).is(".");
    if (flags_.contains(fold_case(name))) return std::string(name) + (dotted ? "" : ".Q");
    const std::optional<std::uint32_t> index = plan_.graph.find_step(name);
    if (index && dotted && chart_type_named(step_type_name)->find_field(take_token(rest).text)) return steps_[*index];
    return index && !find_named(project_.tags, name) ? steps_[*index] + ".X" : std::string(name);
  }));
}

std::string RungWriter::sensor_flag(const Term& term) {
  const Term& operand = term.operands[0];
  const std::string kept_heading = std::exchange(heading_, "");
  Pieces pieces{term.is_edge()
                    ? fmt::format("{}({})", term.kind == Kind::Rise ? "RISE" : "FALL", contacts_.expression(operand))
                    : contacts(operand)};
  if (!term.on_delay.empty())
    pieces.push_back(fmt::format("TON({}, PT:={})", declare("On_Delay", "TON"), time(term.on_delay)));
  if (!term.off_delay.empty())
    pieces.push_back(fmt::format("TOF({}, PT:={})", declare("Off_Delay", "TOF"), time(term.off_delay)));
  std::string flag = declare(term.is_edge() ? "Edge" : "Delayed", "BOOL", excerpt(term.text));
  heading_ = kept_heading;
  pieces.push_back("OUT(" + flag + ")");
  add(pieces);
  return flag;
}

}  // namespace stile
