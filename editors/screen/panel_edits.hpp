#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "project/document.hpp"

// Edits of the panel's pages and lists, as the IDE makes them. One that cannot be made throws Error.
namespace stile {

/// The indices among the panel's children of those of one kind.
std::vector<std::uint32_t> panel_items(const Project& project, std::string_view kind);
/// `stem`, or that with the lowest number that no other of the kind has.
std::string unused_panel_name(const PanelNode& panel, std::string_view kind, const std::string& stem);

/// Adds it after the last of its kind, and returns its index. A screen gets the next number, and the master of the one
/// before. A name that is missing is made up.
std::uint32_t add_panel_item(Document& document, PanelNode item);
std::uint32_t duplicate_page(Document& document, std::uint32_t index);
void delete_panel_items(Document& document, std::vector<std::uint32_t> indices);
/// One with the same name gets the new image.
std::uint32_t add_picture(Document& document, const std::filesystem::path& file);

/// Whatever names it follows a new name or number. A property that is given its default is taken away.
Edit change_panel_property(const Project& project, const PanelPath& path, std::string_view name,
                           std::string_view value);

/// Gives each text of the panel a row in that language, unless it has one. Returns how many it added.
std::size_t add_translations(Document& document, std::string_view language);

}  // namespace stile
