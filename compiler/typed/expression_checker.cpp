#include "compiler/typed/expression_checker.hpp"

#include <utility>

#include "common/text.hpp"
#include "compiler/st/expression_parser.hpp"
#include "compiler/typed/literals.hpp"
#include "runtime/image/variables.hpp"
#include "runtime/memory/scalar_text.hpp"

namespace stile {

bool is_bare_bit_address(const Syntax& syntax) {
  const std::optional<Address> address =
      syntax.kind == Syntax::Kind::Address ? try_parse_address(syntax.text) : std::nullopt;
  return address && !address->type && info(address->area).unit == Scalar::Bool;
}

std::optional<Syntax> ExpressionChecker::parse(std::string_view text) {
  try {
    return ExpressionParser(text).whole_expression();
  } catch (const SyntaxError& error) {
    reporter_.report(error.code, "in '{}': {}", excerpt(text), error.message);
    return std::nullopt;
  }
}

Expr ExpressionChecker::check(const Syntax& syntax, std::optional<Scalar> suffix) {
  Expr expr = dispatch(syntax, suffix);
  expr.text = syntax.text;
  return expr;
}

Expr ExpressionChecker::check_as(const Syntax& syntax, TypeId wanted) {
  // Reading four registers as nanoseconds is never what `PT:=%R1` means.
  const bool adopts =
      syntax.kind == Syntax::Kind::Address && is_scalar(wanted) && !is_temporal(static_cast<Scalar>(wanted));
  return adopts ? address(syntax.text, static_cast<Scalar>(wanted)) : check(syntax);
}

Expr ExpressionChecker::dispatch(const Syntax& syntax, std::optional<Scalar> suffix) {
  switch (syntax.kind) {
  case Syntax::Kind::Number: return number_literal(syntax.text, reporter_);
  case Syntax::Kind::Literal: return typed_literal(syntax.text, reporter_);
  case Syntax::Kind::Name: return name(syntax.text);
  case Syntax::Kind::Address: return address(syntax.text, is_bare_bit_address(syntax) ? std::nullopt : suffix);
  case Syntax::Kind::Member: return member(check(syntax.children[0]), syntax.word);
  case Syntax::Kind::Operation: break;
  }
  std::vector<Expr> operands;
  operands.reserve(syntax.children.size());
  for (const Syntax& child : syntax.children) operands.push_back(check(child, suffix));
  return rules_.operation(syntax.operation, syntax.word, std::move(operands));
}

Expr ExpressionChecker::address(std::string_view text, std::optional<Scalar> type) {
  try {
    const Address address = parse_address(text);
    const bool own_type = address.type || address.bit;
    Expr expr = located(address, own_type ? address.natural_type() : type.value_or(address.natural_type()));
    expr.text = text;
    expr.is_raw = !own_type && is_integer(expr.location.type);
    return expr;
  } catch (const Error& error) {
    reporter_.report(Code::BadAddress, "{}", error.what());
    return {};
  }
}

Expr ExpressionChecker::located(const Address& address, Scalar type) {
  const Location location = declarations_.map().locate(address, type);
  declarations_.note_address(address, type);
  return declarations_.variable_at(type_id(type), location);
}

Expr ExpressionChecker::name(std::string_view text) {
  if (const Expr* tag = declarations_.find(text)) return *tag;
  if (const std::optional<Address> bit = system_bit_named(text)) return located(*bit, Scalar::Bool);
  reporter_.report(Code::UnknownName, "there is no tag '{}'{}", excerpt(text), declarations_.hint_for(text));
  return {};
}

Expr ExpressionChecker::member(Expr owner, std::string_view word) {
  if (!owner.valid()) return {};
  if (is_digit(word.front())) {
    const std::optional<Wide> bit = parse_integer(word);
    if (owner.kind != Expr::Kind::Variable || !owner.scalar() || !is_integer(*owner.scalar())) {
      reporter_.report(Code::TypeMismatch, "{} has no bits to pick from", rules_.quoted(owner));
    } else if (!bit || *bit >= width_of(*owner.scalar())) {
      reporter_.report(Code::OutOfRange, "{} has bits 0 to {}", rules_.quoted(owner), width_of(*owner.scalar()) - 1);
    } else {
      owner.type = type_id(Scalar::Bool);
      owner.is_raw = false;
      owner.location = owner.location.bit_at(static_cast<std::uint32_t>(*bit));
      return owner;
    }
    return {};
  }
  const Type& type = declarations_.types()[owner.type];
  if (const Field* field = type.find_field(word)) {
    Expr found = field_of(std::move(owner), *field);
    if (field->role == Role::Output) found.read_only = "only the block itself sets its outputs";
    return found;
  }
  NearestName nearest(word);
  for (const Field& field : type.fields) nearest.offer(field.name);
  reporter_.report(Code::UnknownName, "{} has no member '{}'{}", rules_.quoted(owner), excerpt(word), nearest.hint());
  return {};
}

Expr ExpressionChecker::field_of(Expr owner, const Field& field) const {
  owner.type = field.type;
  owner.location = {owner.location.offset + field.offset, declarations_.types()[field.type].scalar};
  return owner;
}

}  // namespace stile
