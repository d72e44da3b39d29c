#include "runtime/memory/arithmetic.hpp"

#include <cmath>
#include <limits>

namespace stile {
namespace {

using Status = Computed::Status;

template <typename T>
bool compare(Operation operation, T left, T right) {
  switch (operation) {
  case Operation::Eq: return left == right;
  case Operation::Ne: return left != right;
  case Operation::Lt: return left < right;
  case Operation::Le: return left <= right;
  case Operation::Gt: return left > right;
  default: return left >= right;
  }
}

// A double holds any REAL sum, product or quotient closely enough that rounding it again is exact.
Computed compute_real(Operation operation, Scalar type, double left, double right) {
  switch (operation) {
  case Operation::Add: return real_result(type, left + right);
  case Operation::Sub: return real_result(type, left - right);
  case Operation::Mul: return real_result(type, left * right);
  case Operation::Div: return real_result(type, left / right);
  case Operation::Mod: return real_result(type, std::fmod(left, right));
  case Operation::Negate: return real_result(type, -left);
  default: return {compare(operation, left, right)};
  }
}

Computed compute_integer(Operation operation, Scalar type, Wide left, Wide right) {
  switch (operation) {
  case Operation::Add: return integer_result(type, left + right);
  case Operation::Sub: return integer_result(type, left - right);
  case Operation::Mul: {
    Wide product = 0;
    const bool overflow = __builtin_mul_overflow(left, right, &product);
    const Computed result = integer_result(type, product);
    return {result.value, overflow ? Status::OutOfRange : result.status};
  }
  case Operation::Div: return right == 0 ? Computed{0, Status::ZeroDivisor} : integer_result(type, left / right);
  case Operation::Mod: return right == 0 ? Computed{0, Status::ZeroDivisor} : integer_result(type, left % right);
  case Operation::Negate: return integer_result(type, -left);
  default: return {compare(operation, left, right)};
  }
}

Duration unit_of(Scalar type) {
  if (!is_temporal(type)) return 1;
  return type == Scalar::Date || type == Scalar::DateAndTime ? second : millisecond;
}

Computed round_to_integer(Scalar to, double value) {
  const double rounded = std::nearbyint(value);
  if (std::isnan(rounded)) return {0, Status::OutOfRange};
  if (rounded < static_cast<double>(lowest(to))) return {static_cast<Bits>(lowest(to)), Status::OutOfRange};
  if (rounded >= static_cast<double>(highest(to) + 1)) return {static_cast<Bits>(highest(to)), Status::OutOfRange};
  return {static_cast<Bits>(static_cast<Wide>(rounded))};
}

Computed trim_to_calendar(Scalar to, Computed result) {
  if (to != Scalar::Date && to != Scalar::TimeOfDay) return result;
  const auto time = static_cast<Duration>(result.value);
  const Duration of_day = (time % day + day) % day;
  return {to == Scalar::Date ? result.value - static_cast<Bits>(of_day) : static_cast<Bits>(of_day), result.status};
}

}  // namespace

Computed integer_result(Scalar type, Wide exact) {
  return {normalise(type, static_cast<Bits>(exact)), fits(type, exact) ? Status::Ok : Status::OutOfRange};
}

Computed real_result(Scalar type, double value) {
  // Processors differ in the sign and payload of the NaN they make.
  const Bits bits = real_bits(type, std::isnan(value) ? std::numeric_limits<double>::quiet_NaN() : value);
  return {bits, std::isfinite(real_value(type, bits)) ? Status::Ok : Status::NoPower};
}

Computed compute(Operation operation, Scalar type, Bits left, Bits right) {
  switch (operation) {
  case Operation::And: return {left & right};
  case Operation::Or: return {left | right};
  case Operation::Xor: return {left ^ right};
  case Operation::Not: return {normalise(type, ~left)};
  default: break;
  }
  if (is_real(type)) return compute_real(operation, type, real_value(type, left), real_value(type, right));
  return compute_integer(operation, type, integer_value(type, left), integer_value(type, right));
}

Computed convert(Scalar from, Scalar to, Bits value) {
  if (to == Scalar::Bool) return {is_real(from) ? real_value(from, value) != 0 : value != 0};
  if (is_real(from)) {
    const double real = real_value(from, value);
    if (is_real(to)) return real_result(to, real);
    return trim_to_calendar(to, round_to_integer(to, real * static_cast<double>(unit_of(to))));
  }
  const Wide integer = integer_value(from, value);
  if (to == Scalar::Real && !is_temporal(from)) return {to_bits(static_cast<float>(integer))};
  if (is_real(to)) return real_result(to, static_cast<double>(integer) / static_cast<double>(unit_of(from)));
  if (is_temporal(from) && is_temporal(to)) return trim_to_calendar(to, {value});
  // To or from a bit string of the same width, the pattern is the value.
  const bool pattern = (is_bit_string(from) || is_bit_string(to)) && is_integer(from) && is_integer(to);
  if (pattern && size_of(from) == size_of(to)) return {normalise(to, value)};
  return trim_to_calendar(to, integer_result(to, integer / unit_of(from) * unit_of(to)));
}

}  // namespace stile
