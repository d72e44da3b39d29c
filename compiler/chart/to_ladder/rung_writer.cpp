#include "compiler/chart/to_ladder/rung_writer.hpp"

#include <algorithm>

#include "common/error.hpp"
#include "common/text.hpp"
#include "compiler/st/lexer.hpp"
#include "project/references.hpp"

namespace stile {
namespace {

using Kind = Term::Kind;

bool has_guard(const Syntax& syntax) {
  const bool divides = syntax.kind == Syntax::Kind::Operation &&
                       (syntax.operation == Operation::Div || syntax.operation == Operation::Mod);
  return divides || syntax.kind == Syntax::Kind::Index || syntax.kind == Syntax::Kind::Call ||
         std::any_of(syntax.children.begin(), syntax.children.end(), has_guard);
}

bool is_plain(const Syntax& syntax) {
  if (syntax.kind == Syntax::Kind::Member) return is_plain(syntax.children[0]);
  return syntax.kind == Syntax::Kind::Name || syntax.kind == Syntax::Kind::Number ||
         syntax.kind == Syntax::Kind::Literal;
}

std::string one_line_safe(const std::string& code) { return code.find("//") == std::string::npos ? code : code + "\n"; }

}  // namespace

std::string in_series(const Pieces& pieces) {
  std::string text;
  for (const std::string& piece : pieces) text += (text.empty() || piece.empty() ? "" : " ") + piece;
  return text;
}

std::string in_parallel(Pieces legs) {
  std::erase(legs, "");
  return legs.size() > 1 ? "[" + join(legs, " | ") + "]" : join(legs, "");
}

RungWriter::RungWriter(const Project& project, const ChartPlan& plan, bool compare_blocks)
    : program(plan.program), project_(project), plan_(plan), compare_blocks_(compare_blocks) {
  program.language = ladder_language;
  program.chart = {};
  program.rungs.clear();
  for (const auto* tags : {&project.tags, &plan.program.tags}) {
    for (const Tag& tag : *tags) taken_.insert(fold_case(tag.name));
  }
  for (const Program& other : project.programs) taken_.insert(fold_case(other.name));
  for (const OwnTag& own : chart_tags(plan.program, plan.index)) {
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
  Pieces pieces{term.is_edge() ? fmt::format("{}({})", term.kind == Kind::Rise ? "RISE" : "FALL", expression(operand))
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

std::string RungWriter::expression(const Term& term) {
  if (term.is_sensor()) return sensor_flag(term);
  if (term.kind == Kind::Value) return code(term.text);
  const auto operand = [&](std::size_t index) {
    const Term& part = term.operands[index];
    const bool bare = part.is_sensor() || (index == 0 && part.kind == term.kind) ||
                      (part.kind == Kind::Value && part.value.kind != Syntax::Kind::Operation);
    return bare ? expression(part) : "(" + expression(part) + ")";
  };
  const std::string left = operand(0);
  if (term.kind == Kind::Not) return "NOT " + left;
  return fmt::format("{} {} {}", left,
                     term.kind == Kind::And  ? "AND"
                     : term.kind == Kind::Or ? "OR"
                                             : "XOR",
                     operand(1));
}

std::string RungWriter::contact(const Term& term, bool negated) {
  if (term.is_edge() && !negated)
    return fmt::format("{}({})", term.kind == Kind::Rise ? "RISE" : "FALL", expression(term.operands[0]));
  const Syntax& value = term.value;
  const bool compares =
      term.kind == Kind::Value && value.kind == Syntax::Kind::Operation && is_comparison(value.operation);
  if (compare_blocks_ && compares && !negated && is_plain(value.children[0]) && is_plain(value.children[1])) {
    constexpr std::array blocks{"EQ", "NE", "LT", "LE", "GT", "GE"};
    return fmt::format("{}({}, {})", blocks[static_cast<int>(value.operation) - static_cast<int>(Operation::Eq)],
                       code(value.children[0].text), code(value.children[1].text));
  }
  return fmt::format("{}({})", negated ? "NC" : "NO", expression(term));
}

std::string RungWriter::network(const Term& term, bool negated) {
  if (term.kind == Kind::Not) return network(term.operands[0], !negated);
  if (term.kind != Kind::And && term.kind != Kind::Or) return contact(term, negated);
  std::vector<const Term*> chain;
  const Term* first = &term;
  for (; first->kind == term.kind; first = first->operands.data()) chain.push_back(&first->operands[1]);
  Pieces pieces{network(*first, negated)};
  std::for_each(chain.rbegin(), chain.rend(), [&](const Term* part) { pieces.push_back(network(*part, negated)); });
  return (term.kind == Kind::And) != negated ? in_series(pieces) : in_parallel(pieces);
}

std::string RungWriter::contacts(const Term& condition) {
  if (same_name(condition.text, "TRUE")) return "";
  const std::vector<const Term*> leaves = leaves_of(condition);
  // One side of an AND or an OR may be there to guard the other, and branches would test both.
  const bool guarded =
      std::any_of(leaves.begin(), leaves.end(), [](const Term* leaf) { return has_guard(leaf->value); });
  return guarded ? contact(condition, false) : network(condition, false);
}

}  // namespace stile
