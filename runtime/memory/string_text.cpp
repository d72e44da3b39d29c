#include "runtime/memory/string_text.hpp"

#include <charconv>

#include "common/error.hpp"
#include "common/text.hpp"

namespace stile {
namespace {

constexpr std::string_view escape_letters = "LNPRT", escaped_characters = "\n\n\f\r\t";

void append_unit(std::string& stored, char32_t unit, Scalar character) {
  stored += static_cast<char>(unit);
  if (character == Scalar::Wchar) stored += static_cast<char>(unit >> 8);
}

char32_t unit_at(std::string_view stored, std::size_t at) {
  return static_cast<unsigned char>(stored[at]) | char32_t{static_cast<unsigned char>(stored[at + 1])} << 8;
}

char32_t next_wide(std::string_view stored, std::size_t& at) {
  const char32_t first = unit_at(stored, at);
  at += 2;
  if (first < 0xD800 || first >= 0xE000) return first;
  if (first >= 0xDC00 || at + 1 >= stored.size() || (unit_at(stored, at) & 0xFC00) != 0xDC00) return invalid_character;
  at += 2;
  return 0x10000 + ((first & 0x3FF) << 10 | (unit_at(stored, at - 2) & 0x3FF));
}

}  // namespace

std::string to_stored(std::string_view utf8, Scalar character) {
  if (character == Scalar::Char) return std::string(utf8);
  std::string stored;
  for (std::size_t at = 0; at < utf8.size();) {
    char32_t code = next_character(utf8, at);
    if (code == invalid_character) code = U'\uFFFD';
    if (code >= 0x10000) append_unit(stored, 0xD800 + ((code - 0x10000) >> 10), character);
    append_unit(stored, code >= 0x10000 ? 0xDC00 + (code & 0x3FF) : code, character);
  }
  return stored;
}

std::string to_utf8(std::string_view stored, Scalar character) {
  std::string text;
  for (std::size_t at = 0; at + size_of(character) <= stored.size();) {
    const char32_t code = character == Scalar::Char ? next_character(stored, at) : next_wide(stored, at);
    append_character(text, code == invalid_character ? U'\uFFFD' : code);
  }
  return text;
}

std::string parse_string_literal(std::string_view literal, Scalar character) {
  if (literal.size() < 2 || literal.back() != literal.front()) fail("the string {} is never closed", excerpt(literal));
  std::string_view rest = literal.substr(1, literal.size() - 2);
  std::string stored;
  while (true) {
    const std::size_t dollar = rest.find('$');
    stored += to_stored(rest.substr(0, dollar), character);
    if (dollar == std::string_view::npos) return stored;
    rest.remove_prefix(dollar + 1);
    const std::string_view digits = rest.substr(0, std::size_t{2} * size_of(character));
    const std::size_t letter =
        rest.empty() ? std::string_view::npos : escape_letters.find(static_cast<char>(rest[0] & ~0x20));
    unsigned code = 0;
    if (rest.starts_with('$') || rest.starts_with('\'') || rest.starts_with('"') || letter != std::string_view::npos) {
      append_unit(stored,
                  static_cast<unsigned char>(letter == std::string_view::npos ? rest[0] : escaped_characters[letter]),
                  character);
      rest.remove_prefix(1);
    } else if (std::from_chars(digits.data(), digits.data() + digits.size(), code, 16).ptr ==
               digits.data() + std::size_t{2} * size_of(character)) {
      append_unit(stored, code, character);
      rest.remove_prefix(digits.size());
    } else {
      fail("'${}' in a string is not an escape; write $$ for a dollar sign", excerpt(rest.substr(0, 1)));
    }
  }
}

std::string string_literal(std::string_view stored, Scalar character) {
  const char quote = character == Scalar::Char ? '\'' : '"';
  std::string literal(1, quote);
  for (std::size_t at = 0; at + size_of(character) <= stored.size();) {
    const std::size_t start = at;
    const char32_t code = character == Scalar::Char ? next_character(stored, at) : next_wide(stored, at);
    if (code != invalid_character && code >= ' ') {
      if (code == '$' || code == static_cast<char32_t>(quote)) literal += '$';
      append_character(literal, code);
    } else if (character == Scalar::Char) {
      literal += fmt::format("${:02X}", static_cast<unsigned char>(stored[start]));
    } else {
      literal += fmt::format("${:04X}", static_cast<unsigned>(unit_at(stored, start)));
    }
  }
  return literal + quote;
}

std::string_view stored_text(std::span<const std::uint8_t> bytes, Scalar character) {
  const std::size_t width = size_of(character);
  std::size_t length = 0;
  while (length + width <= bytes.size() && (bytes[length] != 0 || bytes[length + width - 1] != 0)) length += width;
  return {reinterpret_cast<const char*>(bytes.data()), length};
}

}  // namespace stile
