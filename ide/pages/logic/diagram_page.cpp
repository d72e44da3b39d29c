#include "ide/pages/logic/diagram_page.hpp"

#include <algorithm>

#include "common/text.hpp"
#include "editors/diagram/diagram_painter.hpp"
#include "ide/widgets/look.hpp"
#include "workbench/properties/diagram_properties.hpp"

namespace stile {

DiagramPage::DiagramPage(wxWindow* parent, Shell& shell, std::size_t program)
    : DrawingPage(parent, "diagram", shell),
      tool_(shell.workbench.document(), program, screen_metrics()),
      on_selection_(tool_.selection_changed.connect([this] {
        menu_point_.reset();
        // Scrolling under a pressed button would turn the click into a drag.
        if (tool_.cursor() && !pressing() && IsShownOnScreen()) reveal(tool_.layout().faces[*tool_.cursor()].bounds);
        if (IsShownOnScreen()) view_changed();
        shell_.selection_changed();
      })) {
  Bind(wxEVT_SHOW, [this](wxShowEvent& event) {
    if (event.IsShown()) view_changed();
  });
}

Rect DiagramPage::visible() const {
  const Point size = scene_size(), spare = sheet_size() - size;
  return {std::round(std::clamp(scroll_.x, 0.0, std::max(spare.x, 0.0))),
          std::round(std::clamp(scroll_.y, 0.0, std::max(spare.y, 0.0))), size.x, size.y};
}

void DiagramPage::reveal(const Rect& rect) {
  const Rect wanted = rect.inset(-30, -20), shown = visible();
  scroll_ = {std::min(std::max(shown.x, wanted.right() - shown.width), wanted.x),
             std::min(std::max(shown.y, wanted.bottom() - shown.height), wanted.y)};
}

wxRect DiagramPage::box_at(Rect rect) {
  reveal(rect);
  view_changed();
  rect = rect.moved(Point() - corner());
  return to_pixels({std::max(std::min(rect.x, scene_size().x - rect.width), 0.0), rect.y, rect.width, rect.height});
}

Scene DiagramPage::draw() {
  Scene scene(screen_metrics());
  scene.size = scene_size();
  scene.origin = Point() - corner();
  const DiagramWatch live = watch();
  paint_diagram(
      scene, tool_.program(), tool_.graph(), tool_.layout(), tool_.names(),
      {visible(), tool_.selection(), tool_.port(), &shell_.workbench.build(), live.online() ? &live : nullptr});
  gestures_.paint(scene);
  if (!carried_.empty())
    scene.box({carried_to_.x, carried_to_.y, 100, carried_.starts_with('(') ? 20.0 : 60.0}, Ink::None,
              {Ink::Accent, 2, true}, 4);
  scene.origin = {};
  if (tool_.diagram().empty())
    scene.text(tr("Press B to add a block, or V for a tag or a value. Then drag from pin to pin."),
               {0, 60, scene.size.x, 20}, Font::Body, Ink::Dim, Align::Centre);
  if (live.online() && live.stale())
    scene.text(tr("stale"), {scene.size.x - 70, 6, 60, 16}, Font::SmallStrong, Ink::Warning, Align::Right);
  return scene;
}

std::optional<DrawingPage::MarkSpot> DiagramPage::spot_of(const Place& place) const {
  if (!place.node || *place.node >= tool_.diagram().size()) return std::nullopt;
  const Rect box = tool_.layout().faces[*place.node].box.moved(Point() - corner());
  const double y = box.y + (tool_.diagram()[*place.node].is_block() ? 8 : -2);
  return MarkSpot{box.inset(-3, -3), {box.x - 10, y}, {box.x - 17, y}};
}

std::optional<Place> DiagramPage::current_place() const {
  if (!tool_.cursor() || tool_.graph().nodes[*tool_.cursor()].order == 0) return std::nullopt;
  return Place{.program = static_cast<std::uint32_t>(tool_.program_index()), .node = tool_.cursor()};
}

std::string DiagramPage::current_name() const {
  if (!tool_.cursor() || tool_.diagram()[*tool_.cursor()].kind == DiagramNode::Kind::Note) return "";
  const DiagramNode& node = tool_.diagram()[*tool_.cursor()];
  return name_length(tool_.text()) > 0                         ? tool_.text()
         : node.instance.empty() && name_length(node.text) > 0 ? node.text
                                                               : node.instance;
}

std::string DiagramPage::current_variable() const {
  if (!tool_.cursor()) return "";
  PortRef port = tool_.port().value_or(PortRef{{*tool_.cursor(), 0}, true});
  if (!tool_.port() && !tool_.diagram()[*tool_.cursor()].is_value()) return "";
  const std::optional<Terminal> source =
      port.is_output || !tool_.diagram()[port.at.node].is_block() ? std::nullopt : tool_.graph().input(port.at).source;
  if (source) port = {*source, true};
  return watch().variable(port);
}

Properties DiagramPage::properties() { return diagram_properties(shell_.workbench.document(), tool_); }

void DiagramPage::show(const Place& place) {
  if (place.node && *place.node < tool_.diagram().size()) tool_.select({*place.node});
}

void DiagramPage::fit_view() {
  const Rect shown = visible();
  set_scrollbar(wxHORIZONTAL, static_cast<int>(shown.x), static_cast<int>(shown.width),
                static_cast<int>(sheet_size().x));
  set_scrollbar(wxVERTICAL, static_cast<int>(shown.y), static_cast<int>(shown.height),
                static_cast<int>(sheet_size().y));
}

void DiagramPage::scroll_to(int orientation, int position) {
  scroll_ = corner();
  (orientation == wxVERTICAL ? scroll_.y : scroll_.x) = position;
}

void DiagramPage::on_press(Point point, const wxMouseEvent& event) {
  gestures_.press(point + corner(), event.ShiftDown() || event.ControlDown());
}

void DiagramPage::on_hover(Point point) {
  SetCursor(tool_.layout().port_at(point + corner(), false) ? wxCursor(wxCURSOR_CROSS) : wxNullCursor);
}

void DiagramPage::on_carry(const std::string& item, Point point) {
  carried_ = item;
  carried_to_ = point + corner();
}

void DiagramPage::on_release(Point point, bool /*control*/) {
  if (const std::string item = std::exchange(carried_, ""); !item.empty()) {
    tool_.select({});
    return insert_at(item, point + corner());
  }
  const std::optional<Point> loose = gestures_.release(point + corner());
  if (loose) ask_value(*loose - Point{tool_.port()->is_output ? 0.0 : 80.0, port_pitch / 2});
}

void DiagramPage::on_cancel() {
  carried_.clear();
  gestures_.cancel();
}

void DiagramPage::on_double_click(Point point) {
  gestures_.select_for_menu(point + corner());
  tool_.cursor() ? edit_selection() : ask_block_at(point + corner());
}

std::vector<std::string_view> DiagramPage::on_menu(std::optional<Point> point) {
  if (point) gestures_.select_for_menu(*point + corner());
  if (point && !tool_.cursor()) menu_point_ = *point + corner();
  return {"breakpoint",
          "tune",
          "",
          "diagram-edit",
          "diagram-pins",
          "diagram-input",
          "diagram-negate",
          "definition",
          "",
          "diagram-block",
          "diagram-value",
          "diagram-note",
          "",
          "diagram-sooner",
          "diagram-later",
          "diagram-arrange",
          "",
          "cut",
          "copy",
          "paste",
          "delete"};
}

void DiagramPage::wire() {
  gestures_.wire_by_key();
  if (gestures_.dragging())
    shell_.workbench.noticed.emit(Workbench::Tone::News,
                                  "Go to the other pin with the arrows and Tab, and press W again.");
  Refresh();
}

bool DiagramPage::on_key(const wxKeyEvent& event) {
  const int key = event.GetKeyCode();
  const Point heading = arrow_heading(key);
  if (event.HasModifiers()) return false;
  if (key == WXK_ESCAPE) {
    tool_.select(tool_.port() ? DiagramTool::Nodes{*tool_.cursor()} : DiagramTool::Nodes());
  } else if (key == WXK_TAB && tool_.cursor()) {
    tool_.next_port(!event.ShiftDown());
  } else if (key == WXK_PAGEUP || key == WXK_PAGEDOWN) {
    scroll_by({0, visible().height * (key == WXK_PAGEUP ? -0.8 : 0.8)});
    view_changed();
  } else if (heading == Point()) {
    return false;
  } else if (event.ShiftDown()) {
    shell_.commands.attempt([&] { tool_.move_by({heading.x * diagram_grid, heading.y * diagram_grid}); });
  } else if (const std::optional<std::uint32_t> next = tool_.neighbour(heading)) {
    tool_.select({*next});
  }
  return true;
}

}  // namespace stile
