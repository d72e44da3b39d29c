#pragma once

#include "compiler/problem.hpp"

namespace stile {

/// What `describe` says of a place, in the language in use.
std::string shown_place(const Place& place, const Project& project);

}  // namespace stile
