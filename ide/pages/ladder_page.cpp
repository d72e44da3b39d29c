#include "ide/pages/ladder_page.hpp"

#include <algorithm>
#include <array>

#include "common/text.hpp"
#include "compiler/ladder/pins.hpp"
#include "editors/ladder/rung_live.hpp"
#include "ide/widgets/look.hpp"

namespace stile {
namespace {

constexpr double scroll_steps_per_rung = 100;
constexpr auto zoom_levels = std::to_array<double>({0.5, 0.65, 0.8, 0.9, 1, 1.1, 1.25, 1.5, 1.75, 2, 2.5, 3});

std::optional<CursorMove> cursor_move(const wxKeyEvent& event) {
  if (event.AltDown()) return std::nullopt;
  const bool control = event.ControlDown();
  switch (event.GetKeyCode()) {
  case WXK_LEFT: return CursorMove::Left;
  case WXK_RIGHT: return CursorMove::Right;
  case WXK_UP: return CursorMove::Up;
  case WXK_DOWN: return CursorMove::Down;
  case WXK_HOME: return control ? CursorMove::FirstRung : CursorMove::RungStart;
  case WXK_END: return control ? CursorMove::LastRung : CursorMove::RungEnd;
  case WXK_PAGEUP: return control ? std::nullopt : std::optional(CursorMove::PageUp);
  case WXK_PAGEDOWN: return control ? std::nullopt : std::optional(CursorMove::PageDown);
  case WXK_TAB:
    return control ? std::nullopt : std::optional(event.ShiftDown() ? CursorMove::PreviousPin : CursorMove::NextPin);
  default: return std::nullopt;
  }
}

}  // namespace

LadderPage::LadderPage(wxWindow* parent, Shell& shell, std::size_t program)
    : SceneWindow(parent, "ladder", wxVSCROLL | wxHSCROLL | wxWANTS_CHARS),
      shell_(shell),
      tool_(shell.workbench.document(), program),
      view_(tool_, screen_metrics()),
      gestures_(tool_, view_),
      editor_(this, [this](const std::string& message) { shell_.complain(message); }),
      edge_timer_(this) {
  Workbench& workbench = shell.workbench;
  connections_ = {
      tool_.selection_changed.connect([this] {
        // Scrolling under a pressed button would turn the click into a drag.
        pressing_ ? view_.scroll_by(0) : view_.reveal_selection();
        view_changed();
        shell_.selection_changed();
      }),
      workbench.checked.connect([this] { Refresh(); }),
      workbench.sampled.connect([this] { Refresh(); }),
      workbench.tested.connect([this] { Refresh(); }),
      workbench.collecting.connect([this](SampleRequest& request) {
        if (!IsShownOnScreen() || !tool_.alive()) return;
        for (const VisibleRung& rung : view_.visible()) watch().request(rung.layout.rung, request);
      }),
  };
  bind_mouse();
  bind_scrolling();
  Bind(wxEVT_KEY_DOWN, &LadderPage::on_key, this);
  // Characters rather than keys, so that `/` and `;` work on any keyboard layout.
  Bind(wxEVT_CHAR, [this](wxKeyEvent& event) { event.Skip(!shell_.commands.run_local_key(event)); });
}

Scene LadderPage::compose() {
  if (!tool_.alive()) return Scene(screen_metrics());
  const TestRun* tests = shell_.workbench.test_run();
  static const RungSet none;
  Scene scene = ladder_scene(tool_, view_, gestures_, shell_.workbench.rung_problems(), watch(),
                             tests ? tests->untested() : none);
  if (const wxRect box = editor_.unframed_box(); !box.IsEmpty()) {
    scene.box(Rect::between(to_scene(box.GetTopLeft()), to_scene(box.GetBottomRight())).inset(-4, -3), Ink::Paper,
              {Ink::Accent, 2}, 5);
  }
  return scene;
}

void LadderPage::bind_mouse() {
  Bind(wxEVT_LEFT_DOWN, [this](wxMouseEvent& event) {
    editor_.finish();
    SetFocus();
    pressing_ = true;
    gestures_.press(to_scene(event.GetPosition()), event.ShiftDown());
    if (!HasCapture()) CaptureMouse();
  });
  Bind(wxEVT_MOTION, [this](wxMouseEvent& event) {
    event.Skip();
    pointer_ = to_scene(event.GetPosition());
    if (!pressing_) {
      SetCursor(gestures_.over_branch_handle(pointer_) ? wxCursor(wxCURSOR_HAND) : wxNullCursor);
      return;
    }
    gestures_.drag(pointer_);
    scroll_at_edges();
  });
  Bind(wxEVT_LEFT_UP, [this](wxMouseEvent& event) {
    if (HasCapture()) ReleaseMouse();
    if (std::exchange(pressing_, false)) end_drag(to_scene(event.GetPosition()), event.ControlDown());
  });
  Bind(wxEVT_MOUSE_CAPTURE_LOST, [this](wxMouseCaptureLostEvent&) { cancel_drag(); });
  Bind(wxEVT_LEFT_DCLICK, [this](wxMouseEvent& event) { on_double_click(to_scene(event.GetPosition())); });
  Bind(wxEVT_CONTEXT_MENU,
       [this](wxContextMenuEvent& event) { event.GetEventObject() == this ? on_context_menu(event) : event.Skip(); });
  Bind(wxEVT_TIMER, [this](wxTimerEvent&) { scroll_at_edges(); });
}

void LadderPage::bind_scrolling() {
  Bind(wxEVT_SIZE, [this](wxSizeEvent&) {
    if (!tool_.alive()) return;
    view_.resize(scene_size());
    view_changed();
  });
  Bind(wxEVT_MOUSEWHEEL, [this](wxMouseEvent& event) {
    editor_.finish();
    const double notches = static_cast<double>(event.GetWheelRotation()) / event.GetWheelDelta();
    if (event.ControlDown()) return zoom_by(notches > 0 ? 1 : -1);
    if (event.GetWheelAxis() == wxMOUSE_WHEEL_HORIZONTAL || event.ShiftDown()) {
      view_.set_scroll_x(view_.scroll_x() + (event.ShiftDown() ? -60 : 60) * notches);
    } else {
      view_.scroll_by(-70 * notches);
    }
    view_changed();
  });
  for (const auto& type : {wxEVT_SCROLLWIN_THUMBTRACK, wxEVT_SCROLLWIN_LINEUP, wxEVT_SCROLLWIN_LINEDOWN,
                           wxEVT_SCROLLWIN_PAGEUP, wxEVT_SCROLLWIN_PAGEDOWN}) {
    Bind(type, [this](wxScrollWinEvent& event) {
      const int position = scrolled_position(*this, event, 40);
      editor_.finish();
      event.GetOrientation() == wxVERTICAL ? view_.set_position(position / scroll_steps_per_rung)
                                           : view_.set_scroll_x(position);
      view_changed();
    });
  }
}

void LadderPage::view_changed() {
  const auto steps = [](double rungs) { return static_cast<int>(std::ceil(rungs * scroll_steps_per_rung)); };
  const int range = steps(static_cast<double>(tool_.rungs().size() + 1));
  set_scrollbar(wxVERTICAL, steps(view_.position()), range - steps(view_.last_position()), range);
  view_.set_scroll_x(view_.scroll_x());
  set_scrollbar(wxHORIZONTAL, static_cast<int>(view_.scroll_x()), static_cast<int>(view_.size().x),
                static_cast<int>(view_.content_width()));
  Refresh();
}

void LadderPage::zoom_by(int steps) {
  if (steps == 0) return zoom_to(1);
  const auto level = std::lower_bound(zoom_levels.begin(), zoom_levels.end(), zoom()) - zoom_levels.begin();
  zoom_to(zoom_levels[std::clamp<std::ptrdiff_t>(level + steps, 0, zoom_levels.size() - 1)]);
}

void LadderPage::zoom_to(double zoom) {
  set_zoom(zoom);
  view_.resize(scene_size());
  view_changed();
  shell_.workbench.noticed.emit(Workbench::Tone::News, fmt::format("Zoom {:.0f} %", zoom * 100));
}

void LadderPage::scroll_at_edges() {
  constexpr double edge = 24;
  const double push = pointer_.y < edge ? pointer_.y - edge : std::max(pointer_.y - (view_.size().y - edge), 0.0);
  if (gestures_.dragging() && push != 0 && pointer_.x >= 0 && pointer_.x <= view_.size().x &&
      !edge_timer_.IsRunning()) {
    view_.scroll_by(std::clamp(push, -60.0, 60.0));
    gestures_.drag(pointer_);
    edge_timer_.StartOnce(30);
  }
  view_changed();
}

void LadderPage::carry(const std::string& item, wxPoint screen) {
  pointer_ = to_scene(ScreenToClient(screen));
  gestures_.carry(item, pointer_);
  scroll_at_edges();
}

void LadderPage::drop(wxPoint screen) {
  if (!GetScreenRect().Contains(screen)) return cancel_drag();
  SetFocus();
  end_drag(to_scene(ScreenToClient(screen)), false);
}

void LadderPage::cancel_drag() {
  pressing_ = false;
  gestures_.cancel();
  Refresh();
}

void LadderPage::end_drag(Point point, bool copy) {
  Refresh();
  shell_.commands.attempt([&] {
    if (gestures_.release(point, copy)) edit_operand(true);
  });
}

void LadderPage::on_key(wxKeyEvent& event) {
  if (event.GetEventObject() != this) return event.Skip();
  if (const std::optional<CursorMove> move = cursor_move(event))
    return move_cursor(tool_, view_, *move, event.ShiftDown());
  if (event.GetKeyCode() == WXK_ESCAPE) return cancel_drag();
  if (event.GetKeyCode() == WXK_BACK) return shell_.commands.run("delete");
  event.Skip();
}

void LadderPage::on_double_click(Point point) {
  cancel_drag();
  const VisibleRung rung = view_.rung_at(point);
  const std::vector<TextLine>& comment = rung.layout.comment;
  !comment.empty() && point.y - rung.origin.y < comment.back().rect.bottom() ? edit_comment() : edit_selection();
}

void LadderPage::on_context_menu(const wxContextMenuEvent& event) {
  editor_.finish();
  SetFocus();
  if (event.GetPosition() != wxDefaultPosition)
    gestures_.select_for_menu(to_scene(ScreenToClient(event.GetPosition())));
  std::vector<std::string_view> items = value_menu;
  items.insert(items.end(), {"", "definition", "help", "", "edit", "next-kind", "branch", "", "cut", "copy", "paste",
                             "delete", "", "rung-below", "rung-text", "comment", "disable"});
  shell_.commands.pop_up(*this, items);
}

void LadderPage::show(const Place& place) {
  if (!place.rung || *place.rung >= tool_.rungs().size()) return;
  if (!place.element) return tool_.select_rungs(*place.rung, *place.rung);
  tool_.select(*place.rung, span_of_element(tool_.rungs()[*place.rung].logic.series(), *place.element));
}

std::string LadderPage::current_variable() const {
  return tool_.current_block()
             ? watch().variable(*tool_.current_rung(), tool_.current_element_number(), tool_.selection().pin)
             : "";
}

std::string LadderPage::current_name() const {
  const Block* block = tool_.current_block();
  if (!block) return "";
  const std::size_t pin = tool_.selection().pin;
  const std::string_view operand = block->pins.empty() ? "" : match_pins(*block, *tool_.current_element()).text(pin);
  if (name_length(operand) == 0 || (block->form == Block::Form::UserFunction && pin == 0))
    return tool_.current_element()->name;
  return std::string(operand.substr(0, operand.ends_with(']') ? operand.size() : operand.find_first_of(" (+-*/<>=")));
}

}  // namespace stile
