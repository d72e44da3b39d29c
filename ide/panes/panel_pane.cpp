#include "ide/panes/panel_pane.hpp"

#include <map>

#include "ide/widgets/look.hpp"
#include "runtime/screens/colours.hpp"

namespace stile {
namespace {

using Kind = PanelEvent::Kind;

/// As a browser names it; empty for a key that types a character.
std::string key_name(int code) {
  static const std::map<int, std::string> names{
      {WXK_LEFT, "ArrowLeft"}, {WXK_RIGHT, "ArrowRight"}, {WXK_UP, "ArrowUp"},         {WXK_DOWN, "ArrowDown"},
      {WXK_RETURN, "Enter"},   {WXK_ESCAPE, "Escape"},    {WXK_NUMPAD_ENTER, "Enter"}, {WXK_BACK, "Backspace"},
      {WXK_DELETE, "Delete"},  {WXK_PAGEUP, "PageUp"},    {WXK_PAGEDOWN, "PageDown"}};
  if (code >= WXK_F1 && code <= WXK_F16) return "F" + std::to_string(code - WXK_F1 + 1);
  return names.contains(code) ? names.at(code) : "";
}

Shape greyed(Shape shape) {
  const auto grey = [](Ink& ink) {
    if (ink != Ink::None) ink = rgb_ink(0x010101U * static_cast<std::uint32_t>(150 + 70 * hue::lightness(ink)));
  };
  std::visit(
      [&]<typename Each>(Each& each) {
        if constexpr (std::is_same_v<Each, Picture>) {
          each.mono = true;
        } else if constexpr (std::is_same_v<Each, Text>) {
          grey(each.ink);
        } else {
          grey(each.fill);
          grey(each.stroke.ink);
        }
      },
      shape);
  return shape;
}

}  // namespace

PanelPane::PanelPane(wxWindow* parent, const wxString& name, PanelFeed& feed)
    : SceneWindow(parent, name, wxWANTS_CHARS), feed_(feed), connection_(feed.changed.connect([this] { Refresh(); })) {
  set_ground(Ink::Panel);
  Bind(wxEVT_TIMER, [this](wxTimerEvent&) {
    if (!IsShownOnScreen()) return;
    feed_.poll();
    if (const bool live = feed_.is_live(); std::exchange(was_live_, live) != live) Refresh();
    if (was_live_ && !wanted_screen_.empty())
      feed_.send({.kind = Kind::Show, .key = std::exchange(wanted_screen_, "")});
  });
  timer_.Start(50);
  bind_mouse();
  bind_keys();
}

void PanelPane::let_go() {
  keys_down_.clear();
  feed_.send({Kind::Cancel});
}

void PanelPane::bind_mouse() {
  const auto send = [this](Kind kind, const wxMouseEvent& event) {
    const Point at = to_scene(event.GetPosition()) - corner_;
    feed_.send({kind, at.x / fit_, at.y / fit_});
  };
  for (const auto& type : {wxEVT_LEFT_DOWN, wxEVT_LEFT_DCLICK}) {
    Bind(type, [this, send](wxMouseEvent& event) {
      SetFocus();
      if (HasCapture()) return;
      CaptureMouse();
      send(Kind::Down, event);
    });
  }
  Bind(wxEVT_MOTION, [this, send](wxMouseEvent& event) {
    if (HasCapture()) send(Kind::Move, event);
  });
  Bind(wxEVT_LEFT_UP, [this, send](wxMouseEvent& event) {
    if (HasCapture()) ReleaseMouse();
    send(Kind::Up, event);
  });
  Bind(wxEVT_MOUSE_CAPTURE_LOST, [this](wxMouseCaptureLostEvent&) { let_go(); });
}

void PanelPane::bind_keys() {
  Bind(wxEVT_KILL_FOCUS, [this](wxFocusEvent& event) {
    let_go();
    event.Skip();
  });
  Bind(wxEVT_CHAR_HOOK, [this](wxKeyEvent& event) {
    const std::string key = key_name(event.GetKeyCode());
    if (key.empty() || event.HasAnyModifiers() || !feed_.is_live()) return event.Skip();
    const bool repeats = key.starts_with("Arrow") || key == "Backspace";
    if (keys_down_.insert(key).second || repeats) feed_.send({.kind = Kind::KeyDown, .key = key});
  });
  Bind(wxEVT_KEY_UP, [this](wxKeyEvent& event) {
    const std::string key = key_name(event.GetKeyCode());
    if (keys_down_.erase(key) > 0) feed_.send({.kind = Kind::KeyUp, .key = key});
  });
  Bind(wxEVT_CHAR, [this](wxKeyEvent& event) {
    if (event.GetUnicodeKey() < WXK_SPACE || event.HasModifiers()) return event.Skip();
    feed_.send({.kind = Kind::KeyDown, .key = utf8(wxString(event.GetUnicodeKey()))});
  });
}

Scene PanelPane::compose() {
  Scene scene(screen_metrics()), panel = feed_.scene();
  const Point room = scene_size();
  const bool live = feed_.is_live();
  if (panel.size.x <= 0 || panel.size.y <= 0) {
    scene.text(tr("The panel shows here while a controller runs."), {8, 0, room.x - 16, 60}, Font::Body, Ink::Dim,
               Align::Centre);
    return scene;
  }
  fit_ = std::max(std::min(room.x / panel.size.x, room.y / panel.size.y), 0.01);
  corner_ = {std::round((room.x - fit_ * panel.size.x) / 2), std::round((room.y - fit_ * panel.size.y) / 2)};
  Scene shown(estimated_metrics());
  for (const Shape& shape : panel.shapes()) shown.add(live ? shape : greyed(shape));
  scene.origin = corner_;
  scene.insert(shown, fit_);
  scene.origin = {};
  if (live) return scene;
  scene.box({0, 0, room.x, 28}, hue::red);
  scene.text(tr("No link. These values are not live."), {8, 0, room.x - 16, 28}, Font::Strong, hue::white,
             Align::Centre);
  return scene;
}

}  // namespace stile
