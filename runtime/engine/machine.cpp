#include "runtime/engine/machine.hpp"

#include <algorithm>
#include <utility>

#include "common/installation.hpp"
#include "runtime/engine/state.hpp"

namespace stile {
namespace {

std::vector<ByteRange> volatile_ranges(const Image& image) {
  std::vector<ByteRange> ranges;
  for (const StateSlot& slot : retained_layout(image)) ranges.push_back({slot.location.offset, slot.size});
  std::sort(ranges.begin(), ranges.end(), [](ByteRange a, ByteRange b) { return a.offset < b.offset; });
  ranges.push_back({image.memory_size(), 0});
  std::vector<ByteRange> gaps;
  std::uint32_t from = 0;
  for (const ByteRange range : ranges) {
    if (range.offset > from) gaps.push_back({from, range.offset - from});
    from = std::max(from, range.offset + range.size);
  }
  return gaps;
}

}  // namespace

Machine::Machine(std::shared_ptr<const Image> image)
    : image_(std::move(image)),
      memory_(image_->memory_size()),
      terminals_(image_->map.outputs_end()),
      engine_(*image_, memory_),
      volatile_ranges_(volatile_ranges(*image_)),
      task_slots_(image_->tasks.size()) {
  // An input with an initial value starts out that way, like a stop button that is wired closed.
  terminals_.write(0, std::span(image_->initial).first(image_->map.inputs_end()));
  cold_restart();
}

void Machine::initialise(ByteRange range) {
  memory_.write(range.offset, std::span(image_->initial).subspan(range.offset, range.size));
}

void Machine::cold_restart() {
  const Bits clock_offset = memory_.load(image_->map.clock_offset());
  initialise({0, memory_.size()});
  memory_.store(image_->map.clock_offset(), clock_offset);
  first_scan_ = true;
  pausing_ = resumed_ = false;
  if (mode_ != Mode::Run) make_outputs_safe();
}

void Machine::set_mode(Mode mode) {
  if (mode == mode_) return;
  const Mode previous = std::exchange(mode_, mode);
  set(SystemWord::Mode, static_cast<Bits>(mode));
  if (mode == Mode::Idle) {
    first_scan_ = true;
    pausing_ = resumed_ = false;
    make_outputs_safe();
    return;
  }
  fault_.reset();
  if (mode == Mode::DoIo) {
    pausing_ = previous == Mode::Run && !first_scan_;
  } else if (first_scan_) {
    for (const ByteRange range : volatile_ranges_) initialise(range);
  } else {
    resumed_ = !std::exchange(pausing_, false);
  }
}

void Machine::make_outputs_safe() {
  const std::uint32_t first = image_->map.inputs_end(), end = image_->map.outputs_end();
  terminals_.clear(first, end - first);
  for (const ByteRange range : volatile_ranges_) {
    const std::uint32_t from = std::max(first, range.offset), to = std::min(end, range.offset + range.size);
    if (from < to) memory_.clear(from, to - from);
  }
}

void Machine::scan(const ScanClock& clock) {
  const std::uint32_t inputs_end = image_->map.inputs_end(), outputs_end = image_->map.outputs_end();
  if (mode_ != Mode::Idle) memory_.write(0, terminals_.view(0, inputs_end));
  publish_system_state(clock);
  if (runs_logic()) run_tasks(clock);
  if (mode_ != Mode::Idle) terminals_.write(inputs_end, memory_.view(inputs_end, outputs_end - inputs_end));
}

bool Machine::run_units(const std::vector<std::uint32_t>& units) {
  for (const std::uint32_t unit : units) {
    fault_ = engine_.run(unit);
    if (!fault_) continue;
    set_mode(Mode::Idle);
    return false;
  }
  return true;
}

void Machine::run_tasks(const ScanClock& clock) {
  const std::vector<Task>& tasks = image_->tasks;
  engine_.begin_scan(clock.now, clock.calendar, clock.time_limit);
  if (first_scan_ && !run_units(image_->startup_units)) return;
  for (std::size_t index = 0; index < tasks.size(); ++index) {
    const std::int64_t slot = clock.now / tasks[index].interval;
    const bool due = std::exchange(task_slots_[index], slot) != slot;
    // Every task sees the scans that the system bits announce.
    if (!due && tasks.size() > 1 && !first_scan_ && !pausing_ && !resumed_) continue;
    if (!run_units(tasks[index].units)) return;
  }
  first_scan_ = pausing_ = resumed_ = false;
}

void Machine::publish_system_state(const ScanClock& clock) {
  const auto next = [](SystemWord word, int steps) { return static_cast<SystemWord>(static_cast<int>(word) + steps); };
  const auto wave = [&](Duration period) { return clock.now % period >= period / 2; };
  set(SystemBit::FirstScan, first_scan_ && mode_ == Mode::Run);
  set(SystemBit::NetOk, false);
  set(SystemBit::Every10ms, wave(10 * millisecond));
  set(SystemBit::Every100ms, wave(100 * millisecond));
  set(SystemBit::EverySecond, wave(second));
  set(SystemBit::IoOk, true);
  set(SystemBit::AlwaysOn, true);
  set(SystemBit::AlwaysOff, false);
  set(SystemBit::PausingScan, pausing_);
  set(SystemBit::ResumedScan, resumed_);
  set(SystemBit::Forced, memory_.any_forced());
  set(SystemBit::ForcingEnabled, true);
  set(SystemWord::Mode, static_cast<Bits>(mode_));
  set(SystemWord::MeanScanTime, std::min<Duration>(clock.mean_scan_time / (millisecond / 10), INT16_MAX));
  set(SystemWord::ProgramSize, image_->logic_size);
  set(next(SystemWord::ProgramSize, 1), image_->logic_size >> 16);
  set(SystemWord::ProgramChecksum, image_->logic_checksum);
  set(SystemWord::Model, image_->model_number);
  set(SystemWord::FirmwareVersion, version_number());
  const CalendarTime time =
      to_calendar(static_cast<Duration>(static_cast<Bits>(clock.calendar) + memory_.load(image_->map.clock_offset())));
  int field = 0;
  for (const int value : {time.second, time.minute, time.hour, time.day, time.month, time.year, time.weekday + 1}) {
    set(next(SystemWord::Second, field++), value);
  }
}

void Machine::set(SystemBit bit, bool value) {
  memory_.store(image_->map.item(Area::S, static_cast<std::uint32_t>(bit)), value);
}

void Machine::set(SystemWord word, Bits value) {
  memory_.store(image_->map.item(Area::SR, static_cast<std::uint32_t>(word)), value);
}

void Machine::write(const Value& value) {
  if (value.location.offset < image_->map.inputs_end()) value.store_in(terminals_);
  value.store_in(memory_);
}

void Machine::set_forces(std::span<const Force> forces) {
  memory_.release_forces();
  for (const Force& force : forces) memory_.force(force.location, force.value);
  if (mode_ == Mode::Idle) make_outputs_safe();
}

}  // namespace stile
