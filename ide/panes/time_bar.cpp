#include "ide/panes/time_bar.hpp"

#include <cmath>

#include "common/error.hpp"
#include "ide/widgets/look.hpp"

namespace stile {

TimeBar::TimeBar(wxWindow* parent, Shell& shell) : SceneWindow(parent, "time"), shell_(shell) {
  set_ground(Ink::WarningWash);
  SetMinSize({-1, FromDIP(38)});
  Hide();
  for (Signal<>* news : {&shell.debugging.travel.changed, &shell.debugging.inquiry.changed}) {
    connections_.push_back(news->connect([this] {
      if (Show(shell_.debugging.travel.recording() != nullptr)) GetParent()->Layout();
      Refresh();
    }));
  }
  for (const auto& type : {wxEVT_LEFT_DOWN, wxEVT_LEFT_DCLICK}) {
    Bind(type, [this](wxMouseEvent& event) {
      const Point at = to_scene(event.GetPosition());
      for (const auto& [rect, command] : buttons_) {
        if (rect.contains(at)) return shell_.commands.run(std::string(command));
      }
      if (!track_.inset(-10, -16).contains(at) || HasCapture()) return;
      CaptureMouse();
      drag_to(at.x);
    });
  }
  Bind(wxEVT_MOTION, [this](wxMouseEvent& event) {
    event.Skip();
    if (HasCapture()) drag_to(to_scene(event.GetPosition()).x);
  });
  Bind(wxEVT_LEFT_UP, [this](wxMouseEvent&) {
    if (HasCapture()) ReleaseMouse();
  });
  Bind(wxEVT_MOUSE_CAPTURE_LOST, [](wxMouseCaptureLostEvent&) {});
  Bind(wxEVT_MOUSEWHEEL,
       [this](wxMouseEvent& event) { shell_.commands.run(event.GetWheelRotation() > 0 ? "scan-back" : "step-scan"); });
}

void TimeBar::drag_to(double x) {
  TimeTravel& travel = shell_.debugging.travel;
  if (!travel.recording()) return;
  const std::uint64_t first = travel.recording()->first(), last = travel.recording()->last();
  const double share = std::clamp((x - track_.x) / track_.width, 0.0, 1.0);
  travel.go_to({first + static_cast<std::uint64_t>(std::round(share * static_cast<double>(last - first)))});
}

void TimeBar::paint_track(Scene& scene, const Recording& recording) {
  const auto x_of = [&](std::uint64_t scan) {
    const auto length = static_cast<double>(std::max<std::uint64_t>(recording.last() - recording.first(), 1));
    return track_.x + track_.width * static_cast<double>(scan - recording.first()) / length;
  };
  const auto tick = [&](std::uint64_t scan, Ink ink, const std::string& text) {
    const Rect rect{x_of(scan) - 1.5, track_.y - 9, 3, 22};
    scene.box(rect, ink, {}, 1);
    scene.tip(rect.inset(-3, 0), recording.time_text(scan) + "  " + tr(text));
  };
  const double here = x_of(shell_.debugging.travel.instant().scan);
  scene.box(track_, Ink::Faint, {}, 2);
  scene.box({track_.x, track_.y, here - track_.x, track_.height}, Ink::Warning, {}, 2);
  for (std::uint64_t scan = recording.program_start(recording.last()); scan > recording.first();
       scan = recording.program_start(scan - 1))
    tick(scan, Ink::Address, "Another program took over");
  if (!recording.data().cause.empty()) tick(recording.focus().scan, Ink::Error, recording.data().cause);
  const Inquiry& inquiry = shell_.debugging.inquiry;
  for (const Inquiry::Finding& finding : inquiry.findings()) {
    if (finding.scan && inquiry.recording().get() == &recording) tick(*finding.scan, Ink::Accent, finding.text);
  }
  scene.box(Rect::around({here, track_.centre().y}, 7), Ink::Paper, {Ink::Warning, 2}, 7);
  scene.text(recording.time_text(recording.first()).substr(0, 8), {track_.x - 66, 0, 56, scene_size().y}, Font::Small,
             Ink::Dim, Align::Right);
  scene.text(recording.time_text(recording.last()).substr(0, 8), {track_.right() + 12, 0, 56, scene_size().y},
             Font::Small, Ink::Dim);
}

Scene TimeBar::compose() {
  Scene scene(screen_metrics());
  const TimeTravel& travel = shell_.debugging.travel;
  buttons_.clear();
  if (!travel.recording()) return scene;
  const Point size = scene_size();
  scene.line({0, size.y - 0.5}, {size.x, size.y - 0.5}, {Ink::Warning});
  add_icon("past", Ink::Warning, {10, 10});
  scene.text(travel.recording()->time_text(travel.instant().scan), {36, 0, 92, size.y}, Font::Strong, Ink::Text);
  scene.text(tr(travel.is_busy() ? "searching..." : fmt::format("scan {}", travel.instant().scan)),
             {130, 1, 96, size.y - 1}, Font::Small, Ink::Dim);
  scene.tip({0, 0, 220, size.y}, travel.recording()->name);
  double x = 226;
  for (const char* name : {"previous-change", "scan-back", "step-scan", "next-change"}) {
    const Command& command = shell_.commands.named(name);
    const Rect rect{x, 5, 28, 28};
    add_icon(command.icon, command.enabled() ? Ink::Line : Ink::Faint, {x + 5, 10});
    scene.tip(rect, plain_label(command.label) + " (" + command.key + ")");
    buttons_.emplace_back(rect, name);
    x += rect.width;
  }
  const Rect live{size.x - 108, 7, 98, 24};
  scene.box(live, Ink::Power, {}, 5);
  scene.text(tr("Back to live"), live, Font::Strong, Ink::Paper, Align::Centre);
  buttons_.emplace_back(live, "live");
  track_ = {x + 74, size.y / 2 - 2, std::max(live.x - x - 152, 20.0), 4};
  paint_track(scene, *travel.recording());
  return scene;
}

}  // namespace stile
