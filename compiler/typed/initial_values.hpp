#pragma once

#include <optional>

#include "compiler/typed/expression_checker.hpp"

namespace stile {

/// The bytes of a constant of that type: a value, `[1, 2, 3(0)]` or `(a := 1, b := 2)`. What it leaves out
/// keeps the type's own initial value. Nothing if there was a problem.
std::optional<Bytes> initial_value(ExpressionChecker& checker, const DeclaredType& type, const Syntax& syntax);

/// The items of a list with its repeats written out, up to `most` and one more; null stands for a default.
std::vector<const Syntax*> list_items(ExpressionChecker& checker, const Syntax& list, std::size_t most);

}  // namespace stile
