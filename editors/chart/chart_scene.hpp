#pragma once

#include <memory>

#include "editors/chart/chart_gestures.hpp"
#include "editors/chart/chart_live.hpp"

namespace stile {

/// What the chart editor shows just now: the chart, a header with the way back out, and online a footer that says what
/// the active steps are waiting for.
struct ChartScene {
  Scene scene;
  /// Parts of the header and the footer, with the step that a click there selects.
  std::vector<std::pair<Rect, ChartItem>> shortcuts;
  double footer_height = 0;
};

/// `build` may be of an earlier state of the project; an item keeps its marks until it is edited.
ChartScene chart_scene(const ChartTool& tool, const ChartView& view, const ChartGestures& gestures, const Build& build,
                       const ChartWatch& watch);

/// Adds what that scene needs of the controller.
void request_for_scene(const ChartTool& tool, const ChartView& view, const ChartWatch& watch, SampleRequest& request);

}  // namespace stile
