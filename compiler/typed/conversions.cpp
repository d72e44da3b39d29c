#include "compiler/typed/conversions.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "runtime/memory/scalar_text.hpp"

namespace stile {
namespace {

using Kind = Expr::Kind;
using Loose = Expr::Loose;

bool literal_can_become(const Expr& literal, Scalar type, Use use) {
  if (literal.loose == Loose::Real) return type == Scalar::Lreal || std::isfinite(static_cast<float>(literal.real));
  if (is_real(type)) return true;
  if (fits(type, literal.integer)) return true;
  const Wide span = Wide{1} << width_of(type);
  const bool as_bits = use == Use::Bitwise || (use == Use::Copy && literal.is_pattern);
  return as_bits && type != Scalar::Bool && literal.integer < span &&
         literal.integer >= (literal.is_pattern ? -span : -span / 2);
}

bool loose_can_become(const Expr& expr, Scalar type, Use use) {
  if (expr.kind == Kind::Native) {
    if (is_real(type) && expr.loose == Loose::Integer) return true;
    // The root of an integer is a real, unless it is going straight into an integer.
    if (!is_number(type) || !includes(expr.block->types, type) ||
        (expr.loose == Loose::Real && !is_real(type) && use == Use::Number))
      return false;
    return std::all_of(expr.operands.begin(), expr.operands.end(), [&](const Expr& operand) {
      return operand.keeps_type || can_become(operand, type,
                                              expr.block->bitwise   ? Use::Bitwise
                                              : use == Use::Bitwise ? Use::Copy
                                                                    : use);
    });
  }
  const bool truth = type == Scalar::Bool && expr.kind == Kind::Constant;
  if (!is_real(type) && (expr.loose == Loose::Real || !(is_integer(type) || truth))) return false;
  if (expr.kind == Kind::Constant) return literal_can_become(expr, type, use);
  return std::all_of(expr.operands.begin(), expr.operands.end(),
                     [&](const Expr& operand) { return can_become(operand, type, Use::Number); });
}

Bits literal_value(const Expr& literal, Scalar type) {
  if (!is_real(type)) return normalise(type, static_cast<Bits>(literal.integer));
  if (literal.loose == Loose::Integer) {
    return type == Scalar::Real ? to_bits(static_cast<float>(literal.integer))
                                : to_bits(static_cast<double>(literal.integer));
  }
  // Rounding the digits once is exact; going through a double is not always.
  return parse_real(type, literal.text).value_or(real_bits(type, literal.real));
}

}  // namespace

bool widens(Scalar from, Scalar to) {
  if (from == to) return true;
  if (is_real(to)) return is_integer(from) || from == Scalar::Real;
  return is_integer(from) && is_integer(to) && lowest(to) <= lowest(from) && highest(to) >= highest(from);
}

bool can_become(const Expr& expr, Scalar type, Use use) {
  if (expr.loose != Loose::No) return loose_can_become(expr, type, use);
  const std::optional<Scalar> from = expr.scalar();
  if (!from) return false;
  const bool same_width = is_integer(*from) && is_integer(type) && size_of(*from) == size_of(type);
  return widens(*from, type) || (same_width && (use == Use::Bitwise || (use == Use::Copy && expr.is_raw)));
}

Expr become(Expr expr, Scalar type) {
  if (!expr.valid() || expr.is(type)) return expr;
  if (expr.loose == Loose::Integer && expr.kind != Kind::Constant && is_real(type)) expr = settled(std::move(expr));
  if (expr.loose != Loose::No) {
    if (expr.kind == Kind::Constant) expr.value = literal_value(expr, type);
    for (Expr& operand : expr.operands) {
      if (!operand.keeps_type) operand = become(std::move(operand), type);
    }
    expr.loose = Loose::No;
    expr.type = type_id(type);
    expr.works_in = type;
    return expr;
  }
  const auto from = static_cast<Scalar>(expr.type);
  Expr result{.kind = Kind::Convert, .type = type_id(type), .text = expr.text, .works_in = type, .second_type = from};
  if (expr.kind == Kind::Constant && convert(from, type, expr.value).ok()) {
    result.kind = Kind::Constant;
    result.value = convert(from, type, expr.value).value;
  } else {
    result.operands.push_back(std::move(expr));
  }
  return result;
}

Expr settled(Expr expr) {
  if (expr.loose == Loose::No) return expr;
  for (const Scalar type : {Scalar::Dint, Scalar::Lint, Scalar::Ulint}) {
    if (can_become(expr, type, Use::Number)) return become(std::move(expr), type);
  }
  const Scalar widest = expr.loose == Loose::Real ? Scalar::Lreal : Scalar::Lint;
  return become(std::move(expr), widest);
}

std::optional<Scalar> common_type(std::span<const Expr* const> operands, TypeSet allowed, Use use) {
  const auto suits = [&](Scalar type) {
    return includes(allowed, type) && std::all_of(operands.begin(), operands.end(),
                                                  [&](const Expr* operand) { return can_become(*operand, type, use); });
  };
  bool any_typed = false, any_real_operand = false;
  for (const Expr* operand : operands) {
    const std::optional<Scalar> type = operand->scalar();
    if (type && suits(*type)) return type;
    any_typed = any_typed || type;
    any_real_operand = any_real_operand || operand->loose == Loose::Real || (type && is_real(*type));
  }
  if (any_typed && suits(Scalar::Int)) return Scalar::Int;
  for (const Scalar type : {Scalar::Dint, Scalar::Lint, Scalar::Ulint}) {
    if (suits(type)) return type;
  }
  // Integers with no integer type in common must not turn into reals behind the user's back.
  if (!any_real_operand && (allowed & any_integer) != 0) return std::nullopt;
  return suits(Scalar::Lreal) ? std::optional(Scalar::Lreal) : std::nullopt;
}

// `Count * 0.5` is a REAL or an LREAL, whichever is wanted.
Loose looseness(Scalar common, std::span<const Expr* const> operands) {
  const auto decides = [&](const Expr* operand) {
    return operand->scalar() && is_real(*operand->scalar()) == is_real(common);
  };
  if (!is_number(common) || std::any_of(operands.begin(), operands.end(), decides)) return Loose::No;
  return is_real(common) ? Loose::Real : Loose::Integer;
}

Expr computed(Operation operation, Scalar works_in, std::vector<Expr> operands) {
  const Scalar result = is_comparison(operation) ? Scalar::Bool : works_in;
  if (std::all_of(operands.begin(), operands.end(),
                  [](const Expr& operand) { return operand.kind == Kind::Constant; })) {
    const Computed folded = compute(operation, works_in, operands.front().value, operands.back().value);
    if (folded.ok()) return constant(result, folded.value);
  }
  return {.kind = Kind::Compute,
          .type = type_id(result),
          .operation = operation,
          .works_in = works_in,
          .operands = std::move(operands)};
}

}  // namespace stile
