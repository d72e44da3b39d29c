#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "runtime/blocks/block.hpp"

namespace stile {

/// A checked expression: the form that every language is brought to before it becomes bytecode.
struct Expr {
  enum class Kind : std::uint8_t {
    /// Its problem has been reported, so anything built on it stays quiet.
    Invalid,
    Constant,
    Variable,
    Compute,
    Convert,
  };
  /// A literal such as `5` or `0.5` has no type until it is used. Nor has an operation on such literals.
  enum class Loose : std::uint8_t { No, Integer, Real };

  Kind kind = Kind::Invalid;
  TypeId type = 0;
  Loose loose = Loose::No;
  /// The source, for messages.
  std::string_view text;

  /// Constant: the value; for a loose one, `integer` or `real` instead.
  Bits value = 0;
  Wide integer = 0;
  double real = 0;
  /// A based literal or a complement, which may stand for the bits of a signed type.
  bool is_pattern = false;

  Location location;
  /// A bare word address, which holds whatever is put there.
  bool is_raw = false;
  /// Why logic may not write it; empty if it may.
  std::string_view read_only;

  Operation operation = Operation::Add;
  /// Compute: the operands' type. Convert: the type it gives, from `converts_from`.
  Scalar works_in = Scalar::Bool;
  Scalar converts_from = Scalar::Bool;
  bool checked = false;
  std::vector<Expr> operands;

  /// Where to leave the value for online display.
  std::optional<std::uint32_t> probe;

  bool valid() const { return kind != Kind::Invalid; }
  bool is(Scalar wanted) const { return loose == Loose::No && type == type_id(wanted); }
  /// Nothing if it is loose, or not of an elementary type.
  std::optional<Scalar> scalar() const {
    return loose == Loose::No && is_scalar(type) ? std::optional(static_cast<Scalar>(type)) : std::nullopt;
  }
};

inline Expr constant(Scalar type, Bits value) {
  return {.kind = Expr::Kind::Constant, .type = type_id(type), .value = value};
}
inline Expr variable(TypeId type, Location location) {
  return {.kind = Expr::Kind::Variable, .type = type, .location = location};
}

}  // namespace stile
