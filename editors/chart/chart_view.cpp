#include "editors/chart/chart_view.hpp"

#include <algorithm>

namespace stile {
namespace {

/// Where its link meets it.
Point anchor_of(const ChartItem& item, const Rect& rect) {
  return item.is_step() ? rect.centre()
         : item.action  ? Point{rect.x, rect.y + 12}
                        : Point{rect.x + transition_half_width + 3, rect.y + 10};
}

}  // namespace

const ChartLayout& ChartView::layout() const {
  const std::pair now{tool_.document().revision(), tool_.level()};
  if (!layout_ || laid_out_for_ != now)
    layout_ = lay_out_chart(tool_.program(), tool_.graph(), tool_.level(), tool_.names(), metrics_);
  laid_out_for_ = now;
  return *layout_;
}

Rect ChartView::visible() const {
  const Point room{size_.x, size_.y - chart_header_height}, spare = content_size() - room;
  return {std::round(std::clamp(scroll_.x, 0.0, std::max(spare.x, 0.0))),
          std::round(std::clamp(scroll_.y, 0.0, std::max(spare.y, 0.0))), room.x, room.y};
}

Point ChartView::origin() const { return {-visible().x, chart_header_height - visible().y}; }

void ChartView::reveal(const ChartItem& item) {
  const std::optional<Rect> rect = layout().rect_of(item);
  if (!rect) return;
  const Rect wanted = rect->inset(-60, -44), shown = visible();
  scroll_ = {std::min(std::max(shown.x, wanted.right() - shown.width), wanted.x),
             std::min(std::max(shown.y, wanted.bottom() - shown.height + footer_), wanted.y)};
}

std::optional<ChartItem> ChartView::item_at(Point point) const {
  return point.y < chart_header_height ? std::nullopt : layout().item_at(point - origin());
}

std::optional<ChartItem> ChartView::neighbour(Point heading) const {
  const std::optional<ChartItem> cursor = tool_.cursor();
  const std::optional<Rect> here = cursor ? layout().rect_of(*cursor) : std::nullopt;
  if (!here) return layout().items.empty() ? std::nullopt : std::optional(layout().items[0].first);
  const Point from = anchor_of(*cursor, *here);
  std::optional<ChartItem> best;
  double least = 0;
  for (const auto& [item, rect] : layout().items) {
    const Point way = anchor_of(item, rect) - from;
    const double along = way.x * heading.x + way.y * heading.y,
                 across = std::abs(way.x * heading.y + way.y * heading.x);
    // Up and down keep to the links, and reach actions only from another action of the same step.
    const bool sibling = cursor->action && item.index == cursor->index;
    if (along < 4 || (heading.y != 0 && item.action && !sibling)) continue;
    const double cost = heading.y != 0 ? along + across / 2 : along + 8 * across;
    if (best && cost >= least) continue;
    best = item;
    least = cost;
  }
  return best;
}

}  // namespace stile
