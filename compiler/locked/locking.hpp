#pragma once

#include <string_view>

#include "project/project.hpp"

// Both throw Error.

namespace stile {

/// One of the project's programs, functions or blocks, with its source encrypted and its compiled form beside it.
Program locked(const Project& project, std::size_t index, std::string_view password);
Program unlocked(const Program& program, std::string_view password);

}  // namespace stile
