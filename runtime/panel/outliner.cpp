#include "runtime/panel/outliner.hpp"

#include <algorithm>
#include <cmath>

namespace stile {

Outliner::Outliner(std::int64_t from, std::int64_t to, int columns)
    : from_(from), width_(std::max<std::int64_t>((to - from) / std::max(columns, 1), 1)) {}

void Outliner::add(TrendPoint point) {
  const std::int64_t column = point.time < from_ ? -1 : (point.time - from_) / width_;
  if (std::exchange(column_, column) != column) close_column();
  if (std::isnan(point.value)) {
    if (!stop_) stop_ = point;
    return;
  }
  if (held_.empty()) held_.assign(3, point);
  if (point.value < held_[0].value) held_[0] = point;
  if (point.value > held_[1].value) held_[1] = point;
  held_[2] = point;
}

void Outliner::close_column() {
  if (stop_) held_.push_back(*std::exchange(stop_, std::nullopt));
  std::sort(held_.begin(), held_.end(), [](const TrendPoint& a, const TrendPoint& b) { return a.time < b.time; });
  for (const TrendPoint& point : held_) {
    const std::size_t count = points_.size();
    if (count > 0 && points_.back().time == point.time) continue;
    // A level stretch needs only its ends.
    if (count > 1 && points_[count - 1].value == point.value && points_[count - 2].value == point.value)
      points_.pop_back();
    points_.push_back(point);
  }
  held_.clear();
}

std::vector<TrendPoint> Outliner::finish() {
  close_column();
  return std::move(points_);
}

}  // namespace stile
