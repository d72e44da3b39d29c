#pragma once

#include "editors/diagram/diagram_tool.hpp"
#include "workbench/properties/properties.hpp"

namespace stile {

/// The node at the cursor, with every input of a block whether it shows or not; or else the program.
Properties diagram_properties(Document& document, DiagramTool& tool);

}  // namespace stile
