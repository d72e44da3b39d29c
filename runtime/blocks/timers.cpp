#include <algorithm>
#include <cstddef>
#include <utility>

#include "runtime/blocks/catalogue.hpp"

namespace stile {
namespace {

struct Timer {
  Duration pt;
  Duration et;
  Duration last_run;
  std::uint8_t in;
  std::uint8_t q;
  std::uint8_t was_in;

  /// Adds the time since the last run, or starts from zero. True when the preset is reached.
  bool advance(bool running, Duration now) {
    const Wide elapsed = running ? Wide{et} + std::max<Wide>(Wide{now} - last_run, 0) : 0;
    const Duration preset = std::max<Duration>(pt, 0);
    last_run = now;
    et = static_cast<Duration>(std::min<Wide>(elapsed, preset));
    return elapsed >= preset;
  }
};

void on_delay(Timer& timer, Duration now) {
  if (!timer.in) {
    timer.q = false;
    timer.et = 0;
  } else if (!timer.q || !timer.was_in) {
    timer.q = timer.advance(timer.was_in, now);
  }
}

void off_delay(Timer& timer, Duration now) {
  if (timer.in) {
    timer.q = true;
    timer.et = 0;
  } else if (timer.q) {
    timer.q = !timer.advance(!timer.was_in, now);
  }
}

void pulse(Timer& timer, Duration now) {
  if (timer.q || (timer.in && !timer.was_in)) timer.q = !timer.advance(timer.q, now);
  if (!timer.q && !timer.in) timer.et = 0;
}

using Rule = void (*)(Timer&, Duration);

template <Rule Step>
void run(Timer& timer, const Call& call) {
  Step(timer, call.now);
  timer.was_in = timer.in;
}

template <Rule Step>
Block timer(std::string name, std::string title, std::string help) {
  using Need = Pin::Need;
  return {.name = std::move(name),
          .title = std::move(title),
          .help = std::move(help),
          .form = Block::Form::Instance,
          .pins = {state_pin(),
                   member("PT", Role::Input, Scalar::Time, offsetof(Timer, pt), Need::Expected,
                          "Preset time, read every scan"),
                   member("ET", Role::Output, Scalar::Time, offsetof(Timer, et), Need::Optional, "Elapsed time"),
                   member("IN", Role::Input, Scalar::Bool, offsetof(Timer, in), Need::Power, "Starts the timer"),
                   member("Q", Role::Output, Scalar::Bool, offsetof(Timer, q), Need::Power, "The timer's output")},
          .behaviour = run_instance<Timer, run<Step>>,
          .state_size = sizeof(Timer)};
}

}  // namespace

std::vector<Block> timer_blocks() {
  return {
      timer<on_delay>("TON", "On delay",
                      "Q turns on once IN has been on for PT, and off with IN. ET is 0 in the scan that starts it and "
                      "holds at PT."),
      timer<off_delay>("TOF", "Off delay", "Q turns on with IN, and off once IN has been off for PT."),
      timer<pulse>("TP", "Pulse", "Q is on for PT from a rising edge of IN. Edges during the pulse are ignored."),
  };
}

}  // namespace stile
