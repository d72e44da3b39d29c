#pragma once

#include <cstdint>
#include <string>

#include "compiler/compiler.hpp"

namespace stile {

enum class Warnings : std::uint8_t { All, Grouped };

/// Loads and compiles a project, and prints its problems to standard error. Throws FileError.
Build compile_file(const std::string& file, Warnings warnings);

/// Throws Error if writing `output` would replace the project.
void refuse_to_overwrite(const std::string& project_file, const std::string& output);

}  // namespace stile
