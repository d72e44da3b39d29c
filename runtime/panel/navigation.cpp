#include "runtime/panel/navigation.hpp"

#include <utility>

namespace stile {

void ScreenStack::follow(std::int64_t screen) {
  stack_.clear();
  go_to(screen, false);
}

void ScreenStack::go_to(std::int64_t screen, bool push) {
  if (screen == current_) return;
  if (push) stack_.push_back(current_);
  if (stack_.size() > depth) stack_.erase(stack_.begin());
  previous_ = std::exchange(current_, screen);
}

std::optional<std::int64_t> ScreenStack::pop() {
  if (stack_.empty()) return std::nullopt;
  const std::int64_t top = stack_.back();
  stack_.pop_back();
  return top;
}

std::optional<Point> direction_of(std::string_view key) {
  if (key == "ArrowLeft" || key == "ArrowRight") return Point{key == "ArrowLeft" ? -1.0 : 1.0, 0};
  if (key == "ArrowUp" || key == "ArrowDown") return Point{0, key == "ArrowUp" ? -1.0 : 1.0};
  return std::nullopt;
}

std::optional<Rect> next_place(const std::vector<Rect>& places, const std::optional<Rect>& from, Point direction) {
  const Point start = from ? from->centre() : Point();
  std::optional<Rect> best;
  for (const Rect& place : places) {
    const Point way = place.centre() - start;
    const double ahead = way.x * direction.x + way.y * direction.y,
                 aside = std::abs(way.x * direction.y + way.y * direction.x);
    if (from && (ahead <= 0 || aside > ahead)) continue;
    if (!best || (from ? distance(start, place.centre()) < distance(start, best->centre())
                       : std::pair(place.y, place.x) < std::pair(best->y, best->x)))
      best = place;
  }
  return best;
}

}  // namespace stile
