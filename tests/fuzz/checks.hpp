// What several targets do with an input that has been accepted.
#pragma once

#include "project/project.hpp"
#include "runtime/image/image.hpp"
#include "tests/fuzz/target.hpp"

namespace stile::fuzz {

/// It must come back from its file as it is.
void check_saving(const Project& project);

/// Returns its first error. With none, its image must pass the verifier, and the engines must agree on it.
std::string check_building(Project project);

/// Runs a few scans on each engine, and returns whether they left the same memory. Throws Error if it cannot be linked.
bool run_both_engines(const std::shared_ptr<const Image>& image);

/// Shows each screen of its panel, and presses a key there.
void check_panel(const std::shared_ptr<const Image>& image);

}  // namespace stile::fuzz
