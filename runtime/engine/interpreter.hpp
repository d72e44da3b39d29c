#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "runtime/blocks/block.hpp"
#include "runtime/image/image.hpp"

namespace stile {

inline constexpr std::uint32_t watchdog_jumps = 1'000'000;

/// Something that happened at an instruction. It holds no text, because the scan must not allocate.
struct Incident {
  enum class Cause : std::uint8_t { Watchdog, BadAccess, ZeroDivisor };

  Cause cause = Cause::Watchdog;
  std::uint32_t unit = 0;
  std::uint32_t instruction = 0;
};

/// "Main, rung 3: watchdog: ...".
std::string describe(const Incident& incident, const Image& image);

/// A value that the code left for online display, and the run of its unit in which it did so.
struct Probe {
  Bits value = 0;
  std::uint64_t run = 0;
};

struct UnitProbes {
  std::uint64_t runs = 0;
  std::vector<Probe> probes;

  /// Nothing if the latest run of the unit passed the probe by.
  std::optional<Bits> latest(std::size_t index) const {
    return runs != 0 && probes[index].run == runs ? std::optional(probes[index].value) : std::nullopt;
  }
};

/// The reference engine: the plainest statement of what bytecode means.
class Interpreter {
 public:
  /// The image must have been verified. Throws Error if it needs a block that this runtime lacks.
  Interpreter(const Image& image, Memory& memory);

  void begin_scan(Duration now);
  /// Returns the fault that stopped the unit, if any.
  std::optional<Incident> run(std::uint32_t unit);

  const UnitProbes& probes(std::uint32_t unit) const { return probes_[unit]; }
  std::uint64_t zero_divisions() const { return zero_divisions_; }
  const Incident& last_zero_division() const { return last_zero_division_; }

 private:
  Bits settle(Computed result, const Instruction& op, Incident here);

  const Image& image_;
  Memory& memory_;
  std::vector<Behaviour> natives_;
  std::vector<UnitProbes> probes_;
  std::array<Bits, register_count> registers_{};
  Duration now_ = 0;
  std::uint32_t jumps_left_ = 0;
  Computed::Status worst_ = Computed::Status::Ok;
  std::uint64_t zero_divisions_ = 0;
  Incident last_zero_division_;
};

}  // namespace stile
