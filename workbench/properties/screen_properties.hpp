#pragma once

#include "editors/screen/screen_tool.hpp"
#include "workbench/properties/properties.hpp"

namespace stile {

/// What to offer for a property of a part of the panel; other text may be typed.
std::vector<std::string> panel_choices(const Project& project, std::string_view kind, std::string_view property);
/// For text that is being typed into it: tags where it is an expression, and otherwise its choices.
Suggestions complete_panel_property(const Names& names, const PanelNode& node, std::string_view property,
                                    std::string_view text, std::size_t caret);
/// Of the panel itself, a page or one row of a list.
Properties panel_properties(Document& document, const PanelPath& path);
/// Those that all selected objects have, or else the page's.
Properties screen_properties(ScreenTool& tool);

}  // namespace stile
