#pragma once

#include <string>
#include <utility>
#include <vector>

namespace stile {

/// What an item brought from the file besides its meaning. Comments and anything this version does not
/// understand are written back on saving.
struct Origin {
  /// Where the item was read, or 0. No part of its value.
  int line = 0;
  /// The line on which the item's own text starts.
  int text_line = 0;
  std::vector<std::pair<std::string, std::string>> unknown_attributes;
  /// XML comments and unknown elements in front of the item, and inside it after its last known child.
  std::vector<std::string> leading_xml;
  std::vector<std::string> trailing_xml;

  bool operator==(const Origin& other) const {
    return unknown_attributes == other.unknown_attributes && leading_xml == other.leading_xml &&
           trailing_xml == other.trailing_xml;
  }
};

}  // namespace stile
