#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "editors/completion.hpp"
#include "editors/ladder/ladder_tool.hpp"

namespace stile {

/// One line of the properties pane.
struct Property {
  enum class Kind : std::uint8_t { Heading, Text, Flag, Choice };

  Kind kind = Kind::Text;
  std::string label;
  /// "true" or "false" for a flag.
  std::string value;
  /// May throw Error. Valid only until the document next changes.
  std::function<void(const std::string&)> set;
  std::string help;
  /// Suggestions; other text may be typed.
  std::vector<std::string> choices;
  /// Completions for what has been typed so far.
  std::function<Suggestions(std::string_view)> suggest;
};
using Properties = std::vector<Property>;

Properties project_properties(Document& document);
Properties program_properties(Document& document, std::size_t index);
Properties tag_properties(Document& document, TagOwner owner, std::size_t index);
/// The selected element, the tag on its selected pin, and its rung.
Properties ladder_properties(Document& document, LadderTool& tool);

}  // namespace stile
