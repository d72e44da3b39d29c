#include "editors/screen/screen_art.hpp"

#include <algorithm>

#include "compiler/panel/flatten.hpp"
#include "runtime/screens/canvas.hpp"

namespace stile {

ScreenArt::ScreenArt(const Project& project) : outline_(panel_outline(project)) {}

Point ScreenArt::size_of(const PanelNode& page) const {
  const auto side = [&](const char* name) { return std::clamp(number_of(page, name), 16.0, Display::largest); };
  return page.kind == "popup" || page.kind == "faceplate" ? Point{side("w"), side("h")} : display().size;
}

Ink ScreenArt::ground_of(const PanelNode& page) const {
  return display().show(hue::parse(page.get("background")).value_or(hue::ground), false);
}

void ScreenArt::add_objects(Scene& scene, const PanelNode& panel, const PanelNode& page) const {
  for (const FlatObject& object : flatten(panel, page, {})) scene.insert(draw_object(object.item, data_).scene);
}

Scene ScreenArt::draw(const PanelNode& panel, const PanelNode& page) {
  Scene scene(estimated_metrics());
  scene.size = size_of(page);
  data_.screen = static_cast<std::int64_t>(number_of(page, "number"));
  scene.box(Rect::between({}, scene.size), ground_of(page));
  if (const PanelNode* master = find_child(panel, "master", page.get("master"))) add_objects(scene, panel, *master);
  add_objects(scene, panel, page);
  return scene;
}

Rect bounds_of(const PanelNode& panel, const PanelNode& object) {
  if (object.kind == "group") return object.children.empty() ? Rect() : bounds_of(panel, object.children);
  const PanelNode* faceplate = object.kind == "use" ? find_child(panel, "faceplate", object.get("faceplate")) : nullptr;
  const auto side = [&](const char* name) {
    return std::max(number_of(faceplate && object.get(name).empty() ? *faceplate : object, name), 1.0);
  };
  return {number_of(object, "x"), number_of(object, "y"), side("w"), side("h")};
}

Rect bounds_of(const PanelNode& panel, const std::vector<PanelNode>& objects) {
  Rect all = bounds_of(panel, objects.at(0));
  for (auto object = objects.begin() + 1; object != objects.end(); ++object)
    all = all.joined(bounds_of(panel, *object));
  return all;
}

void transform(const PanelNode& panel, PanelNode& object, const Rect& from, const Rect& to) {
  if (object.kind == "group") {
    for (PanelNode& member : object.children) transform(panel, member, from, to);
    return;
  }
  const auto across = [&](double x) { return std::round(to.x + (x - from.x) * to.width / std::max(from.width, 1.0)); };
  const auto down = [&](double y) { return std::round(to.y + (y - from.y) * to.height / std::max(from.height, 1.0)); };
  const Rect old = bounds_of(panel, object);
  const auto put = [&](const char* name, double before, double after) {
    const std::string& written = object.get(name);
    if (after == before) return;
    if (!written.starts_with('=')) return object.set(name, plain_number(after));
    if (name[0] == 'x' || name[0] == 'y')
      object.set(name, std::string(resting_place(written).first) + (after < 0 ? " - " : " + ") +
                           plain_number(std::abs(after)));
  };
  put("x", old.x, across(old.x));
  put("y", old.y, down(old.y));
  if (to.width != from.width) put("w", old.width, std::max(across(old.right()) - across(old.x), 1.0));
  if (to.height != from.height) put("h", old.height, std::max(down(old.bottom()) - down(old.y), 1.0));
}

bool is_hit(const PanelNode& panel, const PanelNode& object, Point point, double reach) {
  if (object.kind == "group") {
    return std::any_of(object.children.begin(), object.children.end(),
                       [&](const PanelNode& member) { return is_hit(panel, member, point, reach); });
  }
  const Rect bounds = bounds_of(panel, object);
  const bool slanted = object.kind == "line" && (object.get("run") == "rising" || object.get("run") == "falling");
  const bool hollow = (object.kind == "rectangle" || object.kind == "ellipse") &&
                      (object.get("fill").empty() || object.get("fill") == "none");
  if (!hollow && !slanted)
    return bounds.inset(std::min(bounds.width / 2 - reach, 0.0), std::min(bounds.height / 2 - reach, 0.0))
        .contains(point);
  if (!bounds.inset(-reach, -reach).contains(point)) return false;
  const Point off = point - bounds.centre();
  if (slanted) {
    const double rise = object.get("run") == "rising" ? -bounds.height : bounds.height;
    return std::abs(off.x * rise - off.y * bounds.width) / std::hypot(bounds.width, rise) <= reach;
  }
  if (object.kind == "rectangle") return !bounds.inset(reach, reach).contains(point);
  const auto within = [&](double more) {
    return std::hypot(off.x / std::max(bounds.width / 2 + more, 0.1),
                      off.y / std::max(bounds.height / 2 + more, 0.1)) <= 1;
  };
  return within(reach) && !within(-reach);
}

}  // namespace stile
