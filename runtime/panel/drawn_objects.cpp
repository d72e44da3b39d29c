#include "runtime/panel/drawn_objects.hpp"

#include <algorithm>

#include "runtime/panel/core.hpp"
#include "runtime/screens/frames.hpp"

namespace stile {

bool DrawnObject::holds(const PanelItem& item, const LiveData& data) const {
  const std::vector<Setting>& settings = item.head.settings;
  const auto has_changed = [&](const Setting& each) {
    return data.program->changed_since(each.binding, values_serial);
  };
  return data.now() >= time && data.now() < drawing.expires &&
         (!drawing.shows_alarms || alarm_serial == data.alarm_serial()) &&
         std::none_of(settings.begin(), settings.end(), has_changed);
}

std::shared_ptr<const DrawnObject> DrawnObjects::draw(const PanelItem& item, const LiveData& data,
                                                      const ObjectState& state) {
  std::weak_ptr<const DrawnObject>& shared = shared_[{&item, data.language}];
  const bool is_plain = state == ObjectState();
  if (auto known = is_plain ? shared.lock() : nullptr; known && known->holds(item, data)) return known;
  const std::uint64_t alarm_serial = data.alarm_serial();
  Drawing drawing = draw_object(item, data, state);
  std::string json = layer_json(drawing.scene);
  auto drawn = std::make_shared<const DrawnObject>(
      DrawnObject{std::move(drawing), std::move(json), data.program->serial(), alarm_serial, data.now()});
  if (is_plain && !drawn->drawing.is_personal) shared = drawn;
  return drawn;
}

}  // namespace stile
