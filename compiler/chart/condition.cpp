#include "compiler/chart/condition.hpp"

#include <algorithm>

#include "common/text.hpp"
#include "compiler/st/expression_parser.hpp"
#include "runtime/memory/scalar_text.hpp"

namespace stile {
namespace {

using Kind = Term::Kind;

bool is(const Syntax& syntax, Operation operation) {
  return syntax.kind == Syntax::Kind::Operation && syntax.operation == operation;
}

bool is_duration(const Syntax& syntax) {
  return syntax.children.empty() && syntax.kind != Syntax::Kind::Name && parse_duration(time_text(syntax.text));
}

Term wrapped(Kind kind, std::string_view text, Term operand) {
  Term term{kind, text};
  term.operands.push_back(std::move(operand));
  return term;
}

Term term_of(Syntax syntax);

// A quotient is never a BOOL, so where a truth is wanted a slash can only be a time condition.
Term time_condition(Syntax quotient) {
  Syntax* pair = &quotient;
  std::string_view off_delay;
  if (is(quotient.children[0], Operation::Div) || is_duration(quotient.children[1])) {
    off_delay = quotient.children[1].text;
    pair = quotient.children.data();
  }
  if (!is(*pair, Operation::Div)) {
    Term delayed = wrapped(Kind::Timed, quotient.text, term_of(std::move(*pair)));
    delayed.off_delay = off_delay;
    return delayed;
  }
  // ST binds the NOT of `NOT 5s/a` to the time, and it is meant for the whole.
  const Syntax* time = pair->children.data();
  bool negated = false;
  for (; is(*time, Operation::Not); time = time->children.data()) negated = !negated;
  const char* const start = time == pair->children.data() ? quotient.text.data() : time->text.data();
  Term delayed =
      wrapped(Kind::Timed, {start, quotient.text.data() + quotient.text.size()}, term_of(std::move(pair->children[1])));
  delayed.on_delay = time->text;
  delayed.off_delay = off_delay;
  return negated ? wrapped(Kind::Not, quotient.text, std::move(delayed)) : std::move(delayed);
}

Term term_of(Syntax syntax) {
  if (is(syntax, Operation::Div)) return time_condition(std::move(syntax));
  for (const auto& [operation, kind] : {std::pair{Operation::Not, Kind::Not},
                                        {Operation::And, Kind::And},
                                        {Operation::Or, Kind::Or},
                                        {Operation::Xor, Kind::Xor}}) {
    if (!is(syntax, operation)) continue;
    Term term{kind, syntax.text};
    for (Syntax& child : syntax.children) term.operands.push_back(term_of(std::move(child)));
    return term;
  }
  if (syntax.kind == Syntax::Kind::Call && syntax.children.size() == 2 && syntax.children[1].pin.empty()) {
    const bool rises = same_name(syntax.children[0].text, "RISE");
    if (rises || same_name(syntax.children[0].text, "FALL"))
      return wrapped(rises ? Kind::Rise : Kind::Fall, syntax.text, term_of(std::move(syntax.children[1])));
  }
  const std::string_view text = syntax.text;
  return {.text = text, .value = std::move(syntax)};
}

void add_leaves(const Term& term, std::vector<const Term*>& found) {
  if (term.is_leaf()) return found.push_back(&term);
  for (const Term& operand : term.operands) add_leaves(operand, found);
}

void add_sensors(const Term& term, std::vector<const Term*>& found) {
  for (const Term& operand : term.operands) add_sensors(operand, found);
  if (term.is_sensor()) found.push_back(&term);
}

}  // namespace

bool Term::has_edge() const {
  return is_edge() ||
         std::any_of(operands.begin(), operands.end(), [](const Term& operand) { return operand.has_edge(); });
}

Term parse_condition(std::string_view text) {
  text = trim(text);
  if (text.ends_with(';')) text.remove_suffix(1);
  return term_of(ExpressionParser(text).whole_expression());
}

std::optional<Term> try_parse_condition(std::string_view text) {
  try {
    return parse_condition(text);
  } catch (const SyntaxError&) {
    return std::nullopt;
  }
}

std::vector<const Term*> leaves_of(const Term& condition) {
  std::vector<const Term*> found;
  add_leaves(condition, found);
  return found;
}

std::vector<const Term*> sensors_of(const Term& condition) {
  std::vector<const Term*> found;
  add_sensors(condition, found);
  return found;
}

std::string time_text(std::string_view text) {
  text = trim(text);
  const bool bare = !text.empty() && is_digit(text.front()) && is_ascii_letter(text.back()) && parse_duration(text);
  return (bare ? "T#" : "") + std::string(text);
}

std::string code_key(std::string_view code) {
  std::string key;
  for (Token token = take_token(code); token.kind != Token::Kind::End; token = take_token(code)) {
    if (token.kind == Token::Kind::Comment || token.is(";")) continue;
    key += (key.empty() ? "" : " ") +
           (token.kind == Token::Kind::String ? std::string(token.text) : fold_case(token.text));
  }
  return key;
}

}  // namespace stile
