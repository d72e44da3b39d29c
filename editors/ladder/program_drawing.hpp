#pragma once

#include "drawing/scene.hpp"
#include "project/document.hpp"

namespace stile {

/// A whole ladder program on one sheet, under its name.
Scene draw_ladder_program(const Document& document, const Program& program);

}  // namespace stile
