#pragma once

#include "common/place.hpp"
#include "project/edit.hpp"

namespace stile {

struct TextQuery {
  std::string text;
  bool match_case = false;
  bool whole_word = false;
};

struct TextHit {
  Place place;
  std::string field;
  /// The line round it, and where in that it lies.
  std::string line;
  std::uint32_t start = 0;
  std::uint32_t length = 0;
};

/// In the order of the project. Locked programs are not searched.
std::vector<TextHit> find_text(const Project& project, const TextQuery& query);

/// Replaces every hit, or only the one that has that number among them.
Edit replace_text(const Project& project, const TextQuery& query, std::string_view replacement,
                  std::optional<std::size_t> only = std::nullopt);

}  // namespace stile
