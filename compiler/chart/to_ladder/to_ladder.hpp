#pragma once

#include "project/edit.hpp"

namespace stile {

/// Replaces a chart with a ladder program that behaves the same, scan for scan. Its steps stay tags with the same
/// names and members, so whatever reads them goes on working. Throws Error unless the project builds before and after.
Edit convert_to_ladder(const Project& project, std::size_t program);

}  // namespace stile
