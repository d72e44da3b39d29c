#include "editors/ladder/ladder_gestures.hpp"
#include "common/translation.hpp"

#include <algorithm>
#include <utility>

namespace stile {
namespace {

constexpr double drag_threshold = 5;
constexpr double handle_radius = 6;

// The wire on either side of a symbol is not the element: a drag there sweeps a selection.
const PlacedElement* element_grabbed(const RungLayout& layout, Point local) {
  const PlacedElement* element = layout.element_at(local);
  return element && element->bounds.inset(8, 0).contains(local) ? element : nullptr;
}

void paint_branch_preview(Scene& scene, const Rect& around, double wire_y) {
  const double y = around.bottom() + 4;
  scene.path(
      {{{around.x, wire_y}, {around.x, y}, {around.right(), y}, {around.right(), wire_y}}, {Ink::Accent, 2, true}});
}

}  // namespace

bool LadderGestures::is_selected(const VisibleRung& rung, Point local) const {
  const LadderSelection& selection = tool_.selection();
  if (!selection.span)
    return rung.index >= selection.first_rung() && rung.index <= selection.last_rung() && local.x < left_rail_x;
  if (rung.index != selection.rung) return false;
  const std::vector<Rect> rows = rung.layout.outline_of(*selection.span);
  return std::any_of(rows.begin(), rows.end(), [&](const Rect& row) { return row.contains(local); });
}

void LadderGestures::select_at(const VisibleRung& rung, Point local) {
  if (const PlacedElement* element = element_grabbed(rung.layout, local)) {
    const PinFace* pin = element->face.pin_at(local - element->origin());
    return tool_.select(rung.index, element->span, pin ? *pin->pin : 0);
  }
  const std::vector<Gap>& gaps = rung.layout.gaps;
  const bool on_comment = !rung.layout.comment.empty() && local.y < rung.layout.comment.back().rect.bottom();
  if (local.x < left_rail_x || on_comment || gaps.empty()) return tool_.select_rungs(rung.index, rung.index);
  // A click on a long wire means a gap on that wire, however far along it is.
  const auto cost = [&](const Gap& gap) {
    return std::abs(gap.point.x - local.x) + 20 * std::abs(gap.point.y - local.y);
  };
  tool_.select(rung.index, std::min_element(gaps.begin(), gaps.end(), [&](const Gap& a, const Gap& b) {
                             return cost(a) < cost(b);
                           })->span);
}

void LadderGestures::select_for_menu(Point point) {
  const VisibleRung rung = view_.rung_at(point);
  if (tool_.current_element() || !is_selected(rung, point - rung.origin)) select_at(rung, point - rung.origin);
}

std::optional<Point> LadderGestures::branch_handle() const {
  const LadderSelection& selection = tool_.selection();
  const std::optional<Point> origin =
      selection.span && !selection.span->empty() ? view_.origin_of(selection.rung) : std::nullopt;
  if (!origin) return std::nullopt;
  const Rect selected = view_.selection_rect(view_.layout_of(selection.rung));
  return *origin + Point{selected.right() - 2, selected.bottom() - 1};
}

bool LadderGestures::over_branch_handle(Point point) const {
  const std::optional<Point> handle = branch_handle();
  return handle && distance(*handle, point) <= handle_radius + 2;
}

void LadderGestures::press(Point point, bool extend) {
  const VisibleRung rung = view_.rung_at(point);
  const Point local = point - rung.origin;
  const PlacedElement* element = element_grabbed(rung.layout, local);
  const LadderSelection& selection = tool_.selection();
  pressed_at_ = pointer_ = point;
  start_ = local;
  start_rung_ = rung.index;
  moved_ = false;
  kind_ = Kind::None;
  if (extend) {
    if (element && selection.span && selection.rung == rung.index) return tool_.extend_to(element->span);
    return tool_.select_rungs(selection.anchor_rung, rung.index);
  }
  if (over_branch_handle(point)) {
    kind_ = Kind::Branch;
    return;
  }
  kind_ = local.x < left_rail_x ? Kind::Rungs : element ? Kind::Parts : Kind::Marquee;
  // A press on a selection keeps it, so that all of it can be dragged.
  if (kind_ == Kind::Marquee || tool_.current_element() || !is_selected(rung, local)) select_at(rung, local);
}

void LadderGestures::carry(std::string item, Point point) {
  kind_ = Kind::Palette;
  item_ = std::move(item);
  pointer_ = point;
  moved_ = true;
}

void LadderGestures::drag(Point point) {
  pointer_ = point;
  moved_ = moved_ || distance(point, pressed_at_) > drag_threshold;
  if (!dragging()) return;
  if (kind_ == Kind::Branch) stretch_branch();
  if (kind_ != Kind::Marquee) return;
  const VisibleRung under = view_.rung_at(point);
  if (under.index != start_rung_) return tool_.select_rungs(start_rung_, under.index);
  sweep(Rect::between(start_, point - under.origin));
}

void LadderGestures::sweep(const Rect& area) {
  std::optional<Span> covered;
  for (const PlacedElement& element : view_.layout_of(start_rung_).elements) {
    if (area.inset(-0.5, -0.5).intersects(element.face.symbol.moved(element.origin()).inset(0, -12))) {
      covered = covered ? covering(*covered, element.span) : element.span;
    }
  }
  if (covered) tool_.select(start_rung_, *covered);
}

// Pulling the handle sideways takes the neighbours that it passes into the branch.
void LadderGestures::stretch_branch() {
  const LadderSelection selection = tool_.selection();
  const std::optional<Point> origin = view_.origin_of(selection.rung);
  if (!origin || !selection.span) return;
  const RungLayout layout = view_.layout_of(selection.rung);
  Span span = covering(selection.anchor, {selection.span->path, selection.span->first, selection.span->first + 1});
  const Rect row = layout.outline_of(span).back();
  while (true) {
    const std::vector<Rect> next = layout.outline_of({span.path, span.last, span.last + 1});
    if (next.empty() || next[0].y >= row.bottom() || pointer_.x - origin->x < next[0].centre().x) break;
    ++span.last;
  }
  tool_.extend_to(span);
}

bool LadderGestures::release(Point point, bool copy) {
  drag(point);
  const std::optional<Target> target = chosen_target();
  const Kind kind = std::exchange(kind_, Kind::None);
  if (kind == Kind::Branch) {
    tool_.branch();
  } else if (!moved_ && (kind == Kind::Parts || kind == Kind::Rungs)) {
    const VisibleRung rung = view_.rung_at(point);
    select_at(rung, point - rung.origin);
  } else if (kind == Kind::Rungs) {
    tool_.move_rungs(rung_boundary().first);
  } else if (kind == Kind::Parts && target) {
    tool_.drop_selection(target->place, copy);
  } else if (kind == Kind::Palette && target && item_ == branch_item) {
    tool_.select(target->place.rung, target->place.destination);
    tool_.branch();
  } else if (kind == Kind::Palette && target) {
    tool_.drop(item_, target->place);
    return true;
  }
  return false;
}

std::vector<LadderGestures::Target> LadderGestures::targets_in(const VisibleRung& rung) const {
  std::vector<Target> targets;
  const LadderSelection& selection = tool_.selection();
  const bool holds_selection = selection.span && selection.rung == rung.index;
  const auto offer = [&](const Span& span, Point point, const Rect& around) {
    if (kind_ == Kind::Parts && holds_selection && !can_move(*selection.span, span)) return;
    targets.push_back({{rung.index, span}, point + rung.origin, around.moved(rung.origin)});
  };
  const auto offer_beneath = [&](const Span& span, const Rect& around) {
    offer(span, {around.centre().x, around.bottom()}, around);
  };
  if (kind_ != Kind::Palette || item_ != branch_item) {
    for (const Gap& gap : rung.layout.gaps) offer(gap.span, gap.point, {});
  }
  // Beneath a selection of several parts there is one place, which branches round them all.
  const bool several = kind_ == Kind::Palette && holds_selection && selection.span->last > selection.span->first + 1;
  if (several) offer_beneath(*selection.span, view_.selection_rect(rung.layout));
  for (const PlacedElement& element : rung.layout.elements) {
    if (!several || covering(*selection.span, element.span) != *selection.span)
      offer_beneath(element.span, element.bounds);
  }
  return targets;
}

std::optional<LadderGestures::Target> LadderGestures::chosen_target() const {
  if (!dragging() || (kind_ != Kind::Palette && kind_ != Kind::Parts) ||
      !Rect::between({}, view_.size()).contains(pointer_))
    return std::nullopt;
  const VisibleRung rung = view_.rung_at(pointer_);
  // Letting go over what is being dragged puts it back.
  if (kind_ == Kind::Parts && is_selected(rung, pointer_ - rung.origin)) return std::nullopt;
  const std::vector<Target> targets = targets_in(rung);
  const auto cost = [&](const Target& target) {
    return std::abs(target.point.x - pointer_.x) + 4 * std::abs(target.point.y - pointer_.y);
  };
  const auto best = std::min_element(targets.begin(), targets.end(),
                                     [&](const Target& a, const Target& b) { return cost(a) < cost(b); });
  return best == targets.end() ? std::nullopt : std::optional(*best);
}

std::pair<std::size_t, double> LadderGestures::rung_boundary() const {
  const VisibleRung rung = view_.rung_at(pointer_);
  const bool after = rung.index < tool_.rungs().size() && pointer_.y > rung.origin.y + rung.layout.height / 2;
  return {rung.index + (after ? 1 : 0), rung.origin.y + (after ? rung.layout.height : 0)};
}

void LadderGestures::paint_targets(Scene& scene) const {
  for (const VisibleRung& rung : view_.visible()) {
    for (const Target& target : targets_in(rung)) {
      scene.box(Rect::around(target.point, 4), Ink::Paper, {Ink::Accent, 1.5},
                target.place.destination.empty() ? 4 : 1);
    }
  }
  const std::optional<Target> chosen = chosen_target();
  if (!chosen) return;
  if (!chosen->place.destination.empty()) paint_branch_preview(scene, chosen->around, chosen->around.y + 32);
  scene.box(Rect::around(chosen->point, 8), Ink::Accent, {Ink::Paper, 2}, 8);
}

void LadderGestures::paint(Scene& scene) const {
  if (!dragging() || kind_ == Kind::Branch) {
    const std::optional<Point> handle = branch_handle();
    if (!handle) return;
    scene.box(Rect::around(*handle, handle_radius), Ink::Accent, {}, handle_radius);
    scene.path({{*handle + Point{-3, -2.5}, *handle + Point{-3, 2}, *handle + Point{3, 2}, *handle + Point{3, -2.5}},
                {Ink::Paper, 1.3}});
    scene.tip(Rect::around(*handle, handle_radius + 2), tr("Drag to branch round the selection"));
    if (!dragging()) return;
    const Rect around =
        view_.selection_rect(view_.layout_of(tool_.selection().rung)).moved(*view_.origin_of(tool_.selection().rung));
    paint_branch_preview(scene, {around.x, around.y, around.width, std::max(around.height, pointer_.y - around.y)},
                         around.y + 32);
  } else if (kind_ == Kind::Rungs) {
    scene.box({0, rung_boundary().second - 2, view_.size().x, 4}, Ink::Accent);
  } else if (kind_ == Kind::Marquee) {
    const Point start = view_.origin_of(start_rung_).value_or(pressed_at_ - start_) + start_;
    scene.box(Rect::between(start, pointer_), Ink::None, {Ink::Accent, 1, true});
  } else {
    paint_targets(scene);
    const std::string label = kind_ == Kind::Parts ? tool_.copy() : item_ == branch_item ? "Branch" : item_;
    const Rect chip{pointer_.x + 14, pointer_.y + 14, std::min(scene.metrics().width(label, Font::Strong), 260.0) + 16,
                    22};
    scene.box(chip, Ink::Accent, {}, 5);
    scene.text(label, chip.inset(8, 0), Font::Strong, Ink::Paper);
  }
}

}  // namespace stile
