#pragma once

#include <string>

#include "compiler/problem.hpp"
#include "runtime/screens/catalogue.hpp"

namespace stile {

/// Why the property cannot have that text; empty if it can. Expressions are left to the compiler.
std::string fault_in_property(const PanelNode& panel, const PropertyInfo& property, const std::string& text);

/// All that can be said about a panel without knowing the tags.
void check_panel(const Project& project, Reporter& reporter);

}  // namespace stile
