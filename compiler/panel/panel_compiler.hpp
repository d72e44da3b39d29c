#pragma once

#include "compiler/typed/expression_checker.hpp"
#include "project/project.hpp"

namespace stile {

/// Fills in the image's panel, and ends each of its tasks with the alarms.
void compile_panel(const Project& project, ExpressionChecker& checker, Image& image);

}  // namespace stile
