#pragma once

#include <cstdint>

#include "editors/ladder/ladder_view.hpp"

namespace stile {

enum class CursorMove : std::uint8_t {
  Left,
  Right,
  Up,
  Down,
  RungStart,
  RungEnd,
  PageUp,
  PageDown,
  FirstRung,
  LastRung,
  NextPin,
  PreviousPin
};

/// With `extend`, grows the selection: sideways over parts, up and down over whole rungs.
void move_cursor(LadderTool& tool, const LadderView& view, CursorMove move, bool extend);

}  // namespace stile
