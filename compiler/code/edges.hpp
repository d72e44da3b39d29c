#pragma once

#include <cstdint>
#include <string>

#include "compiler/unit_context.hpp"

namespace stile {

/// A hash that is blind to case and spacing.
std::uint64_t identity_of(const std::string& text);

/// Leaves in `value` whether it has just risen, or fallen. The edge's offset is chosen here.
void detect_edge(UnitContext& unit, Register value, EdgeMemory edge);

}  // namespace stile
