#include "runtime/panel/page_view.hpp"

#include <algorithm>

namespace stile {

PageView::PageView(const PanelPage& shown, char prefix) : page(shown) {
  for (const PanelItem& item : page.objects) objects.push_back({&item, prefix + std::to_string(objects.size())});
}

void PageView::refresh(const LiveData& data) {
  const std::int64_t now = data.now();
  if (std::exchange(time_, now) > now) mark_stale();
  const std::uint64_t alarm_serial = data.alarm_serial();
  const bool alarms_changed = std::exchange(alarm_serial_, alarm_serial) != alarm_serial;
  const std::uint64_t since = std::exchange(values_serial_, data.program->serial());
  for (Object& object : objects) {
    const std::vector<Setting>& settings = object.item->head.settings;
    if (!object.stale && now < object.drawing.expires && !(alarms_changed && object.drawing.shows_alarms) &&
        std::none_of(settings.begin(), settings.end(),
                     [&](const Setting& each) { return data.program->changed_since(each.binding, since); }))
      continue;
    object.drawing = draw_object(*object.item, data, object.state);
    object.stale = object.sent = false;
  }
}

void PageView::mark_stale() {
  for (Object& object : objects) object.stale = true;
}

void PageView::add_layers(FrameWriter::Layers& layers) {
  for (Object& object : objects)
    layers.emplace_back(object.key, std::exchange(object.sent, true) ? nullptr : &object.drawing.scene);
}

}  // namespace stile
