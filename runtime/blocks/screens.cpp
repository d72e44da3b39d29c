#include "runtime/blocks/alarm.hpp"
#include "runtime/blocks/catalogue.hpp"
#include "runtime/memory/system.hpp"

namespace stile {
namespace {

/// Takes its state, whether to raise it, whether it may clear, the delay and the group's bit.
void step_alarm(AlarmState& alarm, const Call& call) {
  const auto now = static_cast<Duration>(to_bits(call.calendar) + call.memory.load(call.map.clock_offset()));
  const bool raising = call.argument(1) != 0;
  if (raising && (!alarm.pending || alarm.pending_since > call.now)) alarm.pending_since = call.now;
  alarm.pending = raising;
  if (!alarm.active && raising && Wide{call.now} - alarm.pending_since >= call.count(3)) {
    alarm.active = true;
    alarm.raised = now;
    ++alarm.count;
  } else if (alarm.active && !raising && call.argument(2) != 0) {
    alarm.active = false;
    alarm.cleared = now;
  }
  const bool was_shelved = std::exchange(alarm.shelved, now < alarm.shelved_until) != 0;
  // One that is still active when it comes back must be seen again.
  if (was_shelved && !alarm.shelved && alarm.active) alarm.acknowledged = alarm.count - 1;
  if (alarm.shelved) alarm.acknowledged = alarm.count;
  alarm.unacknowledged = alarm.acknowledged != alarm.count;
  for (const SystemWord word : {SystemWord::UnacknowledgedAlarms, SystemWord::ActiveAlarms}) {
    const Location groups = call.map.item(Area::SR, static_cast<std::uint32_t>(word));
    if (!alarm.shelved && (word == SystemWord::ActiveAlarms ? alarm.active : alarm.unacknowledged))
      call.memory.store(groups, call.memory.load(groups) | call.argument(4));
  }
}

Block screen_coil(std::string name, Block::Sense sense, std::string title, std::string help) {
  return {.name = std::move(name),
          .title = std::move(title),
          .help = std::move(help),
          .form = Block::Form::ScreenCoil,
          .pins = {{"screen", Role::Input, Pin::Takes::Fixed, "BOOL", "The screen's bit, such as %D3 for screen 3"}},
          .sense = sense};
}

}  // namespace

std::vector<Block> screen_blocks() {
  return {screen_coil(
              "FORCE_SCREEN", Block::Sense::Falling, "Force a screen",
              "Holds the screen in %SR2, over the operator's, while it has power. The last one in the program wins."),
          screen_coil("SWITCH_SCREEN", Block::Sense::Rising, "Switch to a screen",
                      "Puts the screen into %SR1 once, when power arrives. The operator may then leave it."),
          {.name = "#alarm", .behaviour = run_instance<AlarmState, step_alarm>}};
}

}  // namespace stile
