#include "editors/chart/chart_gestures.hpp"

#include <algorithm>

namespace stile {

void ChartGestures::press(Point point, bool extend) {
  source_ = view_.item_at(point);
  start_ = pointer_ = point - view_.origin();
  moved_ = false;
  pressed_ = !source_ || (!extend && !source_->action);
  if (source_ && extend) return tool_.toggle(*source_);
  tool_.select(source_ ? ChartItems{*source_} : ChartItems());
}

void ChartGestures::drag(Point point) {
  pointer_ = point - view_.origin();
  moved_ = pressed_ && (moved_ || distance(start_, pointer_) > 8);
  if (!moved_ || source_) return;
  ChartItems swept;
  for (const auto& [item, rect] : view_.layout().items) {
    if (!item.action && rect.intersects(Rect::between(start_, pointer_))) swept.push_back(item);
  }
  if (swept != tool_.selection()) tool_.select(std::move(swept));
}

std::optional<ChartItem> ChartGestures::step_under_pointer() const {
  const std::optional<ChartItem> item = view_.layout().item_at(pointer_);
  return item && item->is_step() && item != source_ ? item : std::nullopt;
}

ChartItems ChartGestures::release(Point point) {
  drag(point);
  const bool links = moved_ && source_ && source_ == tool_.cursor();
  cancel();
  const std::optional<ChartItem> target = links ? step_under_pointer() : std::nullopt;
  return target ? tool_.lead_to({tool_.text_of(*target)}) : ChartItems();
}

void ChartGestures::select_for_menu(Point point) {
  const std::optional<ChartItem> item = view_.item_at(point);
  const ChartItems& selected = tool_.selection();
  if (item && std::find(selected.begin(), selected.end(), *item) == selected.end()) tool_.select({*item});
}

void ChartGestures::paint(Scene& scene) const {
  if (!moved_) return;
  if (!source_) return scene.box(Rect::between(start_, pointer_), Ink::None, {Ink::Accent, 1, true});
  scene.line(start_, pointer_, {Ink::Accent, 2, true});
  if (const std::optional<ChartItem> target = step_under_pointer())
    scene.box(view_.layout().rect_of(*target)->inset(-4, -4), Ink::None, {Ink::Accent, 3}, 5);
}

}  // namespace stile
