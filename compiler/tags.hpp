#pragma once

#include <string>
#include <vector>

#include "compiler/typed/expression_checker.hpp"

namespace stile {

/// Gives each of the project's tags its type, its place in memory and its initial value.
void declare_tags(const Project& project, ExpressionChecker& checker, Image& image);

/// Every built-in type that a tag can have.
std::vector<std::string> built_in_type_names();

}  // namespace stile
