#pragma once

#include "editors/chart/chart_tool.hpp"
#include "editors/completion.hpp"

namespace stile {

// A condition or an action that is one new name, perhaps with an address, comes with an offer to declare it.

Suggestions complete_condition(const Names& names, std::string_view text, std::size_t caret);
Suggestions complete_action(const Names& names, std::string_view text, std::size_t caret, bool grafcet);

/// The steps on the tool's level.
Suggestions complete_step(const ChartTool& tool, std::string_view text);

}  // namespace stile
