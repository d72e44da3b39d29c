#include "editors/ladder/ladder_view.hpp"

#include <algorithm>

namespace stile {

void LadderView::resize(Point size) {
  size_ = size;
  scroll_by(0);
  set_scroll_x(scroll_x_);
}

RungLayout LadderView::layout_of(std::size_t rung) const {
  return lay_out_rung(rung < tool_.rungs().size() ? tool_.rungs()[rung] : Rung(), tool_.names(), metrics_, size_.x);
}

std::vector<VisibleRung> LadderView::visible() const {
  std::vector<VisibleRung> rungs;
  double y = -std::round(offset_);
  for (std::size_t index = std::min(top_rung_, tool_.rungs().size()); index <= tool_.rungs().size(); ++index) {
    rungs.push_back({index, {-scroll_x_, y}, layout_of(index)});
    y += rungs.back().layout.height;
    if (y >= size_.y) break;
  }
  return rungs;
}

VisibleRung LadderView::rung_at(Point point) const {
  std::vector<VisibleRung> rungs = visible();
  const auto under = std::find_if(rungs.begin(), rungs.end() - 1, [&](const VisibleRung& rung) {
    return point.y < rung.origin.y + rung.layout.height;
  });
  return std::move(*under);
}

void LadderView::normalise() {
  top_rung_ = std::min(top_rung_, tool_.rungs().size());
  while (offset_ < 0 && top_rung_ > 0) offset_ += height_of(--top_rung_);
  offset_ = std::max(offset_, 0.0);
  while (top_rung_ < tool_.rungs().size() && offset_ >= height_of(top_rung_)) offset_ -= height_of(top_rung_++);
}

void LadderView::scroll_by(double distance) {
  offset_ += distance;
  normalise();
  const std::vector<VisibleRung> rungs = visible();
  const double spare = size_.y - (rungs.back().origin.y + rungs.back().layout.height);
  if (spare <= 0) return;
  offset_ -= spare;
  normalise();
}

double LadderView::position() const { return static_cast<double>(top_rung_) + offset_ / height_of(top_rung_); }

double LadderView::last_position() const {
  double room = size_.y;
  for (std::size_t rung = tool_.rungs().size() + 1; rung-- > 0;) {
    const double height = height_of(rung);
    if (height >= room) return static_cast<double>(rung) + (height - room) / height;
    room -= height;
  }
  return 0;
}

void LadderView::set_position(double position) {
  position = std::clamp(position, 0.0, last_position());
  top_rung_ = static_cast<std::size_t>(position);
  offset_ = (position - static_cast<double>(top_rung_)) * height_of(top_rung_);
}

double LadderView::content_width() const {
  double width = 0;
  for (const VisibleRung& rung : visible()) width = std::max(width, rung.layout.right_rail_x + right_margin);
  return width;
}

void LadderView::set_scroll_x(double x) {
  scroll_x_ = x <= 0 ? 0 : std::round(std::min(x, std::max(content_width() - size_.x, 0.0)));
}

Rect LadderView::selection_rect(const RungLayout& layout) const {
  const std::optional<Span>& span = tool_.selection().span;
  if (!span) return {0, 0, left_rail_x, layout.height};
  if (const Gap* gap = layout.gap_of(*span)) return Rect::around(gap->point, 16);
  const std::vector<Rect> rows = layout.outline_of(*span);
  return rows.empty() ? Rect() : rows.back();
}

std::optional<Point> LadderView::origin_of(std::size_t rung) const {
  for (const VisibleRung& shown : visible()) {
    if (shown.index == rung) return shown.origin;
  }
  return std::nullopt;
}

void LadderView::reveal_selection() {
  scroll_by(0);
  const std::size_t rung = tool_.selection().rung;
  const RungLayout layout = layout_of(rung);
  const Rect cursor = selection_rect(layout);
  const bool whole = layout.height <= size_.y;
  const double top = whole ? 0 : cursor.y,
               bottom = whole ? layout.height : std::min(cursor.bottom(), cursor.y + size_.y);
  const std::optional<Point> origin = origin_of(rung);
  const bool above = origin ? origin->y + top < 0 : rung < top_rung_;
  if (above || !origin || origin->y + bottom > size_.y) {
    top_rung_ = rung;
    offset_ = 0;
    scroll_by(above ? top : bottom - size_.y);
  }
  set_scroll_x(std::min(std::max(scroll_x_, cursor.right() + right_margin - size_.x), cursor.x - left_rail_x - 12));
}

}  // namespace stile
