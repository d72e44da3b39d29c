#include "ide/panes/status_bar.hpp"

#include "common/text.hpp"
#include "ide/widgets/look.hpp"
#include "runtime/link/status_text.hpp"

namespace stile {
namespace {

struct Chip {
  std::string text;
  Ink ink = Ink::Dim;
  Ink ground = Ink::None;
  std::string tip;
  std::string command;
  /// Keeps its neighbours still while its text changes.
  double least_width = 0;
};

Chip mode_chip(const LiveValues& live) {
  const ControllerStatus& status = live.status();
  if (live.stale()) return {"LINK LOST", Ink::Paper, Ink::Error, "The values shown are stale"};
  if (!live.online()) return {"OFFLINE", Ink::Dim, Ink::Rule, "No controller is connected", "", 52};
  if (status.fault) return {"FAULT", Ink::Paper, Ink::Error, status.fault->message, "show-fault", 52};
  if (status.halt)
    return {status.real_io ? "HALTED  \u00B7  outputs safe" : "HALTED",
            Ink::ForceText,
            Ink::Force,
            status.halt->cause + ". F5 goes on.",
            "pane-debugger",
            52};
  if (!status.mode_known)
    return {"ONLINE", Ink::Paper, Ink::Accent, "The controller does not say its mode", "status", 52};
  const Ink ground = status.mode == Mode::Run ? Ink::Power : status.mode == Mode::DoIo ? Ink::Accent : Ink::Dim;
  return {std::string(name_of(status.mode)), Ink::Paper, ground, "The controller's mode", "status", 52};
}

/// From right to left.
std::vector<Chip> chips_of(const Workbench& workbench) {
  const ControllerStatus& status = workbench.live().status();
  std::vector<Chip> chips{mode_chip(workbench.live())};
  if (workbench.target().is_recording) {
    const std::string mode = status.fault ? "FAULT" : std::string(name_of(status.mode));
    chips = {{"PAST  \u00B7  " + mode, Ink::Paper, Ink::Warning,
              status.fault ? status.fault->message : "These values are from a recording", "live"}};
  }
  if (workbench.connected() && workbench.target().is_hardware()) {
    chips.push_back({"Power flow is inferred  \u00B7  No forcing", Ink::Paper, Ink::Warning,
                     "Modbus gives only values, read after the scan. Stile cannot see which program the controller "
                     "has, or force anything.",
                     "status"});
  } else if (workbench.connected()) {
    chips.push_back(
        {"Scan " + milliseconds_text(status.mean_scan_time), Ink::Dim, Ink::None,
         fmt::format("Mean scan time. Longest {}; {}; {} missed", milliseconds_text(status.longest_scan_time),
                     count_of(status.scans, "scan"), count_of(status.overruns, "tick")),
         "status", 84});
    const Workbench::Match match = workbench.match();
    chips.push_back(match == Workbench::Match::Equal
                        ? Chip{"Equal", Ink::Power, Ink::None, "The controller has this very program"}
                    : match == Workbench::Match::Checking
                        ? Chip{"Checking"}
                        : Chip{"Not equal", Ink::Paper, Ink::Warning,
                               "The controller has another program. Click to see what differs.", "differences"});
    chips.back().least_width = 54;
    if (!status.diagnostics.empty())
      chips.push_back({count_of(status.diagnostics.size(), "diagnostic"), Ink::Warning, Ink::None,
                       join(status.diagnostics, "\n"), "status"});
    if (!status.forces.empty()) {
      std::string list;
      for (const ListedForce& force : status.forces) list += describe(force) + "\n";
      chips.push_back({count_of(status.forces.size(), "force") + (status.forcing ? "" : ", disabled"), Ink::ForceText,
                       status.forcing ? Ink::Force : Ink::Faint, list + "Shift+F9 releases them all", "pane-forces"});
    }
  }
  if (workbench.target().is_simulator() && workbench.uses_connections()) {
    const bool all = workbench.simulator_reach() == Reach::All;
    chips.push_back({all ? "Real connections" : "Real network and ports", Ink::Paper, Ink::Address,
                     all ? "The simulator drives the project's real devices"
                         : "The plant model stands in for the devices; all else is real"});
  }
  if (const Target& target = workbench.target(); !target.is_simulator() && !target.is_recording) {
    const std::string user = status.user.empty() ? "" : fmt::format("  \u00B7  {}, {}", status.user, status.role);
    chips.push_back({excerpt(target.known.name) + user, Ink::Paper, Ink::Address,
                     "Not the simulator: " + target.known.address, "status"});
  }
  const std::size_t errors = workbench.build().error_count(), warnings = workbench.build().problems.size() - errors;
  if (warnings > 0) chips.push_back({count_of(warnings, "warning"), Ink::Warning, Ink::None, "", "next-problem"});
  if (errors > 0) chips.push_back({count_of(errors, "error"), Ink::Error, Ink::None, "", "next-problem"});
  return chips;
}

}  // namespace

StatusBar::StatusBar(wxWindow* parent, Shell& shell)
    : SceneWindow(parent, "status"), shell_(shell), message_timer_(this) {
  set_ground(Ink::Panel);
  SetMinSize({-1, FromDIP(28)});
  Workbench& workbench = shell.workbench;
  connections_ = {workbench.checked.connect([this] { Refresh(); }),
                  workbench.sampled.connect([this] { Refresh(); }),
                  workbench.tested.connect([this] { Refresh(); }),
                  shell.debugging.inquiry.changed.connect([this] { Refresh(); }),
                  shell.debugging.travel.changed.connect([this] { Refresh(); }),
                  workbench.noticed.connect([this](Workbench::Tone tone, const std::string& message) {
                    tone_ = tone;
                    message_ = tr(message);
                    message_timer_.StartOnce(tone == Workbench::Tone::Trouble ? 15'000 : 8'000);
                    Refresh();
                  })};
  Bind(wxEVT_TIMER, [this](wxTimerEvent&) {
    message_.clear();
    Refresh();
  });
  wait_timer_.Bind(wxEVT_TIMER, [this](wxTimerEvent&) {
    const std::int64_t seconds = shell_.workbench.target().seconds_waited();
    if (std::exchange(seconds_waited_, seconds) != seconds) Refresh();
  });
  wait_timer_.Start(250);
  Bind(wxEVT_LEFT_DOWN, [this](wxMouseEvent& event) {
    for (const Button& button : buttons_) {
      if (button.rect.contains(to_scene(event.GetPosition()))) return shell_.commands.run(std::string(button.command));
    }
  });
}

Scene StatusBar::compose() {
  Scene scene(screen_metrics());
  const Point size = scene_size();
  scene.line({0, 0}, {size.x, 0}, {Ink::Rule});
  buttons_.clear();
  double right = size.x - 8;
  std::vector<Chip> chips = chips_of(shell_.workbench);
  if (seconds_waited_ > 0) {
    chips.push_back({fmt::format("Waiting for the controller, {} s. Click to cancel", seconds_waited_), Ink::Paper,
                     Ink::Warning, "The values shown are stale", "cancel"});
  } else if (shell_.commands.named("cancel").enabled()) {
    chips.push_back({"Working. Click to cancel", Ink::Paper, Ink::Accent, "Shift+Esc", "cancel"});
  }
  for (Chip& chip : chips) {
    if (!chip.tip.starts_with("Not the simulator")) chip.text = tr(chip.text);
    const double width = std::max(scene.metrics().width(chip.text, Font::SmallStrong), chip.least_width) + 16;
    const Rect rect{right - width, 5, width, size.y - 9};
    scene.box(rect, chip.ground, {}, 4);
    scene.text(chip.text, rect, Font::SmallStrong, chip.ink, Align::Centre);
    if (!chip.tip.empty()) scene.tip(rect, tr(chip.tip));
    if (!chip.command.empty()) buttons_.push_back({rect, chip.command});
    right -= width + 6;
  }
  const bool trouble = tone_ == Workbench::Tone::Trouble && !message_.empty();
  const Rect line{trouble ? 34.0 : 12.0, 1, right - 44, size.y - 1};
  if (trouble) {
    scene.box({0, 1, right, size.y - 1}, Ink::ErrorWash);
    add_icon("warning", Ink::Error, {10, 5});
  }
  scene.text(message_, line, Font::Body, trouble ? Ink::Error : Ink::Dim);
  return scene;
}

}  // namespace stile
