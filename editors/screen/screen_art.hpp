#pragma once

#include <vector>

#include "project/project.hpp"
#include "runtime/screens/panel_data.hpp"

namespace stile {

/// Draws pages as the panel would, with made-up values. It is good until the panel's lists or settings change.
class ScreenArt {
 public:
  explicit ScreenArt(const Project& project);

  const Display& display() const { return index_.display; }
  Point size_of(const PanelNode& page) const;
  Ink ground_of(const PanelNode& page) const;
  /// With its ground and its master page.
  Scene draw(const PanelNode& panel, const PanelNode& page);

 private:
  void add_objects(Scene& scene, const PanelNode& panel, const PanelNode& page) const;

  Panel outline_;
  PanelIndex index_{outline_};
  PanelData data_{index_};
};

/// Where an object, a group or the use of a faceplate lies on its page.
Rect bounds_of(const PanelNode& panel, const PanelNode& object);
/// Of them all. There must be at least one.
Rect bounds_of(const PanelNode& panel, const std::vector<PanelNode>& objects);
/// Moves and stretches it as one rectangle goes to the other. A size that is an expression stays as it is.
void transform(const PanelNode& panel, PanelNode& object, const Rect& from, const Rect& to);
/// Whether a click there picks it. A hollow shape is picked by its edge, to within `reach`.
bool is_hit(const PanelNode& panel, const PanelNode& object, Point point, double reach);

}  // namespace stile
