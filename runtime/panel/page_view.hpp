#pragma once

#include <string>
#include <vector>

#include "runtime/panel/core.hpp"
#include "runtime/screens/canvas.hpp"
#include "runtime/screens/frames.hpp"

namespace stile {

/// A screen or a pop-up as one panel shows it. An object is drawn again only when something of its own changes.
class PageView {
 public:
  struct Object {
    const PanelItem* item = nullptr;
    std::string key;
    ObjectState state;
    std::shared_ptr<const DrawnObject> drawn = std::make_shared<const DrawnObject>();
    bool stale = true;
    bool sent = false;

    const Drawing& drawing() const { return drawn->drawing; }
  };

  /// The keys of its layers start with `prefix`.
  PageView(const PanelPage& shown, char prefix);

  const PanelPage& page;
  std::vector<Object> objects;

  void refresh(const LiveData& data);
  /// Whether a refresh could change anything, or one has that has not been sent. It is quick.
  bool may_have_changed(const LiveData& data) const;
  void mark_stale();
  /// Adds its layers, with the scenes of those that have been drawn since the last time.
  void add_layers(FrameWriter::Layers& layers);

 private:
  std::uint64_t values_serial_ = 0;
  std::uint64_t alarm_serial_ = 0;
};

}  // namespace stile
