// Edits of a project's connections as the IDE makes them. One that cannot be made throws Error.
#pragma once

#include "workbench/properties/properties.hpp"

namespace stile {

/// The children of that kind, by their indices.
std::vector<std::uint32_t> connection_parts(const Project& project, const PanelPath& parent, std::string_view kind);
/// Nothing if the project has no network.
std::optional<PanelPath> network_path(const Project& project);

/// With one setting given, and others that it cannot do without made up. Returns its path.
PanelPath add_connection(Document& document, const PanelPath& parent, std::string_view kind, std::string_view setting,
                         std::string_view value);
void set_connection(Document& document, const PanelPath& path, std::string_view setting, std::string_view value);
void delete_connections(Document& document, const PanelPath& parent, std::vector<std::uint32_t> indices);

/// What to offer for a setting.
std::vector<std::string> connection_choices(const Project& project, std::string_view kind, std::string_view setting);
Properties connection_properties(Document& document, const PanelPath& path);

}  // namespace stile
