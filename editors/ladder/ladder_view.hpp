#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "editors/ladder/ladder_tool.hpp"
#include "editors/ladder/rung_layout.hpp"

namespace stile {

struct VisibleRung {
  /// The number of rungs stands for the blank place after the last.
  std::size_t index = 0;
  Point origin;
  RungLayout layout;
};

/// The part of a program that is on screen, in scene units from the window's corner. The position is kept
/// as a rung and an offset into it, so nothing costs more in a long program than in a short one.
class LadderView {
 public:
  LadderView(const LadderTool& tool, const TextMetrics& metrics) : tool_(tool), metrics_(metrics) {}

  const TextMetrics& metrics() const { return metrics_; }
  Point size() const { return size_; }
  void resize(Point size);

  RungLayout layout_of(std::size_t rung) const;
  std::vector<VisibleRung> visible() const;
  /// Below the last rung, the blank place.
  VisibleRung rung_at(Point point) const;

  void scroll_by(double distance);
  /// In rungs, with a fraction.
  double position() const;
  double last_position() const;
  void set_position(double position);
  double scroll_x() const { return scroll_x_; }
  void set_scroll_x(double x);
  double content_width() const;

  /// Scrolls as little as it takes to show the cursor.
  void reveal_selection();
  /// What the cursor covers within its rung.
  Rect selection_rect(const RungLayout& layout) const;
  /// Where that rung's corner is, if any of it shows.
  std::optional<Point> origin_of(std::size_t rung) const;

 private:
  double height_of(std::size_t rung) const { return layout_of(rung).height; }
  void normalise();

  const LadderTool& tool_;
  const TextMetrics& metrics_;
  Point size_{800, 600};
  std::size_t top_rung_ = 0;
  double offset_ = 0;
  double scroll_x_ = 0;
};

}  // namespace stile
