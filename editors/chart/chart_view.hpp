#pragma once

#include "editors/chart/chart_layout.hpp"
#include "editors/chart/chart_tool.hpp"

namespace stile {

/// The strip at the top of the window that says which level this is.
inline constexpr double chart_header_height = 26;

/// The part of a chart that is on screen. Its points count from the window's corner.
class ChartView {
 public:
  ChartView(const ChartTool& tool, const TextMetrics& metrics) : tool_(tool), metrics_(metrics) {}

  const TextMetrics& metrics() const { return metrics_; }
  /// Of the tool's level, as the chart is now.
  const ChartLayout& layout() const;

  Point size() const { return size_; }
  void resize(Point size) { size_ = size; }
  /// The height of what covers the bottom of the window. Returns whether that is news.
  bool set_footer(double height) { return std::exchange(footer_, height) != height; }

  /// The part of the layout that shows.
  Rect visible() const;
  Point content_size() const { return layout().size + Point{0, footer_}; }
  void scroll_to(Point corner) { scroll_ = corner; }
  /// Where the layout's corner is.
  Point origin() const;
  /// Scrolls as little as it takes to show it.
  void reveal(const ChartItem& item);

  std::optional<ChartItem> item_at(Point point) const;
  /// The next item that way from the cursor, where `heading` is one unit up, down, left or right.
  std::optional<ChartItem> neighbour(Point heading) const;

 private:
  const ChartTool& tool_;
  const TextMetrics& metrics_;
  Point size_{800, 600};
  double footer_ = 0;
  Point scroll_;
  mutable std::optional<ChartLayout> layout_;
  mutable std::pair<std::uint64_t, ChartLevel> laid_out_for_;
};

}  // namespace stile
