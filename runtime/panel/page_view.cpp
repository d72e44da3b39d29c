#include "runtime/panel/page_view.hpp"

#include <algorithm>

namespace stile {

PageView::PageView(const PanelPage& shown, char prefix) : page(shown) {
  for (const PanelItem& item : page.objects) objects.push_back({&item, prefix + std::to_string(objects.size())});
}

void PageView::refresh(const LiveData& data) {
  if (!may_have_changed(data)) return;
  values_serial_ = data.program->serial();
  alarm_serial_ = data.alarm_serial();
  for (Object& object : objects) {
    if (!object.stale && object.drawn->holds(*object.item, data)) continue;
    object.drawn = data.program->drawings.draw(*object.item, data, object.state);
    object.stale = object.sent = false;
  }
}

bool PageView::may_have_changed(const LiveData& data) const {
  return values_serial_ != data.program->serial() || alarm_serial_ != data.alarm_serial() ||
         std::any_of(objects.begin(), objects.end(), [now = data.now()](const Object& object) {
           return object.stale || !object.sent || now >= object.drawing().expires || now < object.drawn->time;
         });
}

void PageView::mark_stale() {
  for (Object& object : objects) object.stale = true;
}

void PageView::add_layers(FrameWriter::Layers& layers) {
  for (Object& object : objects)
    layers.push_back(
        {object.key, std::exchange(object.sent, true) ? nullptr : &object.drawing().scene, &object.drawn->json});
}

}  // namespace stile
