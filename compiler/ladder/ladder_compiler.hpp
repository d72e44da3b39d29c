#pragma once

#include "compiler/probe_map.hpp"
#include "compiler/unit_context.hpp"

namespace stile {

/// The reporter's place must already name the program.
ProgramProbes compile_ladder(const Program& program, UnitContext& unit);

}  // namespace stile
