#include "ide/pages/drawing_page.hpp"

#include <algorithm>
#include <array>

#include "editors/debug_marks.hpp"
#include "ide/widgets/look.hpp"

namespace stile {

DrawingPage::DrawingPage(wxWindow* parent, const wxString& name, Shell& shell)
    : SceneWindow(parent, name, wxVSCROLL | wxHSCROLL | wxWANTS_CHARS),
      shell_(shell),
      editor_(this, [this](const std::string& message) { shell_.complain(message); }),
      edge_timer_(this) {
  Workbench& workbench = shell.workbench;
  for (Signal<>* news :
       {&workbench.checked, &workbench.sampled, &workbench.tested, &shell.debugging.halting.breakpoints.changed})
    connections_.push_back(news->connect([this] { Refresh(); }));
  connections_.push_back(workbench.collecting.connect([this](SampleRequest& wanted) {
    if (IsShownOnScreen() && alive()) request(wanted);
  }));
  bind_mouse();
  bind_scrolling();
  bind_keys();
}

void DrawingPage::paint_debug_marks(Scene& scene) const {
  const Halting& halting = shell_.debugging.halting;
  const auto spot = [this](const Place& place) {
    return place.program && place.program == program() ? spot_of(place) : std::nullopt;
  };
  for (const BreakpointList::Entry& entry : halting.breakpoints.entries()) {
    if (const std::optional<MarkSpot> found = spot(entry.place))
      paint_breakpoint(scene, found->breakpoint, entry.condition, halting.problem_of(entry));
  }
  if (const std::optional<MarkSpot> next = spot(halting.next_place().value_or(Place())))
    paint_next_to_run(scene, next->frame, next->arrow);
}

Scene DrawingPage::compose() {
  if (!alive()) return Scene(screen_metrics());
  Scene scene = draw();
  paint_debug_marks(scene);
  if (const wxRect box = editor_.unframed_box(); !box.IsEmpty())
    scene.box(Rect::between(to_scene(box.GetTopLeft()), to_scene(box.GetBottomRight())).inset(-4, -3), Ink::Paper,
              {Ink::Accent, 2}, 5);
  return scene;
}

void DrawingPage::view_changed() {
  if (alive()) fit_view();
  Refresh();
}

void DrawingPage::bind_mouse() {
  Bind(wxEVT_LEFT_DOWN, [this](wxMouseEvent& event) {
    editor_.finish();
    SetFocus();
    pressing_ = true;
    on_press(to_scene(event.GetPosition()), event);
    if (!HasCapture()) CaptureMouse();
  });
  Bind(wxEVT_MOTION, [this](wxMouseEvent& event) {
    event.Skip();
    pointer_ = to_scene(event.GetPosition());
    if (!alive()) return;
    if (!pressing_) return on_hover(pointer_);
    on_drag(pointer_);
    scroll_at_edges();
  });
  Bind(wxEVT_LEFT_UP, [this](wxMouseEvent& event) {
    if (HasCapture()) ReleaseMouse();
    if (std::exchange(pressing_, false)) end_drag(to_scene(event.GetPosition()), event.ControlDown());
  });
  Bind(wxEVT_MOUSE_CAPTURE_LOST, [this](wxMouseCaptureLostEvent&) { cancel_drag(); });
  Bind(wxEVT_LEFT_DCLICK, [this](wxMouseEvent& event) {
    cancel_drag();
    shell_.commands.attempt([&] { on_double_click(to_scene(event.GetPosition())); });
  });
  Bind(wxEVT_CONTEXT_MENU, [this](wxContextMenuEvent& event) {
    if (event.GetEventObject() != this) return event.Skip();
    editor_.finish();
    SetFocus();
    const bool by_mouse = event.GetPosition() != wxDefaultPosition;
    std::vector<std::string_view> items = value_menu;
    for (const std::string_view item :
         on_menu(by_mouse ? std::optional(to_scene(ScreenToClient(event.GetPosition()))) : std::nullopt))
      items.push_back(item);
    shell_.commands.pop_up(*this, items);
  });
  Bind(wxEVT_TIMER, [this](wxTimerEvent&) { scroll_at_edges(); });
}

void DrawingPage::bind_scrolling() {
  Bind(wxEVT_SIZE, [this](wxSizeEvent&) { view_changed(); });
  Bind(wxEVT_MOUSEWHEEL, [this](wxMouseEvent& event) {
    editor_.finish();
    const double notches = static_cast<double>(event.GetWheelRotation()) / event.GetWheelDelta();
    if (event.ControlDown()) return zoom_by(notches > 0 ? 1 : -1);
    const bool sideways = event.GetWheelAxis() == wxMOUSE_WHEEL_HORIZONTAL || event.ShiftDown();
    scroll_by(sideways ? Point{(event.ShiftDown() ? -60 : 60) * notches, 0} : Point{0, -70 * notches});
    view_changed();
  });
  on_scrolling(*this, [this](const wxScrollWinEvent& event) {
    const int position = scrolled_position(*this, event, 40);
    editor_.finish();
    scroll_to(event.GetOrientation(), position);
    view_changed();
  });
}

void DrawingPage::bind_keys() {
  Bind(wxEVT_KEY_DOWN, [this](wxKeyEvent& event) {
    if (event.GetEventObject() != this) return event.Skip();
    if (event.GetKeyCode() == WXK_ESCAPE && dragging()) return cancel_drag();
    if (event.GetKeyCode() == WXK_BACK) return shell_.commands.run("delete");
    event.Skip(!on_key(event));
  });
  // Characters rather than keys, so that `/` and `;` work on any keyboard layout.
  Bind(wxEVT_CHAR, [this](wxKeyEvent& event) { event.Skip(!shell_.commands.run_local_key(event)); });
}

void DrawingPage::zoom_by(int steps) {
  constexpr auto levels = std::to_array<double>({0.25, 0.35, 0.5, 0.65, 0.8, 0.9, 1, 1.1, 1.25, 1.5, 1.75, 2, 2.5, 3});
  const auto level = std::lower_bound(levels.begin(), levels.end(), zoom()) - levels.begin();
  set_zoom(steps == 0 ? 1 : levels[std::clamp<std::ptrdiff_t>(level + steps, 0, levels.size() - 1)]);
  view_changed();
  shell_.workbench.noticed.emit(Workbench::Tone::News, fmt::format("Zoom {:.0f} %", zoom() * 100));
}

void DrawingPage::scroll_at_edges() {
  constexpr double edge = 24;
  const Point size = scene_size();
  const double push = pointer_.y < edge ? pointer_.y - edge : std::max(pointer_.y - (size.y - edge), 0.0);
  if (alive() && dragging() && push != 0 && pointer_.x >= 0 && pointer_.x <= size.x && !edge_timer_.IsRunning()) {
    scroll_by({0, std::clamp(push, -60.0, 60.0)});
    on_drag(pointer_);
    edge_timer_.StartOnce(30);
  }
  view_changed();
}

void DrawingPage::carry(const std::string& item, wxPoint screen) {
  pointer_ = to_scene(ScreenToClient(screen));
  on_carry(item, pointer_);
  scroll_at_edges();
}

void DrawingPage::drop(wxPoint screen) {
  if (!GetScreenRect().Contains(screen)) return cancel_drag();
  SetFocus();
  end_drag(to_scene(ScreenToClient(screen)), false);
}

void DrawingPage::cancel_drag() {
  pressing_ = false;
  on_cancel();
  Refresh();
}

void DrawingPage::end_drag(Point point, bool control) {
  Refresh();
  shell_.commands.attempt([&] { on_release(point, control); });
}

}  // namespace stile
