#pragma once

#include "drawing/scene.hpp"
#include "editors/names.hpp"

namespace stile {

/// A whole ladder program on one sheet, under its name.
Scene draw_ladder_program(const Names& names, const Program& program);

}  // namespace stile
