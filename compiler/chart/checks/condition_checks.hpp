#pragma once

#include <vector>

#include "compiler/chart/condition_code.hpp"

namespace stile {

/// Warns of selections whose conditions can be true together, of a condition that follows itself, and of one that
/// keeps a GRAFCET from settling. Returns for each step whether several transitions after it may clear at once.
std::vector<bool> check_conditions(const ChartCode& code, ConditionCode& conditions);

}  // namespace stile
