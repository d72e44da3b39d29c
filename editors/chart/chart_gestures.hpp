#pragma once

#include "drawing/scene.hpp"
#include "editors/chart/chart_view.hpp"

namespace stile {

/// Turns the mouse into selections and edits, and draws what a drag would do. Points are the view's.
///
/// From a step to another step, a drag adds a transition. From a transition to a step, it makes the transition lead
/// there. From nothing, it selects what it encloses.
class ChartGestures {
 public:
  ChartGestures(ChartTool& tool, const ChartView& view) : tool_(tool), view_(view) {}

  void press(Point point, bool extend);
  void drag(Point point);
  /// Returns what it has added. May throw Error, as the tool does.
  ChartItems release(Point point);
  void cancel() { pressed_ = moved_ = false; }
  bool dragging() const { return moved_; }
  /// Selects what is under the point, unless that is selected already.
  void select_for_menu(Point point);
  void paint(Scene& scene) const;

 private:
  std::optional<ChartItem> step_under_pointer() const;

  ChartTool& tool_;
  const ChartView& view_;
  bool pressed_ = false;
  bool moved_ = false;
  std::optional<ChartItem> source_;
  /// In the layout, which may scroll meanwhile.
  Point start_;
  Point pointer_;
};

}  // namespace stile
