#pragma once

#include <string>
#include <vector>

#include "compiler/chart/chart_plan.hpp"
#include "compiler/probe_map.hpp"
#include "compiler/unit_context.hpp"

namespace stile {

/// Compiles an SFC or a GRAFCET, and checks its structure and its conditions.
ProgramProbes compile_chart(const ChartPlan& plan, UnitContext& unit);

/// The names of what a chart's marks count.
std::vector<std::string> chart_places(const Program& program);

}  // namespace stile
