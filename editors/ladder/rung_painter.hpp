#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "compiler/problem.hpp"
#include "drawing/scene.hpp"
#include "editors/ladder/rung_layout.hpp"
#include "editors/ladder/rung_live.hpp"

namespace stile {

/// Everything about a rung's look that is not in the rung itself.
struct RungLook {
  /// From 1.
  std::size_t number = 0;
  bool whole_selected = false;
  /// The selected parts, or the caret if it is empty.
  std::optional<Span> selection;
  std::optional<std::size_t> selected_pin;
  std::vector<const Problem*> problems;
  RungLive live;
  /// No test reached it.
  bool untested = false;
};

/// Only the left rail, the wires and the elements, as a chart shows a condition.
void paint_network(Scene& scene, const RungLayout& layout, const RungLive& live, const Names& names);

/// Draws at the scene's origin.
void paint_rung(Scene& scene, const RungLayout& layout, const RungLook& look, const Names& names);

}  // namespace stile
