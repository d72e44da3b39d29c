#pragma once

#include <string>

#include "drawing/scene.hpp"

namespace stile::test {

/// The first text that is on another, outside the drawing, or cut with no tip. Empty if there is none.
std::string fault_in_text(const Scene& scene);

/// The first line that crosses or lies along another, or runs through a text or the edge of a box; or the first box
/// that is partly on another or on a text. Empty if there is none.
std::string fault_in_lines(const Scene& scene);

}  // namespace stile::test
