#include "editors/ladder/cursor_moves.hpp"

#include <algorithm>
#include <tuple>

namespace stile {
namespace {

/// Somewhere the cursor can rest: an element, or a gap that has no element just before it.
struct Stop {
  Span span;
  Point point;
};

std::vector<Stop> stops_of(const RungLayout& layout) {
  std::vector<Stop> stops;
  for (const Gap& gap : layout.gaps) {
    const Span& at = gap.span;
    const PlacedElement* before = at.first > 0 ? layout.element_of({at.path, at.first - 1, at.first}) : nullptr;
    stops.push_back(before ? Stop{before->span, {before->bounds.centre().x, before->wire_y}} : Stop{at, gap.point});
  }
  std::stable_sort(stops.begin(), stops.end(), [](const Stop& a, const Stop& b) {
    return std::tie(a.point.y, a.point.x) < std::tie(b.point.y, b.point.x);
  });
  return stops;
}

class Mover {
 public:
  Mover(LadderTool& tool, const LadderView& view)
      : tool_(tool),
        view_(view),
        selection_(tool.selection()),
        layout_(view.layout_of(selection_.rung)),
        stops_(stops_of(layout_)) {}

  void sideways(bool right) {
    if (stops_.empty() || !tool_.current_rung()) return;
    if (!selection_.span) return right ? go(stops_.front()) : void();
    const auto here = current();
    if (right && here + 1 != stops_.end()) return go(here[1]);
    if (!right && here != stops_.begin()) return go(here[-1]);
    if (!right) tool_.select_rungs(selection_.rung, selection_.rung);
  }

  void extend_sideways(bool right) {
    if (!selection_.span || !tool_.current_rung()) return;
    Span span = *selection_.span;
    const Span& anchor = selection_.anchor;
    const std::size_t size = find_series(tool_.current_rung()->logic.series(), span.path)->size();
    const bool same_series = anchor.path == span.path;
    if (right && same_series && span.first < anchor.first) {
      ++span.first;
    } else if (!right && same_series && span.last > anchor.last) {
      --span.last;
    } else if (right && span.last < size) {
      ++span.last;
    } else if (!right && span.first > 0) {
      --span.first;
    } else if (!span.path.empty()) {
      span = {{span.path.begin(), span.path.end() - 1}, span.path.back().part, span.path.back().part + 1};
    }
    tool_.extend_to(span);
  }

  void vertically(bool down) {
    if (!selection_.span) return to_rung(down ? selection_.rung + 1 : previous_rung(1), false);
    const Point from = current()->point;
    // Within the rung only if there is something more or less straight above or below.
    if (const Stop* stop = nearest(stops_, from, down);
        stop && (std::abs(stop->point.x - from.x) < 150 || !layout_.continuations.empty())) {
      return go(*stop);
    }
    if (!down && selection_.rung == 0) return;
    const std::size_t rung = down ? selection_.rung + 1 : selection_.rung - 1;
    const RungLayout next = view_.layout_of(rung);
    const std::vector<Stop> stops = stops_of(next);
    const Stop* stop = nearest(stops, {from.x, down ? 0 : next.height}, down);
    tool_.select(rung, stop ? stop->span : Span());
  }

  void to_rung(std::size_t rung, bool extend) { tool_.select_rungs(extend ? selection_.anchor_rung : rung, rung); }
  std::size_t previous_rung(std::size_t count) const { return selection_.rung - std::min(selection_.rung, count); }

  void to_end() {
    if (!tool_.current_rung()) return;
    const std::size_t size = tool_.current_rung()->logic.series().size();
    tool_.select(selection_.rung, {{}, size, size});
  }

  void to_pin(bool next) {
    std::vector<std::pair<const PlacedElement*, std::size_t>> pins;
    for (const PlacedElement& element : layout_.elements) {
      for (const PinFace& pin : element.face.pins) {
        if (pin.pin) pins.emplace_back(&element, *pin.pin);
      }
    }
    if (pins.empty()) return;
    if (!next) std::reverse(pins.begin(), pins.end());
    auto at = std::find_if(pins.begin(), pins.end(), [&](const auto& pin) {
      return pin.first->span == selection_.span && pin.second == selection_.pin;
    });
    at = at == pins.end() || at + 1 == pins.end() ? pins.begin() : at + 1;
    tool_.select(selection_.rung, at->first->span, at->second);
  }

 private:
  std::vector<Stop>::const_iterator current() const {
    const Span& span = *selection_.span;
    const auto found = std::find_if(stops_.begin(), stops_.end(), [&](const Stop& stop) {
      return stop.span.path == span.path && stop.span.last == span.last;
    });
    return found == stops_.end() ? stops_.begin() : found;
  }

  static const Stop* nearest(const std::vector<Stop>& stops, Point from, bool down) {
    const auto cost = [&](const Stop& stop) {
      return std::abs(stop.point.x - from.x) + std::abs(stop.point.y - from.y) + (stop.span.empty() ? 30 : 0);
    };
    const Stop* best = nullptr;
    for (const Stop& stop : stops) {
      if ((down ? stop.point.y > from.y : stop.point.y < from.y) && (!best || cost(stop) < cost(*best))) best = &stop;
    }
    return best;
  }

  void go(const Stop& stop) { tool_.select(selection_.rung, stop.span); }

  LadderTool& tool_;
  const LadderView& view_;
  const LadderSelection selection_;
  const RungLayout layout_;
  const std::vector<Stop> stops_;
};

}  // namespace

void move_cursor(LadderTool& tool, const LadderView& view, CursorMove move, bool extend) {
  Mover mover(tool, view);
  const std::size_t rung = tool.selection().rung;
  const auto page = [&] { return std::max<std::size_t>(view.visible().size(), 2) - 1; };
  switch (move) {
  case CursorMove::Left:
  case CursorMove::Right:
    return extend ? mover.extend_sideways(move == CursorMove::Right) : mover.sideways(move == CursorMove::Right);
  case CursorMove::Up:
  case CursorMove::Down:
    if (!extend) return mover.vertically(move == CursorMove::Down);
    return mover.to_rung(tool.selection().span      ? rung
                         : move == CursorMove::Down ? rung + 1
                                                    : mover.previous_rung(1),
                         true);
  case CursorMove::RungStart: return tool.select(rung, {});
  case CursorMove::RungEnd: return mover.to_end();
  case CursorMove::PageUp: return mover.to_rung(mover.previous_rung(page()), extend);
  case CursorMove::PageDown: return mover.to_rung(rung + page(), extend);
  case CursorMove::FirstRung: return mover.to_rung(0, extend);
  case CursorMove::LastRung: return mover.to_rung(tool.rungs().size(), extend);
  case CursorMove::NextPin:
  case CursorMove::PreviousPin: return mover.to_pin(move == CursorMove::NextPin);
  }
}

}  // namespace stile
