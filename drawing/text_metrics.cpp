#include "drawing/text_metrics.hpp"

#include <algorithm>

#include "common/text.hpp"

namespace stile {
namespace {

constexpr char32_t ellipsis = U'\u2026';

// Control characters show as spaces.
char32_t take_visible(std::string_view text, std::size_t& at) {
  if (text[at] >= ' ' && text[at] <= '~') return static_cast<char32_t>(text[at++]);
  const char32_t character = next_character(text, at);
  return character == invalid_character || character == 0xFFFE || character == 0xFFFF ? U'\uFFFD'
                                                                                      : std::max(character, U' ');
}

class Estimate final : public TextMetrics {
 public:
  double advance(char32_t c, Font font) const override {
    const auto among = [c](std::u32string_view set) { return set.find(c) != std::u32string_view::npos; };
    double ems = 0.62;
    if (c >= 0x2E80 || among(U"MWmw%@\u2026")) {
      ems = font == Font::Code && c < 0x2E80 ? 0.62 : 1;
    } else if (font != Font::Code && among(U" ijlI.,:;'!|")) {
      ems = 0.31;
    } else if (font != Font::Code && among(U"frt()[]/-")) {
      ems = 0.42;
    } else if (font != Font::Code && ((c >= 'A' && c <= 'Z') || c > 0x7F || among(U"#&+<=>"))) {
      ems = 0.73;
    }
    return ems * size_of(font) * (is_strong(font) ? 1.06 : 1);
  }
};

}  // namespace

double TextMetrics::width(std::string_view text, Font font) const {
  double total = 0;
  for (std::size_t at = 0; at < text.size();) total += advance(take_visible(text, at), font);
  return total;
}

std::size_t TextMetrics::fitting_length(std::string_view text, Font font, double room) const {
  constexpr double rounding = 0.01;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t start = at;
    room -= advance(take_visible(text, at), font);
    if (room < -rounding) return start;
  }
  return text.size();
}

std::string TextMetrics::elide(std::string_view text, Font font, double room) const {
  const bool cut = fitting_length(text, font, room) < text.size();
  if (cut) text = text.substr(0, fitting_length(text, font, room - advance(ellipsis, font)));
  std::string shown;
  for (std::size_t at = 0; at < text.size();) append_character(shown, take_visible(text, at));
  if (cut) append_character(shown, ellipsis);
  return shown;
}

std::vector<std::string> TextMetrics::wrap(std::string_view text, Font font, double room,
                                           std::size_t most_lines) const {
  std::vector<std::string> lines;
  while (!text.empty()) {
    std::size_t length = text.size();
    if (lines.size() + 1 < most_lines) {
      const std::string_view paragraph = text.substr(0, text.find('\n'));
      length = fitting_length(paragraph, font, room);
      const std::size_t space = length < paragraph.size() ? paragraph.rfind(' ', length) : length;
      if (space != std::string_view::npos && space > 0) length = space;
      if (length == 0 && !paragraph.empty()) next_character(text, length);
    }
    lines.emplace_back(text.substr(0, length));
    text.remove_prefix(length);
    if (text.starts_with(' ') || text.starts_with('\n')) text.remove_prefix(1);
  }
  return lines;
}

const TextMetrics& estimated_metrics() {
  static const Estimate estimate;
  return estimate;
}

}  // namespace stile
