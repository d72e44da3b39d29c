#pragma once

#include <string_view>

#include "compiler/problem.hpp"
#include "compiler/storage.hpp"
#include "compiler/typed/expr.hpp"

namespace stile {

/// `12`, `1.5` or `16#FF`, as a loose constant.
Expr number_literal(std::string_view text, Reporter& reporter);

/// `TRUE`, `T#1s`, `INT#5` or `CHAR#'a'`.
Expr typed_literal(std::string_view text, Storage& storage, Reporter& reporter);

/// `'text'` or `"wide text"`, which is put in the image's memory.
Expr quoted_literal(std::string_view text, Storage& storage, Reporter& reporter);

}  // namespace stile
