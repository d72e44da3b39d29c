#pragma once

#include "runtime/debug/predicate.hpp"
#include "runtime/link/debugging.hpp"

namespace stile {

/// Throws Error for a name that is not a BOOL or a number.
std::vector<Location> trace_locations(const std::vector<std::string>& names, const Variables& variables);
/// One with no samples yet.
Trace empty_trace(const std::vector<std::string>& names, const std::vector<Location>& locations);

/// Samples values after every scan, in a ring. Only making, aiming and preparing allocate.
class Oscilloscope {
 public:
  /// Where its values are in one program.
  struct Aim {
    std::vector<Location> locations;
    Predicate trigger;
  };

  /// Throws Error.
  Oscilloscope(ScopeSettings settings, const Variables& variables);

  /// Nothing if it cannot go on in that program.
  std::optional<Aim> aim_at(const Variables& variables) const;
  /// With room for `read`.
  ScopePiece blank_piece() const;

  // For the scan thread.
  /// Comes before the first sample. A trigger that holds in this memory must fall before it can fire.
  void arm(const Memory& memory) { held_ = aim_.trigger.holds(memory); }
  void take_aim(std::optional<Aim>& aim);
  void sample(const Memory& memory, std::uint64_t scan, Duration clock);
  /// False if a new program ended it.
  bool read(std::uint64_t from, ScopePiece& piece) const;

 private:
  const ScopeSettings settings_;
  Aim aim_;
  Trace ring_;
  std::uint64_t taken_ = 0;
  std::uint64_t start_ = 0;
  std::uint64_t end_ = UINT64_MAX;
  bool held_ = false;
  bool lost_ = false;
};

}  // namespace stile
