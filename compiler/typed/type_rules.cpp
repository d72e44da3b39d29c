#include "compiler/typed/type_rules.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/text.hpp"
#include "runtime/blocks/catalogue.hpp"
#include "runtime/memory/scalar_text.hpp"

namespace stile {
namespace {

using Kind = Expr::Kind;
using Loose = Expr::Loose;

TypeSet types_for(Operation operation) {
  if (is_comparison(operation)) return any_scalar;
  if (is_bitwise(operation)) return any_integer | only(Scalar::Bool);
  return operation == Operation::Negate ? any_number | only(Scalar::Time) : any_number;
}

bool is_time(const Expr& expr) { return expr.scalar() && is_temporal(*expr.scalar()); }

Expr retyped(Expr expr, Scalar type) {
  expr.type = type_id(type);
  return expr;
}

std::optional<Wide> fold_integers(Operation operation, Wide left, Wide right) {
  Wide result = 0;
  switch (operation) {
  case Operation::Add: return left + right;
  case Operation::Sub: return left - right;
  case Operation::Mul: return __builtin_mul_overflow(left, right, &result) ? std::nullopt : std::optional(result);
  case Operation::Div: return right == 0 ? std::nullopt : std::optional(left / right);
  case Operation::Mod: return right == 0 ? std::nullopt : std::optional(left % right);
  case Operation::And: return left & right;
  case Operation::Or: return left | right;
  case Operation::Xor: return left ^ right;
  case Operation::Negate: return -left;
  default: return ~left;
  }
}

// Literals are worked out exactly, so that `1000 * 60 / 100` does not overflow on the way to an INT.
std::optional<Expr> fold_literals(Operation operation, const Expr& left, const Expr& right) {
  const auto is_literal = [](const Expr& expr) { return expr.kind == Kind::Constant && expr.loose != Loose::No; };
  if (!is_literal(left) || !is_literal(right) || is_comparison(operation)) return std::nullopt;
  Expr folded{.kind = Kind::Constant, .loose = std::max(left.loose, right.loose)};
  if (folded.loose == Loose::Integer) {
    const std::optional<Wide> value = fold_integers(operation, left.integer, right.integer);
    if (!value || *value > highest(Scalar::Ulint) || *value < -highest(Scalar::Ulint) - 1) return std::nullopt;
    folded.integer = *value;
    folded.is_pattern = is_bitwise(operation);
    return folded;
  }
  if (is_bitwise(operation)) return std::nullopt;
  const Computed result =
      compute(operation, Scalar::Lreal, become(left, Scalar::Lreal).value, become(right, Scalar::Lreal).value);
  folded.real = from_bits<double>(result.value);
  return result.ok() ? std::optional(folded) : std::nullopt;
}

}  // namespace

Use use_for(Operation operation) {
  if (is_bitwise(operation)) return Use::Bitwise;
  return operation == Operation::Eq || operation == Operation::Ne ? Use::Copy : Use::Number;
}

std::string TypeRules::quoted(const Expr& expr) const {
  if (expr.loose != Loose::No || expr.is_literal) return excerpt(expr.text);
  return fmt::format("'{}' ({})", excerpt(expr.text), type_of(expr).name);
}

const Type& TypeRules::type_of(const Expr& expr) const {
  return storage_.type(expr.loose == Loose::No ? expr.type
                                               : type_id(expr.loose == Loose::Real ? Scalar::Lreal : Scalar::Dint));
}

Expr TypeRules::as_character(Expr expr) const {
  const Type& type = type_of(expr);
  if (!expr.is_literal || type.capacity() != 1) return expr;
  return constant(type.scalar, storage_.initial_value({expr.location.offset, type.scalar}));
}

Expr TypeRules::special_comparison(Operation operation, Expr left, Expr right) {
  const Type &first = type_of(left), &other = type_of(right);
  if (first.is_string() && other.is_string() && first.scalar == other.scalar) {
    Expr order{.kind = Kind::Native,
               .type = type_id(Scalar::Lint),
               .second_type = first.scalar,
               .block = find_block("#order text"),
               .operands = list_of(std::move(left), std::move(right))};
    return computed(operation, Scalar::Lint, list_of(std::move(order), constant(Scalar::Lint, 0)));
  }
  left = as_character(std::move(left));
  right = as_character(std::move(right));
  if (left.loose != Loose::No || right.loose != Loose::No || left.type != right.type || !type_of(left).fits_register())
    return {};
  const Scalar held_as = type_of(left).scalar;
  return computed(operation, held_as, list_of(std::move(left), std::move(right)));
}

void TypeRules::warn_of_zero_divisor(Operation operation, const Expr& divisor) {
  if ((operation != Operation::Div && operation != Operation::Mod) || divisor.kind != Kind::Constant) return;
  const Expr typed = settled(divisor);
  if (typed.scalar() && real_value(*typed.scalar(), typed.value) == 0)
    reporter_.report(Code::ZeroDivisor, "this divides by zero");
}

Expr TypeRules::operation(Operation operation, std::string_view name, std::vector<Expr> operands) {
  std::vector<const Expr*> views;
  for (const Expr& operand : operands) {
    if (!operand.valid()) return {};
    views.push_back(&operand);
  }
  warn_of_zero_divisor(operation, operands.back());
  if (std::optional<Expr> folded = fold_literals(operation, operands.front(), operands.back()))
    return std::move(*folded);

  if (is_comparison(operation) && !(is_scalar(operands[0].type) && is_scalar(operands[1].type))) {
    if (Expr result = special_comparison(operation, operands[0], operands[1]); result.valid()) return result;
  } else if (operands.size() == 2 && !is_comparison(operation) && (is_time(operands[0]) || is_time(operands[1]))) {
    if (Expr result = time_operation(operation, operands[0], operands[1]); result.valid()) return result;
  } else if (const std::optional<Scalar> common = common_type(views, types_for(operation), use_for(operation))) {
    if (const Loose loose = is_comparison(operation) ? Loose::No : looseness(*common, views); loose != Loose::No) {
      return {.kind = Kind::Compute, .loose = loose, .operation = operation, .operands = std::move(operands)};
    }
    for (Expr& operand : operands) operand = become(std::move(operand), *common);
    return computed(operation, *common, std::move(operands));
  }
  const std::string second_operand = operands.size() == 2 ? " and " + quoted(operands[1]) : "";
  reporter_.report(Code::TypeMismatch, "'{}' cannot be used on {}{}", name, quoted(operands[0]), second_operand);
  return {};
}

Expr TypeRules::time_operation(Operation operation, Expr left, Expr right) {
  const bool commutes = operation == Operation::Add || operation == Operation::Mul;
  if (commutes && (!is_time(left) || (left.is(Scalar::Time) && is_time(right)))) std::swap(left, right);
  if (!is_time(left)) return {};
  const Scalar type = *left.scalar();

  if (operation == Operation::Add || operation == Operation::Sub) {
    const bool shift = right.is(Scalar::Time) && type != Scalar::Date;
    if (!shift && !(operation == Operation::Sub && right.is(type))) return {};
    Expr result = computed(operation, Scalar::Time, list_of(std::move(left), std::move(right)));
    if (!shift) return result;
    return type == Scalar::TimeOfDay ? become(std::move(result), type) : retyped(std::move(result), type);
  }
  if (type != Scalar::Time || (operation != Operation::Mul && operation != Operation::Div)) return {};
  const Scalar factor = can_become(right, Scalar::Lint, Use::Number) ? Scalar::Lint : Scalar::Lreal;
  if (!can_become(right, factor, Use::Number)) return {};
  Expr nanoseconds = become(retyped(std::move(left), Scalar::Lint), factor);
  Expr scaled = computed(operation, factor, list_of(std::move(nanoseconds), become(std::move(right), factor)));
  return retyped(become(std::move(scaled), Scalar::Lint), Scalar::Time);
}

Expr TypeRules::assignable(Expr value, TypeId wanted, std::string_view destination) {
  const Type& target = storage_.type(wanted);
  if (is_scalar(wanted) && is_character(target.scalar)) value = as_character(std::move(value));
  if (!value.valid() || (value.loose == Loose::No && value.type == wanted)) return value;
  if (const Type& source = type_of(value); target.is_string() && source.is_string() && source.scalar == target.scalar) {
    if (value.is_literal && source.size > target.size)
      reporter_.report(Code::TextCut, "{} is too long for {}, a {}", quoted(value), destination, target.name);
    return value;
  }
  const std::string& wanted_name = target.name;
  std::string advice;
  if (is_scalar(wanted)) {
    const auto type = static_cast<Scalar>(wanted);
    const std::optional<Scalar> from = value.scalar();
    const bool narrows_real = from == Scalar::Lreal && type == Scalar::Real;
    if (narrows_real)
      reporter_.report(Code::PrecisionLost, "{} is rounded to a REAL for {}", quoted(value), destination);
    if (narrows_real || can_become(value, type, Use::Copy)) return become(std::move(value), type);
    if (value.loose != Loose::No && (value.loose == Loose::Real ? is_real(type) : is_integer(type))) {
      reporter_.report(Code::OutOfRange, "{} does not fit {}, which is of type {}{}", quoted(value), destination,
                       wanted_name, is_real(type) ? "" : " (" + range_text(type) + ")");
      return {};
    }
    if (type == Scalar::Time) {
      advice = "; write a duration such as T#5s, or multiply one, as in T#1ms * n";
    } else if (from && is_number(*from) && is_number(type)) {
      advice = fmt::format("; convert it with {}_TO_{}", name_of(*from), wanted_name);
    } else if (from && is_number(*from) && type == Scalar::Bool) {
      advice = "; compare it with something, or name one of its bits";
    }
  }
  reporter_.report(Code::TypeMismatch, "{} needs type {}, not {}{}", destination, wanted_name, quoted(value), advice);
  return {};
}

Expr TypeRules::assignable(Expr value, const Expr& target) {
  if (!target.valid()) return {};
  if (storage_.holds_instance(target.type)) {
    reporter_.report(Code::NotWritable, "{} is a block's instance, and cannot be assigned; set its inputs instead",
                     quoted(target));
    return {};
  }
  const std::optional<Scalar> type = target.scalar();
  if (value.valid() && target.is_raw && type && can_become(value, *type, Use::Bitwise))
    return become(std::move(value), *type);
  return assignable(std::move(value), target.type, fmt::format("'{}'", excerpt(target.text)));
}

bool TypeRules::writable(const Expr& target) {
  if (!target.valid()) return false;
  if (target.kind == Kind::Variable && target.read_only.empty()) return true;
  reporter_.report(Code::NotWritable, "'{}' cannot be written: {}", excerpt(target.text),
                   target.read_only.empty() ? "it is a value, not a tag or an address" : target.read_only);
  return false;
}

}  // namespace stile
