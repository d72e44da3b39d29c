#pragma once

#include <vector>

#include "compiler/chart/chart_plan.hpp"

namespace stile {

/// Reports what is wrong with a chart whatever its conditions are: steps that cannot be reached or left, joins that
/// cannot complete, steps that can get a second token, and timed actions that can clash.
void check_structure(const ChartPlan& plan, const std::vector<bool>& splits, Reporter& reporter);

}  // namespace stile
