#include "search/code_uses.hpp"

#include "common/text.hpp"
#include "compiler/st/lexer.hpp"
#include "runtime/image/variables.hpp"
#include "search/code_tokens.hpp"

namespace stile {
namespace {

/// A bracket that is open, and the argument that has been reached in it.
struct OpenBracket {
  const Block* block = nullptr;
  std::size_t position = 0;
  std::string_view pin_name;

  const Pin* pin() const {
    if (!block || !pin_name.empty()) return block ? block->find_pin(pin_name) : nullptr;
    std::size_t skipped = 0;
    for (const Pin& each : block->pins) {
      if (each.takes != Pin::Takes::State && !each.is_result() && skipped++ == position) return &each;
    }
    return nullptr;
  }
};

}  // namespace

Access CodeUses::access_through(const Pin& pin) {
  if (pin.takes == Pin::Takes::State || pin.role == Role::InOut) return Access::Both;
  return pin.role == Role::Output ? Access::Write : Access::Read;
}

void CodeUses::variable(std::string_view path, const Operand& operand) {
  const Declared* const found = path.starts_with('%') ? nullptr : declared_.find_path(names.program(), path);
  std::optional<MemorySpan> span = found ? found->span : std::nullopt;
  if (std::optional<Address> address = found                   ? std::nullopt
                                       : path.starts_with('%') ? try_parse_address(path)
                                                               : system_bit_named(path)) {
    if (!address->type && !address->bit) address->type = operand.type;
    span = MemorySpan::of(*address, operand.count);
  } else if (span && scalar_named(found->tag.type)) {
    span->bits *= operand.count;
  }
  visit_({lines ? lines->narrow(place, path) : place, operand.access, path, by, found, span});
}

void CodeUses::instruction(std::string_view name) {
  if (!find_block_use(name).block || !names.user_blocks().empty()) {
    const Declared* const found = declared_.find(std::nullopt, name);
    const bool is_ours = found && found->kind == Declared::Kind::Definition;
    if (is_ours || !find_block_use(name).block)
      visit_({lines ? lines->narrow(place, name) : place, Access::Named, name, "", is_ours ? found : nullptr, {}});
  }
}

const Block* CodeUses::block_called(std::string_view path) const {
  const std::string type = names.type_of(path);
  return names.find_instruction(type.empty() ? path : type).block;
}

void CodeUses::expression(std::string_view code, const Operand& whole) {
  if (is_name(code) && !is_keyword(code)) return variable(code, whole);
  // The register after an @ holds the number of the one that is used.
  if (code.starts_with('@')) return statements(code.substr(1), {});
  statements(code, whole);
}

void CodeUses::statements(std::string_view code, const Operand& whole) {
  const CodeTokens tokens(code);
  std::vector<OpenBracket> open;
  const Block* next_called = nullptr;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    const Token &token = tokens[at], &before = tokens[at - 1];
    if (token.is("(") || token.is("[")) open.push_back({token.is("(") ? std::exchange(next_called, nullptr) : nullptr});
    if ((token.is(")") || token.is("]")) && !open.empty()) open.pop_back();
    if (token.is(",") && !open.empty()) open.back() = {open.back().block, open.back().position + 1};
    if (token.kind == Token::Kind::Literal && token.text.find('#') > 1) {
      // An enumeration's value may have its type in front.
      const Declared* const type = declared_.find(std::nullopt, token.text.substr(0, token.text.find('#')));
      if (type && type->kind == Declared::Kind::Definition) instruction(token.text.substr(0, token.text.find('#')));
    }
    if ((token.kind != Token::Kind::Name && token.kind != Token::Kind::Address) || before.is(".")) continue;
    if (!open.empty() && tokens.names_pin(at)) {
      open.back().pin_name = token.text;
      continue;
    }
    const std::size_t end = tokens.end_of_path(at);
    const std::string_view path = tokens.text(at, end);
    const Token& after = tokens[end];
    const bool is_argument =
        !open.empty() && (before.is("(") || before.is(",") || before.is(":=")) && (after.is(",") || after.is(")"));
    Operand operand{.type = whole.type};
    if (after.is("(")) {
      next_called = block_called(path);
      if (names.type_of(path).empty() || (next_called && next_called->form != Block::Form::Instance)) {
        instruction(path);
        continue;
      }
      operand.access = Access::Both;
    } else if (after.is(":=") || before.is("=>") || (before.is("NOT") && tokens[at - 2].is("=>"))) {
      operand.access = Access::Write;
    } else if (const Pin* const pin = is_argument ? open.back().pin() : nullptr) {
      operand.access = access_through(*pin);
    } else if (at == 0 && end == tokens.size()) {
      operand = whole;
    }
    variable(path, operand);
  }
}

void CodeUses::script(std::string_view lua) {
  const std::string_view outer = by;
  for (const ScriptString& each : strings_in_script(lua)) {
    const CodeTokens tokens(each.text);
    const bool is_path = tokens.size() > 0 && tokens.end_of_path(0) == tokens.size();
    const bool is_known = each.text.starts_with('%') ? try_parse_address(each.text).has_value()
                                                     : declared_.find_path(std::nullopt, each.text) != nullptr;
    by = each.function;
    if (!by.empty() ? tokens.size() > 0 : is_path && is_known) variable(each.text, {each.access});
  }
  by = outer;
}

}  // namespace stile
