#pragma once

#include <functional>
#include <vector>

#include "drawing/scene.hpp"
#include "editors/chart/chart_layout.hpp"
#include "editors/chart/chart_live.hpp"

namespace stile {

/// Everything about a chart's look that is not in the chart itself.
struct ChartLook {
  /// What lies outside this part of the layout is left out.
  Rect visible{0, 0, 1e9, 1e9};
  std::vector<ChartItem> selection;
  std::function<std::vector<const Problem*>(const ChartItem&)> problems;
  /// Null when offline.
  const ChartWatch* watch = nullptr;
};

/// Draws at the scene's origin.
void paint_chart(Scene& scene, const ChartLayout& layout, const Program& program, const Names& names,
                 const ChartLook& look);

/// Such as "GRAFCET   reset: Abort   freeze: Hold".
std::string chart_summary(const Program& program);

/// The whole chart, with the inside of each macro-step and enclosing step beneath it.
Scene draw_chart(const Names& names, const Program& program);

}  // namespace stile
