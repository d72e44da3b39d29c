#include "runtime/engine/interpreter.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "runtime/blocks/catalogue.hpp"

namespace stile {
namespace {

using Cause = Incident::Cause;

Location location_of(const Instruction& op, Bits base) {
  Location at = op.location();
  if (op.indirect)
    at.offset = base < max_memory_bytes ? at.offset + static_cast<std::uint32_t>(base) : max_memory_bytes;
  return at;
}

std::string cause_text(const Incident& incident) {
  switch (incident.cause) {
  case Cause::Watchdog: return fmt::format("watchdog: the scan looped more than {} times", watchdog_jumps);
  case Cause::BadAccess: return "the program reached outside its memory";
  case Cause::ZeroDivisor: return "division by zero gave 0";
  }
  return "";
}

}  // namespace

std::string describe(const Incident& incident, const Image& image) {
  const Unit& unit = image.units[incident.unit];
  return fmt::format("{}, {} {}: {}", unit.name, unit.counts, unit.source_number(incident.instruction),
                     cause_text(incident));
}

Interpreter::Interpreter(const Image& image, Memory& memory) : image_(image), memory_(memory) {
  for (const std::string& name : image.natives) {
    const Block* block = find_block(name);
    if (!block || !block->behaviour) fail("the program uses the block '{}', which this runtime lacks", excerpt(name));
    natives_.push_back(block->behaviour);
  }
  for (const Unit& unit : image.units) probes_.push_back({0, std::vector<Probe>(unit.probe_count)});
}

void Interpreter::begin_scan(Duration now) {
  now_ = now;
  jumps_left_ = watchdog_jumps;
  memory_.take_violation();
}

Bits Interpreter::settle(Computed result, const Instruction& op, Incident here) {
  if (op.checked) {
    worst_ = std::max(worst_, result.status);
  } else if (result.status == Computed::Status::ZeroDivisor) {
    ++zero_divisions_;
    last_zero_division_ = here;
  }
  return result.value;
}

std::optional<Incident> Interpreter::run(std::uint32_t unit) {
  const Instruction* const code = image_.units[unit].code.data();
  UnitProbes& watch = probes_[unit];
  ++watch.runs;
  auto& r = registers_;
  for (std::uint32_t at = 0, next = 1;; at = next++) {
    const Instruction& op = code[at];
    const auto here = [&](Cause cause) { return Incident{cause, unit, at}; };
    const auto outcome = [&](Computed result) { return settle(result, op, here(Cause::ZeroDivisor)); };
    switch (op.opcode) {
    case Opcode::Constant: r[op.a] = static_cast<Bits>(op.immediate); break;
    case Opcode::Move: r[op.a] = r[op.b]; break;
    case Opcode::Load: r[op.a] = memory_.load(location_of(op, r[op.b])); break;
    case Opcode::Store: memory_.store(location_of(op, r[op.b]), r[op.a]); break;
    case Opcode::Compute:
      r[op.a] = outcome(compute(static_cast<Operation>(op.detail), op.type, r[op.b], r[op.c]));
      break;
    case Opcode::Convert: r[op.a] = outcome(convert(static_cast<Scalar>(op.detail), op.type, r[op.b])); break;
    case Opcode::Native: r[op.a] = outcome(natives_[op.immediate]({memory_, {&r[op.b], op.c}, op.type, now_})); break;
    case Opcode::BeginCheck: worst_ = Computed::Status::Ok; break;
    case Opcode::ReadCheck:
      r[op.a] = worst_ == Computed::Status::Ok;
      r[op.b] = worst_ <= Computed::Status::NoPower;
      break;
    case Opcode::Jump:
    case Opcode::JumpIf:
    case Opcode::JumpUnless:
      if (op.opcode != Opcode::Jump && (r[op.a] != 0) != (op.opcode == Opcode::JumpIf)) break;
      next = static_cast<std::uint32_t>(op.immediate);
      if (next <= at && jumps_left_-- == 0) return here(Cause::Watchdog);
      break;
    case Opcode::Probe: watch.probes[op.immediate] = {r[op.a], watch.runs}; break;
    case Opcode::Flow: watch.probes[op.immediate] = {r[op.a] | r[op.b] << 1, watch.runs}; break;
    case Opcode::End: return std::nullopt;
    }
    if (memory_.violated()) return here(Cause::BadAccess);
  }
}

}  // namespace stile
