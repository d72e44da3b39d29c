#include "editors/screen/screen_gestures.hpp"

#include <algorithm>

#include "common/text.hpp"
#include "compiler/panel/flatten.hpp"
#include "runtime/screens/canvas.hpp"

namespace stile {
namespace {

constexpr double reach = 5;
constexpr std::array<Point, 8> handles{{{1, 1}, {-1, -1}, {1, -1}, {-1, 1}, {0, 1}, {1, 0}, {0, -1}, {-1, 0}}};
// They lie over the page, which looks the same in a dark theme.
constexpr Ink mark = rgb_ink(0x1A73E8), guide = rgb_ink(0xE0218A);

Point handle_of(const Rect& rect, Point way) {
  return rect.centre() + Point{way.x * rect.width / 2, way.y * rect.height / 2};
}
Rect scaled(const Rect& rect, double by) { return {rect.x * by, rect.y * by, rect.width * by, rect.height * by}; }

}  // namespace

Point ScreenGestures::grid(Snap which) const {
  const Display& display = tool_.art().display();
  if (display.kind == Display::Kind::Text) return Display::cell;
  const double usual = which == Snap::Main ? (display.size.x < 300 ? 8 : 20) : display.size.x < 300 ? 2 : 5;
  const double step = which == Snap::Off
                          ? 1
                          : parse_number(tool_.panel().get(which == Snap::Main ? "grid" : "fine-grid")).value_or(usual);
  return {std::clamp(step, 1.0, 500.0), std::clamp(step, 1.0, 500.0)};
}

std::optional<std::uint32_t> ScreenGestures::object_at(Point point) const {
  for (auto index = static_cast<std::uint32_t>(tool_.objects().size()); index-- > 0;) {
    if (is_hit(tool_.panel(), tool_.objects()[index], point, reach * unit)) return index;
  }
  return std::nullopt;
}

std::optional<Point> ScreenGestures::handle_at(Point point) const {
  if (tool_.selection().empty()) return std::nullopt;
  const Rect bounds = bounds_of(tool_.panel(), tool_.selected());
  // The middle of a thin object is for moving it.
  if (bounds.inset(std::min(reach * unit, bounds.width / 4), std::min(reach * unit, bounds.height / 4)).contains(point))
    return std::nullopt;
  std::optional<Point> best;
  for (const Point way : handles) {
    if (distance(handle_of(bounds, way), point) <
        (best ? distance(handle_of(bounds, *best), point) : (reach + 2) * unit))
      best = way;
  }
  return best;
}

double ScreenGestures::settle(std::initializer_list<double> places, bool across) {
  std::optional<double>& line = across ? guide_x_ : guide_y_;
  const double step = across ? grid(snap).x : grid(snap).y, first = *places.begin();
  double shift = std::round(first / step) * step - first, nearest = reach * unit;
  line.reset();
  if (snap == Snap::Off || tool_.art().display().kind == Display::Kind::Text) return shift;
  const auto offer = [&](const Rect& other) {
    for (const double way : {-1, 0, 1}) {
      const double at = across ? handle_of(other, {way, 0}).x : handle_of(other, {0, way}).y;
      for (const double place : places) {
        if (std::abs(at - place) >= nearest) continue;
        nearest = std::abs(at - place);
        shift = std::round(first + at - place) - first;
        line = at;
      }
    }
  };
  const ScreenTool::Indices& moving = tool_.selection();
  for (std::uint32_t index = 0; index < tool_.objects().size(); ++index) {
    if (kind_ >= Kind::Create || !std::binary_search(moving.begin(), moving.end(), index))
      offer(bounds_of(tool_.panel(), tool_.objects()[index]));
  }
  offer(Rect::between({}, tool_.art().size_of(tool_.page())));
  return shift;
}

Point ScreenGestures::settle(Point point) { return point + Point{settle({point.x}, true), settle({point.y}, false)}; }

void ScreenGestures::press(Point point, bool extend) {
  cancel();
  start_ = point;
  const std::optional<Point> handle = extend ? std::nullopt : handle_at(point);
  if (!armed.empty()) {
    kind_ = Kind::Create;
    carried_ = piece_for({ScreenItem::Kind::Object, armed});
    start_ = settle(point);
    return;
  }
  while (!handle && tool_.level().size() > 1 && !object_at(point)) tool_.leave_group();
  const std::optional<std::uint32_t> hit = handle ? std::nullopt : object_at(point);
  ScreenTool::Indices chosen = tool_.selection();
  const bool was_chosen = hit && std::binary_search(chosen.begin(), chosen.end(), *hit);
  if (!handle && !extend && !was_chosen) chosen.clear();
  if (hit) was_chosen&& extend ? void(std::erase(chosen, *hit)) : chosen.push_back(*hit);
  tool_.select(chosen);
  kind_ = handle ? Kind::Resize : !hit ? Kind::Band : chosen.empty() ? Kind::None : Kind::Move;
  handle_ = handle.value_or(Point());
  if (!chosen.empty()) from_ = to_ = bounds_of(tool_.panel(), tool_.selected());
}

void ScreenGestures::drag(Point point) {
  moved_ = moved_ || distance(point, start_) > 3 * unit;
  if (!dragging()) return;
  if (kind_ == Kind::Band || kind_ == Kind::Create) {
    to_ = Rect::between(start_, kind_ == Kind::Band ? point : settle(point));
  } else if (kind_ == Kind::Resize) {
    const Point at = settle(handle_of(from_, handle_) + point - start_),
                least = tool_.art().display().kind == Display::Kind::Text ? Display::cell : Point{2, 2};
    to_ = Rect::between({handle_.x < 0 ? std::min(at.x, from_.right() - least.x) : from_.x,
                         handle_.y < 0 ? std::min(at.y, from_.bottom() - least.y) : from_.y},
                        {handle_.x > 0 ? std::max(at.x, from_.x + least.x) : from_.right(),
                         handle_.y > 0 ? std::max(at.y, from_.y + least.y) : from_.bottom()});
    if (handle_.x == 0) guide_x_.reset();
    if (handle_.y == 0) guide_y_.reset();
  } else {
    const Rect loose = from_.moved(point - start_);
    to_ = loose.moved({settle({loose.x, loose.centre().x, loose.right()}, true),
                       settle({loose.y, loose.centre().y, loose.bottom()}, false)});
  }
  receiver_ = kind_ == Kind::Carry && item_.kind == ScreenItem::Kind::Tag ? object_at(point) : std::nullopt;
  const PanelNode* under = receiver_ ? &tool_.objects()[*receiver_] : nullptr;
  const PanelKind* kind = under ? find_panel_kind(under->kind) : nullptr;
  if (!kind || !(kind->find("value") || !kind->part.empty() ||
                 (under->kind == "use" && !main_property(tool_.panel(), *under).empty())))
    receiver_.reset();
}

Piece ScreenGestures::piece_for(const ScreenItem& item) const {
  const Display& display = tool_.art().display();
  switch (item.kind) {
  case ScreenItem::Kind::Object: return {item.name, {new_object(item.name, display)}};
  case ScreenItem::Kind::Tag: return {item.name, {object_for_tag(tool_.names(), item.name, display)}};
  case ScreenItem::Kind::Faceplate: return piece_of(tool_.panel(), {{"use", {{"faceplate", item.name}}}});
  default: break;
  }
  for (const Piece& piece : screen_library()) {
    if (piece.name == item.name) return piece;
  }
  fail("The library has no '{}'.", excerpt(item.name));
}

void ScreenGestures::carry(const ScreenItem& item, Point point) {
  if (kind_ != Kind::Carry) {
    armed.clear();
    item_ = item;
    try {
      carried_ = piece_for(item);
    } catch (const Error&) {
      // It may yet be dropped on an object. Elsewhere the drop says what is wrong.
      carried_ = {item.name, {new_object("rectangle", tool_.art().display())}};
    }
    from_ = bounds_of({"panel", {}, carried_.needs}, carried_.objects);
    start_ = from_.centre();
    kind_ = Kind::Carry;
    moved_ = true;
  }
  drag(point);
}

void ScreenGestures::insert(const ScreenItem& item) {
  armed.clear();
  Piece piece = piece_for(item);
  const Rect size = bounds_of({"panel", {}, piece.needs}, piece.objects);
  std::vector<Rect> taken;
  const PanelNode* master = find_child(tool_.panel(), "master", tool_.page().get("master"));
  for (const PanelNode* page : {&tool_.page(), master}) {
    for (const PanelNode& object : page ? page->children : ScreenTool::Objects())
      taken.push_back(bounds_of(tool_.panel(), object));
  }
  const Point room = tool_.art().size_of(tool_.page()), step{std::max(grid(Snap::Main).x, std::floor(room.x / 100)),
                                                             std::max(grid(Snap::Main).y, std::floor(room.y / 100))};
  Rect place{0, 0, size.width, size.height};
  if (tool_.art().display().kind != Display::Kind::Text) place = place.moved(step);
  const Rect first = place;
  while (place.bottom() <= room.y &&
         std::any_of(taken.begin(), taken.end(), [&](const Rect& other) { return other.intersects(place); }))
    place = place.right() + step.x <= room.x ? place.moved({step.x, 0}) : place.moved({first.x - place.x, step.y});
  if (place.bottom() > room.y) place = first;
  tool_.add(std::move(piece), Point{place.x, place.y}, "Add " + excerpt(item.name));
}

bool ScreenGestures::release(Point point, bool copy) {
  drag(point);
  const Kind kind = kind_;
  const bool moved = moved_;
  const std::optional<std::uint32_t> receiver = receiver_;
  cancel();
  if (kind == Kind::Create) {
    armed.clear();
    PanelNode& object = carried_.objects[0];
    const Rect usual = bounds_of(tool_.panel(), object);
    if (moved)
      transform(tool_.panel(), object, usual,
                {to_.x, to_.y, to_.width < 2 ? usual.width : to_.width, to_.height < 2 ? usual.height : to_.height});
    tool_.add(carried_, moved ? Point{to_.x, to_.y} : start_, "Add " + carried_.name);
  } else if (receiver) {
    tool_.select({*receiver});
    tool_.bind(item_.name);
  } else if (kind == Kind::Carry) {
    tool_.add(piece_for(item_), Point{to_.x, to_.y}, "Add " + excerpt(item_.name));
  } else if (moved && kind == Kind::Band) {
    ScreenTool::Indices chosen = tool_.selection();
    for (std::uint32_t index = 0; index < tool_.objects().size(); ++index) {
      const Rect bounds = bounds_of(tool_.panel(), tool_.objects()[index]);
      if (to_.contains({bounds.x, bounds.y}) && to_.contains({bounds.right(), bounds.bottom()}))
        chosen.push_back(index);
    }
    tool_.select(chosen);
  } else if (moved && kind == Kind::Move && copy) {
    tool_.add({"", tool_.selected()}, Point{to_.x, to_.y}, "Copy");
  } else if (moved && kind != Kind::None) {
    tool_.transform_to(to_, kind == Kind::Move ? "Move" : "Resize");
  }
  return kind >= Kind::Create && !receiver;
}

void ScreenGestures::cancel() {
  kind_ = Kind::None;
  moved_ = false;
  receiver_.reset();
  guide_x_ = guide_y_ = std::nullopt;
}

void ScreenGestures::nudge(Point steps, bool resize) {
  if (tool_.selection().empty()) return;
  const Rect from = bounds_of(tool_.panel(), tool_.selected());
  const Point by{steps.x * grid(snap).x, steps.y * grid(snap).y};
  if (resize && (from.width + by.x < 1 || from.height + by.y < 1)) return;
  tool_.transform_to(resize ? Rect{from.x, from.y, from.width + by.x, from.height + by.y} : from.moved(by),
                     resize ? "Resize" : "Move");
}

Scene ScreenGestures::draw(const Build& build) const {
  PanelNode page = tool_.page();
  const PanelPath within(tool_.level().begin() + 1, tool_.level().end());
  const bool reshaping = dragging() && (kind_ == Kind::Move || kind_ == Kind::Resize);
  if (reshaping) find_node(page, within)->children = tool_.transformed(to_);
  const Ink ground = tool_.art().ground_of(page);
  page.set("background", "none");
  const Scene art = tool_.art().draw(tool_.panel(), page);
  Scene scene(estimated_metrics());
  scene.size = {art.size.x / unit, art.size.y / unit};
  scene.box(Rect::between({}, scene.size).inset(-1, -1), Ink::Faint);
  scene.box(Rect::between({}, scene.size), ground);
  const Point step = grid(Snap::Main);
  for (int row = 1; snap != Snap::Off && step.x / unit >= 12 && row * step.y < art.size.y &&
                    art.size.x * art.size.y < 5000 * step.x * step.y;
       ++row) {
    for (int column = 1; column * step.x < art.size.x; ++column)
      scene.box({column * step.x / unit, row * step.y / unit, 1, 1}, hue::grey);
  }
  scene.insert(art, 1 / unit);
  if (dragging() && kind_ >= Kind::Create && !receiver_) {
    const PanelNode needs{"panel", {}, carried_.needs};
    PanelNode loose{"master", {{"background", "none"}}, carried_.objects};
    const Rect from = bounds_of(needs, loose.children);
    for (PanelNode& object : loose.children) transform(needs, object, from, to_);
    scene.insert(tool_.art().draw(needs, loose), 1 / unit);
  }
  draw_marks(scene, build);
  if (!reshaping && !(dragging() && kind_ == Kind::Create)) return scene;
  scene.add(Text{fmt::format("{}, {}   {} \u00D7 {}", plain_number(to_.x), plain_number(to_.y), plain_number(to_.width),
                             plain_number(to_.height)),
                 {0, scene.size.y + 3, 300, 16},
                 Font::Small,
                 Ink::Dim});
  return scene;
}

void ScreenGestures::draw_marks(Scene& scene, const Build& build) const {
  const auto shown = [this](const PanelNode& object) { return scaled(bounds_of(tool_.panel(), object), 1 / unit); };
  const bool reshaping = dragging() && (kind_ == Kind::Move || kind_ == Kind::Resize);
  for (const Problem& problem : build.problems) {
    const PanelPath& path = problem.place.panel.value_or(PanelPath());
    if (reshaping || path.size() < 2 || path[0] != tool_.level()[0] || path[1] >= tool_.page().children.size())
      continue;
    const Rect place = shown(tool_.page().children[path[1]]).inset(-2, -2);
    scene.box(place, Ink::None, {problem.is_error() ? hue::red : hue::amber, 1.5, true});
    scene.tip(place, problem.message);
  }
  if (tool_.level().size() > 1)
    scene.box(shown(*find_node(tool_.panel(), tool_.level())).inset(-4, -4), Ink::None, {hue::dim, 1, true});
  if (guide_x_) scene.line({*guide_x_ / unit, 0}, {*guide_x_ / unit, scene.size.y}, {guide});
  if (guide_y_) scene.line({0, *guide_y_ / unit}, {scene.size.x, *guide_y_ / unit}, {guide});
  if (receiver_) return scene.box(shown(tool_.objects()[*receiver_]).inset(-2, -2), Ink::None, {mark, 3}, 3);
  if (dragging() && !reshaping) scene.box(scaled(to_, 1 / unit), Ink::None, {mark, 1, true});
  if (tool_.selection().empty() || (dragging() && !reshaping)) return;
  for (const PanelNode& object : reshaping || tool_.current() ? ScreenTool::Objects() : tool_.selected())
    scene.box(shown(object), Ink::None, {mark});
  const Rect all = scaled(reshaping ? to_ : bounds_of(tool_.panel(), tool_.selected()), 1 / unit);
  scene.box(all, Ink::None, {mark, 1, !tool_.current()});
  for (const Point way : handles) scene.box(Rect::around(handle_of(all, way), 3.5), hue::white, {mark});
}

}  // namespace stile
