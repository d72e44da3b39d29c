#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "compiler/st/syntax.hpp"
#include "project/project.hpp"

// Declarations in ST text, brought to the same form as those in a tag table.

namespace stile {

struct TextTag {
  Tag tag;
  /// Its name in the source.
  std::string_view where;
  /// VAR_EXTERNAL only restates a global tag.
  bool external = false;
};

struct ParsedHeader {
  std::vector<TextTag> tags;
  std::vector<SyntaxError> errors;
  /// What follows the last END_VAR.
  std::string_view body;
};

/// The VAR blocks that a text starts with.
ParsedHeader parse_header(std::string_view source);

struct TextType {
  /// Its name, and unless it is a structure its definition and any initial value.
  TextTag declared;
  bool is_struct = false;
  std::vector<TextTag> fields;
};

struct ParsedTypes {
  std::vector<TextType> types;
  std::vector<SyntaxError> errors;
};

ParsedTypes parse_types(std::string_view source);

}  // namespace stile
