#include "compiler/chart/to_ladder/contacts.hpp"

#include <algorithm>
#include <array>

#include "common/error.hpp"
#include "common/text.hpp"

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

std::string ContactWriter::expression(const Term& term) const {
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

std::string ContactWriter::contact(const Term& term, bool negated) const {
  if (term.is_edge() && !negated)
    return fmt::format("{}({})", term.kind == Kind::Rise ? "RISE" : "FALL", expression(term.operands[0]));
  const Syntax& value = term.value;
  const bool compares =
      term.kind == Kind::Value && value.kind == Syntax::Kind::Operation && is_comparison(value.operation);
  if (compare_blocks && compares && !negated && is_plain(value.children[0]) && is_plain(value.children[1])) {
    constexpr std::array blocks{"EQ", "NE", "LT", "LE", "GT", "GE"};
    return fmt::format("{}({}, {})", blocks[static_cast<int>(value.operation) - static_cast<int>(Operation::Eq)],
                       code(value.children[0].text), code(value.children[1].text));
  }
  return fmt::format("{}({})", negated ? "NC" : "NO", expression(term));
}

std::string ContactWriter::network(const Term& term, bool negated) const {
  if (term.kind == Kind::Not) return network(term.operands[0], !negated);
  if (term.kind != Kind::And && term.kind != Kind::Or) return contact(term, negated);
  std::vector<const Term*> chain;
  const Term* first = &term;
  for (; first->kind == term.kind; first = first->operands.data()) chain.push_back(&first->operands[1]);
  Pieces pieces{network(*first, negated)};
  std::for_each(chain.rbegin(), chain.rend(), [&](const Term* part) { pieces.push_back(network(*part, negated)); });
  return (term.kind == Kind::And) != negated ? in_series(pieces) : in_parallel(pieces);
}

std::string ContactWriter::contacts(const Term& condition) const {
  if (same_name(condition.text, "TRUE")) return "";
  const std::vector<const Term*> leaves = leaves_of(condition);
  // One side of an AND or an OR may be there to guard the other, and branches would test both.
  const bool guarded =
      std::any_of(leaves.begin(), leaves.end(), [](const Term* leaf) { return has_guard(leaf->value); });
  return guarded ? contact(condition, false) : network(condition, false);
}

std::string as_contacts(const std::string& condition) {
  const ContactWriter writer{[](std::string_view text) { return std::string(text); },
                             [](const Term& term) -> std::string {
                               fail("'{}' needs a rung of its own in ladder. Take it out of the condition first.",
                                    excerpt(term.text));
                             }};
  try {
    return trim(condition).empty()              ? ""
           : same_name(trim(condition), "TRUE") ? "NO(TRUE)"
                                                : writer.contacts(parse_condition(condition));
  } catch (const SyntaxError& error) {
    fail("The condition cannot be turned into ladder: {}.", error.message);
  }
}

}  // namespace stile
