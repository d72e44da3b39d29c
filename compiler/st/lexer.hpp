#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace stile {

struct Token {
  enum class Kind : std::uint8_t {
    End,
    Name,
    Keyword,
    /// `12`, `1.5`, `16#FF`
    Number,
    /// `T#1s`, `INT#5`
    Literal,
    String,
    Address,
    Symbol,
    Comment,
    /// A character that ST has no use for, or a string or comment that never ends.
    Invalid,
  };

  Kind kind = Kind::End;
  /// Points into the source, which also gives its position.
  std::string_view text;

  /// Whether it is this keyword or symbol.
  bool is(std::string_view word) const;
};

/// Takes the next token off the front of `source`. It never fails.
Token take_token(std::string_view& source);

std::span<const std::string_view> keywords();
bool is_keyword(std::string_view name);

}  // namespace stile
