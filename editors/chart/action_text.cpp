#include "editors/chart/action_text.hpp"

#include "common/text.hpp"
#include "compiler/chart/chart_plan.hpp"
#include "compiler/st/lexer.hpp"

namespace stile {
namespace {

bool is_word(const Token& token, std::string_view word) {
  return token.kind == Token::Kind::Name && same_name(token.text, word);
}

/// Whether what comes next starts something new, rather than carries on the word before it.
bool starts_anew(std::string_view rest) {
  const Token next = take_token(rest);
  return next.kind != Token::Kind::End && next.kind != Token::Kind::Symbol;
}

bool is_code(std::string_view text) {
  int brackets = 0;
  for (Token token = take_token(text); token.kind != Token::Kind::End; token = take_token(text)) {
    brackets += token.is("[") ? 1 : token.is("]") ? -1 : 0;
    if (token.is(":=") || token.is(";") || (token.is("(") && brackets == 0)) return true;
  }
  return false;
}

void take_qualifier(StepAction& action, std::string_view& text) {
  std::string_view rest = text;
  const Token first = take_token(rest);
  const std::optional<Qualifier> qualifier =
      first.kind == Token::Kind::Name ? qualifier_named(first.text) : std::nullopt;
  if (!qualifier || !starts_anew(rest)) return;
  action.qualifier = fold_case(first.text);
  text = trim(rest);
  const std::size_t gap = text.find_first_of(" \t\n");
  if (!is_timed(*qualifier) || gap == std::string_view::npos || !starts_anew(text.substr(gap))) return;
  action.time = time_text(text.substr(0, gap));
  text = trim(text.substr(gap));
}

/// `on EVENT: body`, or `body when CONDITION`.
void take_trigger(StepAction& action, std::string_view& text) {
  std::string_view rest = text;
  const bool stored =
      is_word(take_token(rest), "on") && !rest.starts_with('(') && (starts_anew(rest) || trim(rest).starts_with('('));
  const std::string_view after_on = rest;
  for (Token token = take_token(rest); token.kind != Token::Kind::End; token = take_token(rest)) {
    if (stored && token.is(":")) {
      action.on = trim(std::string_view(after_on.data(), token.text.data()));
      text = trim(rest);
      return;
    }
    if (!stored && is_word(token, "when") && !trim(rest).empty() && !trim(rest).starts_with(":=") &&
        rest.find(';') == std::string_view::npos) {
      action.when = trim(rest);
      text = trim(std::string_view(text.data(), token.text.data()));
      return;
    }
  }
}

}  // namespace

std::string action_text(const StepAction& action) {
  std::string text;
  for (const std::string& part : {action.on.empty() ? "" : "on " + action.on + ":", action.qualifier, action.time,
                                  action.target, action.code, action.force}) {
    if (!part.empty()) text += (text.empty() ? "" : " ") + part;
  }
  if (action.when.empty()) return text;
  return text + (action.code.find("//") == std::string::npos ? " when " : "\nwhen ") + action.when;
}

StepAction with_text(StepAction action, std::string_view text, bool grafcet) {
  text = trim(text);
  if (text == action_text(action)) return action;
  const bool was_continuous_code = !action.code.empty() && action.on.empty();
  action = {.name = std::move(action.name), .origin = std::move(action.origin)};
  if (grafcet && parse_forcing_order(text)) {
    action.force = text;
  } else {
    take_qualifier(action, text);
    if (grafcet) take_trigger(action, text);
    (is_code(text) ? action.code : action.target) = text;
  }
  if (action.code.empty()) action.name.clear();
  // An assignment in a GRAFCET is nearly always meant to be made once.
  if (grafcet && !was_continuous_code && !action.code.empty() && action.on.empty() && action.when.empty() &&
      action.qualifier.empty())
    action.on = on_activation;
  if (!grafcet && action.qualifier.empty()) action.qualifier = "N";
  return action;
}

}  // namespace stile
