#pragma once

#include "drawing/scene.hpp"
#include "editors/names.hpp"

namespace stile {

// One side of a comparison, with what differs marked by a frame as well as by colour.

struct Marking {
  Ink ink;
  Ink wash;
  const TextMetrics& metrics;
  /// The room that there is.
  double width;
};

/// With no other rung, all of it is marked.
Scene marked_rung(const Rung& rung, const Rung* other, std::size_t number, const Names& names, const Marking& marking);
/// Only the stretches round the places are drawn.
Scene marked_chart(const Names& names, const std::vector<Place>& places, const Marking& marking);
Scene marked_diagram(const Names& names, const std::vector<Place>& places, const Marking& marking);
Scene marked_screen(const Project& project, std::uint32_t page, const std::vector<Place>& places,
                    const Marking& marking);
/// Each line is held against the other side's line of the same number.
Scene marked_lines(const std::vector<std::string>& lines, const std::vector<std::string>& others,
                   const Marking& marking);

}  // namespace stile
