#pragma once

#include <cstdint>

#include "runtime/memory/scalar.hpp"

namespace stile {

/// Images store these numbers: add only at the end.
enum class Operation : std::uint8_t { Add, Sub, Mul, Div, Mod, And, Or, Xor, Eq, Ne, Lt, Le, Gt, Ge, Negate, Not };
inline constexpr std::size_t operation_count = static_cast<std::size_t>(Operation::Not) + 1;

constexpr bool is_comparison(Operation operation) { return operation >= Operation::Eq && operation <= Operation::Ge; }
constexpr bool is_bitwise(Operation operation) {
  return (operation >= Operation::And && operation <= Operation::Xor) || operation == Operation::Not;
}

/// A result as ST has it, and whether a ladder block would call it a failure.
struct Computed {
  /// With NoPower a block still stores its result, as for infinity. With anything after that it does not.
  enum class Status : std::uint8_t { Ok, NoPower, OutOfRange, ZeroDivisor };

  Bits value = 0;
  Status status = Status::Ok;

  bool ok() const { return status == Status::Ok; }
};

/// Integers wrap, and give 0 for a zero divisor. Reals follow IEEE 754. Unary operations ignore `right`.
Computed compute(Operation operation, Scalar type, Bits left, Bits right);

/// Reals round to the nearest integer, halves to even, and stop at the type's limits. Integers wrap.
/// As numbers, TIME and TOD are milliseconds, and DATE and DT are seconds from 1970.
Computed convert(Scalar from, Scalar to, Bits value);

Computed integer_result(Scalar type, Wide exact);
Computed real_result(Scalar type, double value);

}  // namespace stile
