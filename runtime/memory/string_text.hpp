#pragma once

#include <span>
#include <string>
#include <string_view>

#include "runtime/memory/scalar.hpp"

// `character` is Char for a STRING, which holds UTF-8 bytes, and Wchar for a WSTRING, which holds UTF-16.
// "Stored" text is as it lies in memory, without its final zero.

namespace stile {

inline constexpr std::uint32_t default_string_capacity = 80;
inline constexpr std::uint32_t max_string_capacity = 32'767;

/// A literal in its quotes, with IEC's `$` escapes. Throws Error.
std::string parse_string_literal(std::string_view literal, Scalar character);
std::string string_literal(std::string_view stored, Scalar character);

std::string to_stored(std::string_view utf8, Scalar character);
/// What is not a character becomes U+FFFD.
std::string to_utf8(std::string_view stored, Scalar character);

/// Up to the first zero character.
std::string_view stored_text(std::span<const std::uint8_t> bytes, Scalar character);

}  // namespace stile
