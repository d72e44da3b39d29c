#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "editors/names.hpp"

// What the ST editor needs to know about its text. Positions are in bytes.

namespace stile {

enum class CodeStyle : std::uint8_t { Plain, Keyword, Type, Function, Literal, String, Address, Comment };

struct StyledRun {
  std::size_t start = 0;
  std::size_t length = 0;
  CodeStyle style = CodeStyle::Plain;
};

/// The runs that are not plain, up to the token that holds `end`.
std::vector<StyledRun> colour_code(const Names& names, std::string_view text, std::size_t end);

/// The name at a position with any members in front of it, such as `Delay.ET`; empty if there is none.
std::string path_at(std::string_view text, std::size_t position);

struct VariableUse {
  /// From 0.
  std::size_t line = 0;
  /// As it is written, but with an index that is a tag replaced by that tag's value.
  std::string path;
};

/// The variables that some lines name, each once a line. `value_of` gives an index's value, or nothing.
std::vector<VariableUse> variables_in(const Names& names, std::string_view text, std::size_t first_line,
                                      std::size_t end_line,
                                      const std::function<std::string(std::string_view)>& value_of);

/// The indentation for a new line after this one.
std::string indentation_after(std::string_view line, bool is_lua);
/// Whether the line starts with a word such as END_IF or ELSE, which stands one step further left.
bool closes_block(std::string_view line);

}  // namespace stile
