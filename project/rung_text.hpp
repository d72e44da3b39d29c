#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "project/network.hpp"

namespace stile {

inline constexpr std::size_t max_branch_depth = 48;
inline constexpr std::size_t max_rung_parts = 4096;

struct RungSyntaxError {
  std::string message;
  /// In bytes from the start of the text.
  std::size_t offset = 0;
};

struct ParsedRung {
  Series series;
  std::optional<RungSyntaxError> error;
};

ParsedRung parse_rung(std::string_view text);
std::string rung_text(const Series& series);

/// Whether the element's brackets hold one piece of ST, where commas and `:=` do not mark pins.
bool holds_code(std::string_view element_name);

/// If a string or comment starts at `position`, where it ends (npos if it never does); otherwise `position`.
std::size_t skip_string_or_comment(std::string_view text, std::size_t position);

}  // namespace stile
