#pragma once

#include "compiler/problem.hpp"

namespace stile {

/// A misspelt attribute such as `adress` would otherwise be kept without a word, and have no effect.
void warn_of_unknown_content(const Project& project, Reporter& reporter);

}  // namespace stile
