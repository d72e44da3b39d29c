// What seeds are made from.
#pragma once

#include "project/project.hpp"

namespace stile::fuzz {

/// A file of tests/samples.
std::string sample_file(std::string_view name);

/// The templates and the projects in tests/samples, without their Lua.
const std::vector<Project>& sample_projects();

/// Those cut down to one program, or to no logic at all. Small inputs run quickly and mutate to more effect.
std::vector<Project> sample_parts();

/// The program in a project that has whichever of the samples' tags, types and blocks `text` names.
Project project_around(Program program, std::string_view text);

}  // namespace stile::fuzz
