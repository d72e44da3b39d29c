#pragma once

#include <string_view>

#include "compiler/problem.hpp"
#include "compiler/typed/expr.hpp"

namespace stile {

/// `12`, `1.5` or `16#FF`, as a loose constant.
Expr number_literal(std::string_view text, Reporter& reporter);

/// `TRUE`, `T#1s` or `INT#5`.
Expr typed_literal(std::string_view text, Reporter& reporter);

}  // namespace stile
