#pragma once

#include <string>

#include "drawing/geometry.hpp"

namespace stile {

inline constexpr std::size_t max_picture_bytes = std::size_t{2} << 20;
inline constexpr double max_picture_side = 4096;

/// A PNG or an SVG file. It is only ever shown as an image, so no script or link in it can act.
struct PictureData {
  std::string name;
  std::string bytes;
  bool is_svg = false;
  Point size;
};

/// Throws Error if it is neither, or is too large.
PictureData read_picture(std::string name, std::string bytes);

/// As a `data:` address.
std::string data_address(const PictureData& picture);

}  // namespace stile
