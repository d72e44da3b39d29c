#pragma once

#include "editors/chart/chart_tool.hpp"
#include "workbench/properties/properties.hpp"

namespace stile {

/// The standard that a chart follows, and how logic commands it.
Properties chart_settings_properties(Document& document, std::size_t program);

/// Of the item at the cursor; with none, of the whole program.
Properties chart_properties(Document& document, ChartTool& tool);

}  // namespace stile
