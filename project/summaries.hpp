#pragma once

#include "common/place.hpp"
#include "project/project.hpp"

namespace stile {

// What each part of a project does, as text, without its name or its comment.

std::string summary(const ProjectSettings& settings);
std::string summary(const IoModule& module);
std::string summary(const CyclicTask& task);
std::string summary(const Tag& tag);
/// Its kind, language, type and task.
std::string summary(const Program& program);
std::string summary(const Rung& rung);
std::string summary(const Step& step);
std::string summary(const Transition& transition);
std::string summary(const DiagramNode& node);
/// With all that is in it. Keys and passwords are hidden.
std::string summary(const PanelNode& node);

inline bool is_secret(std::string_view setting) { return setting == "key" || setting == "password"; }

/// What is at a place, with its name and its comment. With `whole`, a program comes with its tags and its body.
std::vector<std::string> lines_at(const Project& project, const Place& place, bool whole);

}  // namespace stile
