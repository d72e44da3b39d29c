#pragma once

#include "drawing/scene.hpp"
#include "editors/names.hpp"
#include "editors/text/code_reading.hpp"

namespace stile {

Ink ink_of(CodeStyle style);

/// A program in ST as a numbered listing on one sheet, under its name.
Scene draw_listing(const Names& names, const Program& program);

}  // namespace stile
