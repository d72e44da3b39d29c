#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace stile {

/// The form in which names are compared: upper case, in any script.
std::string fold_case(std::string_view text);
bool same_name(std::string_view left, std::string_view right);

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_space(char c) { return c == ' ' || c == '\t' || c == '\n' || c == '\r'; }
constexpr bool is_ascii_letter(char c) { return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z'); }

/// The length in bytes of the name that `text` starts with, or 0. Names may use letters of any script.
std::size_t name_length(std::string_view text);
bool is_name(std::string_view text);

std::string_view trim(std::string_view text);
std::vector<std::string> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& parts, std::string_view separator);

/// Users' text made fit for a one-line message: shortened, with control characters as spaces.
std::string excerpt(std::string_view text);
/// "1 rung", "2 rungs".
std::string count_of(std::size_t count, std::string_view noun);

/// Decodes the character at `position` and moves past it. A malformed byte gives `invalid_character`.
char32_t next_character(std::string_view text, std::size_t& position);
inline constexpr char32_t invalid_character = 0xFFFFFFFF;
void append_character(std::string& text, char32_t character);

/// Finds the offered name that a mistyped one most likely meant.
class NearestName {
 public:
  explicit NearestName(std::string_view typed);
  void offer(std::string_view candidate);
  /// Empty when nothing was close.
  const std::string& best() const { return best_; }
  /// "; did you mean 'X'?", or nothing.
  std::string hint() const;

 private:
  std::string typed_;
  std::string best_;
  std::size_t distance_to_beat_;
};

}  // namespace stile
