#pragma once

#include <cstdint>
#include <vector>

#include "compiler/problem.hpp"
#include "runtime/image/image.hpp"

namespace stile {

/// Fills in the image's tasks and start-up programs. `programs` has the program of each unit.
void assign_tasks(const Project& project, const std::vector<std::uint32_t>& programs, Image& image, Reporter& reporter);

}  // namespace stile
