#pragma once

#include "drawing/scene.hpp"

namespace stile {

/// The part of a scene inside a window, moved to the origin. Lines and boxes end at its edges.
Scene cut_out(const Scene& scene, const Rect& window);

/// Where to cut a scene, from 0 to its end, into pieces no longer than `most`. Where it can, a cut crosses only lines.
std::vector<double> cuts_along(const Scene& scene, bool downwards, double most);

}  // namespace stile
