#pragma once

#include <string_view>

#include "compiler/unit_context.hpp"

namespace stile {

/// Compiles ST statements. If the reporter has the lines of a text, the code is marked with them.
void compile_statements(std::string_view source, const UnitContext& unit);

}  // namespace stile
