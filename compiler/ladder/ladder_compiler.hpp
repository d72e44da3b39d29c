#pragma once

#include "compiler/probe_map.hpp"
#include "compiler/unit_context.hpp"

namespace stile {

/// The reporter's place must already name the program.
ProgramProbes compile_ladder(const Program& program, UnitContext& unit);

/// Rungs that jump only among themselves.
struct RungRun {
  std::uint32_t first = 0;
  std::uint32_t end = 0;
  /// What the unit's marks count before its first rung.
  std::uint32_t marks_before = 0;
  /// The rung whose power is stored in `result`, if any.
  std::optional<std::uint32_t> result_rung;
  Expr result;
};

/// `probes` has a place for each rung of the program.
void compile_rungs(const Program& program, const RungRun& run, UnitContext& unit, std::vector<RungProbes>& probes);

}  // namespace stile
