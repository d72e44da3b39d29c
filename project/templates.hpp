#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "project/project.hpp"

namespace stile {

inline constexpr std::string_view empty_template = "empty";

/// The names of the installed templates, the empty one first.
std::vector<std::string> template_names();

/// Throws Error if there is no such template.
Project load_template(std::string_view name);

/// Makes a template the user's own project.
void start_from_template(Project& project, std::string_view project_name);

}  // namespace stile
