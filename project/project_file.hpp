#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "project/project.hpp"

namespace stile {

inline constexpr int project_format = 1;

/// Throws FileError, naming `file`. Mistakes in the logic or the tags are no reason to refuse a project.
Project parse_project(std::string_view bytes, std::string_view file);
Project load_project(const std::filesystem::path& path);

/// The same project always gives the same bytes, with one line for each tag and rung.
std::string project_xml(const Project& project);
void save_project(const Project& project, const std::filesystem::path& path);

}  // namespace stile
