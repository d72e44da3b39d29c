#pragma once

#include <string>

#include "drawing/scene.hpp"

namespace stile {

std::string to_svg(const Scene& scene, const Theme& theme);

}  // namespace stile
