#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "project/document.hpp"

// Edits of tags and programs as the IDE makes them. One that cannot be made throws Error.

namespace stile {

/// A field of a tag, as the tag table and the properties pane both show it.
struct TagField {
  std::string_view label;
  std::string_view help;
  std::string Tag::*text = nullptr;
  bool Tag::*flag = nullptr;

  /// "true" or "false" for a flag.
  std::string get(const Tag& tag) const { return text ? tag.*text : tag.*flag ? "true" : "false"; }
};
std::span<const TagField> tag_fields();

/// With the index one past the last tag, adds a tag.
void set_tag_field(Document& document, std::size_t index, const TagField& field, std::string_view value);
void delete_tags(Document& document, std::vector<std::size_t> indices);

/// Returns its index.
std::size_t add_program(Document& document, std::string_view name);
void rename_program(Document& document, std::size_t index, std::string_view name);
void delete_program(Document& document, std::size_t index);
/// Swaps it with the one after it.
void move_program_down(Document& document, std::size_t index);

}  // namespace stile
