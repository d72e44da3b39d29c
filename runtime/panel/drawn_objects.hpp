#pragma once

#include <map>
#include <memory>
#include <string>

#include "runtime/screens/canvas.hpp"

namespace stile {

class LiveData;

/// An object as it looked at one moment, ready to be sent.
struct DrawnObject {
  Drawing drawing;
  std::string json;
  std::uint64_t values_serial = 0;
  std::uint64_t alarm_serial = 0;
  std::int64_t time = 0;

  /// Whether it would still be drawn the same.
  bool holds(const PanelItem& item, const LiveData& data) const;
};

/// Draws the objects of one program. What looks the same on every panel is drawn once for them all.
class DrawnObjects {
 public:
  std::shared_ptr<const DrawnObject> draw(const PanelItem& item, const LiveData& data, const ObjectState& state);

 private:
  /// By language too. An entry lasts for as long as some panel shows it.
  std::map<std::pair<const PanelItem*, std::string>, std::weak_ptr<const DrawnObject>> shared_;
};

}  // namespace stile
