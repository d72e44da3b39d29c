#pragma once

#include "compiler/ladder/element_compiler.hpp"
#include "project/project.hpp"

namespace stile {

/// The reporter's place must already name the program.
ProgramProbes compile_ladder(const Program& program, const UnitContext& unit);

}  // namespace stile
