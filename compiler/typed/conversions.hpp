#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "compiler/typed/expr.hpp"

// Which types turn into which without being asked. Nothing here reports a problem.

namespace stile {

/// What a value is wanted for, which decides whether its bits or its number matter.
enum class Use : std::uint8_t {
  Number,
  /// Assignment and equality: a raw address or a based literal may be taken as its bits.
  Copy,
  /// AND, OR, shifts: any integer of the same width will do.
  Bitwise,
};

/// Whether every value of one type has a counterpart in the other.
bool widens(Scalar from, Scalar to);

bool can_become(const Expr& expr, Scalar type, Use use);
/// Settles a loose expression or converts a typed one, whether or not that would happen unasked.
Expr become(Expr expr, Scalar type);
/// Gives a loose expression the type that it has when nothing else decides.
Expr settled(Expr expr);

/// The narrowest allowed type that all of them can become.
std::optional<Scalar> common_type(std::span<const Expr* const> operands, TypeSet allowed, Use use);

/// Whether something worked out from these operands in their common type is as loose as they are.
Expr::Loose looseness(Scalar common, std::span<const Expr* const> operands);

/// A Compute node over operands that already have the type `works_in`. Constants are folded.
Expr computed(Operation operation, Scalar works_in, std::vector<Expr> operands);

}  // namespace stile
