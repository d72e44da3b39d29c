#pragma once

#include <algorithm>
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
    /// Runs `block`'s behaviour on the operands.
    Native,
    /// The address of the instance that the unit is running for.
    Self,
    /// Its operand less the low bound, checked against the bounds in `value`.
    Index,
    /// The address of its operand, a variable.
    Address,
    /// Stores its second operand in its first.
    Assign,
    /// Runs unit number `value` for the instance at its operand's address.
    Run,
    /// Evaluates its operands in turn, and has the value of the last.
    Sequence,
    /// Evaluates its second operand only if its first is true.
    When,
    /// Whether its operand, a BOOL variable, is forced.
    Forced,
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

  /// Variable: it lies this far past the address in its operand, if it has one.
  Location location;
  /// What its offset counts from, as Storage numbers them; 0 if nothing, or if they are not being tracked.
  std::uint32_t anchor = 0;
  /// A variable that never changes, such as a string literal.
  bool is_constant = false;
  bool is_literal = false;
  /// A bare word address, which holds whatever is put there.
  bool is_raw = false;
  /// Why logic may not write it; empty if it may.
  std::string_view read_only;

  Operation operation = Operation::Add;
  /// Compute and Native: the data's type. Convert: the type it gives.
  Scalar works_in = Scalar::Bool;
  /// Convert: the type it takes. Native: the type of character.
  Scalar second_type = Scalar::Bool;
  const Block* block = nullptr;
  /// As an operand of something loose, it keeps its own type when that is settled.
  bool keeps_type = false;
  bool checked = false;
  std::vector<Expr> operands;

  /// Where to leave the value for online display.
  std::optional<std::uint32_t> probe;

  bool valid() const { return kind != Kind::Invalid; }
  /// A variable whose address is known when compiling.
  bool is_fixed_variable() const { return kind == Kind::Variable && operands.empty(); }
  bool contains(Kind wanted) const {
    return kind == wanted ||
           std::any_of(operands.begin(), operands.end(), [&](const Expr& operand) { return operand.contains(wanted); });
  }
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

template <typename... Operands>
std::vector<Expr> list_of(Operands... operands) {
  std::vector<Expr> list;
  (list.push_back(std::move(operands)), ...);
  return list;
}

inline Expr node(Expr::Kind kind, TypeId type, std::vector<Expr> operands) {
  return {.kind = kind, .type = type, .operands = std::move(operands)};
}
inline Expr address_of(Expr variable) {
  return node(Expr::Kind::Address, type_id(Scalar::Lint), list_of(std::move(variable)));
}
inline Expr assignment(Expr target, Expr value) {
  return node(Expr::Kind::Assign, 0, list_of(std::move(target), std::move(value)));
}

}  // namespace stile
