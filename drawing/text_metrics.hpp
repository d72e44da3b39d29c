#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace stile {

enum class Font : std::uint8_t { Body, Strong, Small, SmallStrong, Code };
inline constexpr std::size_t font_count = static_cast<std::size_t>(Font::Code) + 1;

/// In the scene's units, which are pixels at 100 % zoom.
constexpr double size_of(Font font) { return font == Font::Small || font == Font::SmallStrong ? 11 : 12.5; }
constexpr bool is_strong(Font font) { return font == Font::Strong || font == Font::SmallStrong; }
constexpr double line_height(Font font) { return size_of(font) > 12 ? 17 : 14; }

/// How wide text is on whatever will show it.
class TextMetrics {
 public:
  virtual ~TextMetrics() = default;
  virtual double advance(char32_t character, Font font) const = 0;

  double width(std::string_view text, Font font) const;
  /// One line, cut with an ellipsis if it is too wide.
  std::string elide(std::string_view text, Font font, double room) const;
  /// Breaks at spaces where it can. The last line allowed takes all that is left, to be elided.
  std::vector<std::string> wrap(std::string_view text, Font font, double room, std::size_t most_lines) const;

 private:
  std::size_t fitting_length(std::string_view text, Font font, double room) const;
};

/// For drawings shown in fonts that are not known here. It errs on the wide side.
const TextMetrics& estimated_metrics();

}  // namespace stile
