#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "editors/names.hpp"

namespace stile {

/// One line of a completion list.
struct Suggestion {
  std::string label;
  std::string detail;
  /// The whole text once it is taken, and where the caret then stands.
  std::string text;
  std::size_t caret = 0;
  /// The tag that taking it declares.
  std::optional<Tag> declares;
};

struct Suggestions {
  std::vector<Suggestion> items;
  /// Whether Enter takes the first one, rather than the text as it stands.
  bool first_is_default = false;
};

inline constexpr std::size_t max_suggestions = 9;

/// Tags and members for the name in front of the caret, those of `wanted_type` first.
Suggestions complete_expression(const Names& names, std::string_view text, std::size_t caret,
                                std::string_view wanted_type = "");

/// The same, and an offer to declare the tag if the text is `Name`, `Name %I3`, `Name : INT` or
/// `Name %I3 : BOOL // comment` and there is no such tag.
Suggestions complete_operand(const Names& names, std::string_view text, std::size_t caret,
                             std::string_view wanted_type);

/// Instructions whose name or title holds the text.
Suggestions complete_instruction(const Names& names, std::string_view text);

/// In ST text: tags, members, functions, values, keywords and types.
Suggestions complete_code(const Names& names, std::string_view text, std::size_t caret);

/// Instruction names between elements, and tags inside their brackets.
Suggestions complete_rung(const Names& names, std::string_view text, std::size_t caret);

}  // namespace stile
