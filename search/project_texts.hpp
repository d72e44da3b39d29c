#pragma once

#include <functional>

#include "common/place.hpp"
#include "project/edit.hpp"

namespace stile {

/// One piece of what users have written in a project.
struct ProjectText {
  enum class Kind : std::uint8_t {
    /// ST, IL, a rung, a type or an address.
    Code,
    Lua,
    /// A name, a comment, a legend or a setting.
    Words,
  };

  const Place& place;
  Kind kind;
  std::string_view text;
  /// Such as "comment". Empty for a body, or a rung's logic.
  std::string_view field;
};

/// Returns what is to stand in the text's place, or nothing to leave it.
using TextVisitor = std::function<std::optional<std::string>(const ProjectText&)>;

/// Visits every text but those of locked programs, pictures and passwords, always in the same order. Returns the
/// changes that the visitor asked for.
std::vector<Change> visit_texts(const Project& project, const TextVisitor& visitor);

}  // namespace stile
