#pragma once

#include "drawing/scene.hpp"
#include "project/document.hpp"

namespace stile {

/// What best shows a project at a glance, at exactly that size: its first screen, or else its first chart or rungs.
Scene picture_of(const Document& document, Point size);

}  // namespace stile
