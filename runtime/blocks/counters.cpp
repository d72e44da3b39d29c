#include <cstddef>
#include <limits>

#include "runtime/blocks/catalogue.hpp"

namespace stile {
namespace {

using Need = Pin::Need;

struct Counter {
  std::int16_t pv;
  std::int16_t cv;
  std::uint8_t cu;
  std::uint8_t cd;
  std::uint8_t r;
  std::uint8_t ld;
  std::uint8_t qu;
  std::uint8_t qd;
  std::uint8_t was_cu;
  std::uint8_t was_cd;
};

// One rule serves every counter: each exposes only some of the pins.
void count(Counter& counter, const Call& /*call*/) {
  using Limits = std::numeric_limits<decltype(counter.cv)>;
  const bool up = counter.cu && !counter.was_cu, down = counter.cd && !counter.was_cd;
  if (counter.r) {
    counter.cv = 0;
  } else if (counter.ld) {
    counter.cv = counter.pv;
  } else if (up && !down && counter.cv < Limits::max()) {
    ++counter.cv;
  } else if (down && !up && counter.cv > Limits::min()) {
    --counter.cv;
  }
  counter.was_cu = counter.cu;
  counter.was_cd = counter.cd;
  counter.qu = counter.cv >= counter.pv;
  counter.qd = counter.cv <= 0;
}

Pin flag(std::string name, Role role, std::size_t offset, Need need, std::string help) {
  return member(std::move(name), role, Scalar::Bool, offset, need, std::move(help));
}

}  // namespace

std::vector<Block> counter_blocks() {
  const Pin preset = member("PV", Role::Input, Scalar::Int, offsetof(Counter, pv), Need::Expected, "Preset value");
  const Pin value = member("CV", Role::Output, Scalar::Int, offsetof(Counter, cv), Need::Optional, "The count");
  return {
      {.name = "CTU",
       .title = "Count up",
       .help = "Counts rising edges of CU, on past PV to the limit of its type. Q is on while CV is at least PV.",
       .form = Block::Form::Instance,
       .pins = {state_pin(), preset, flag("R", Role::Input, offsetof(Counter, r), Need::Optional, "Resets CV to 0"),
                value, flag("CU", Role::Input, offsetof(Counter, cu), Need::Power, "Counts up on a rising edge"),
                flag("Q", Role::Output, offsetof(Counter, qu), Need::Power, "CV is at least PV")},
       .behaviour = run_instance<Counter, count>,
       .state_size = sizeof(Counter)},
      {.name = "CTD",
       .title = "Count down",
       .help = "Counts down on rising edges of CD, on past 0 to the limit of its type. Q is on while CV is 0 or less.",
       .form = Block::Form::Instance,
       .pins = {state_pin(), preset, flag("LD", Role::Input, offsetof(Counter, ld), Need::Optional, "Loads PV into CV"),
                value, flag("CD", Role::Input, offsetof(Counter, cd), Need::Power, "Counts down on a rising edge"),
                flag("Q", Role::Output, offsetof(Counter, qd), Need::Power, "CV is 0 or less")},
       .behaviour = run_instance<Counter, count>,
       .state_size = sizeof(Counter)},
  };
}

}  // namespace stile
