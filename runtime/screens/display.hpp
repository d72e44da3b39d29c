#pragma once

#include <string_view>

#include "drawing/scene.hpp"
#include "runtime/image/panel.hpp"

namespace stile {

/// What screens are shown on.
struct Display {
  enum class Kind : std::uint8_t { Colour, Mono, Text };

  /// The room of one character on a text display.
  static constexpr Point cell{12, 24};
  static constexpr double largest = 4096;

  Kind kind = Kind::Colour;
  Point size{800, 480};
  /// The controller model has it, so the project cannot choose its size.
  bool is_fixed = false;

  double font_size() const { return kind == Kind::Text ? 19 : kind == Kind::Mono ? 9 : size.x < 500 ? 12 : 16; }
  /// Of a pop-up.
  double title_height() const { return std::round(font_size() * 2.2); }
  /// As this display would show it.
  Ink show(Ink ink, bool is_text_or_line) const;
  Scene show(const Scene& scene) const;
};

/// From a profile's words, such as "2x20 text" or "128x64 mono", and the size that the project asks for.
Display display_of(std::string_view description, std::string_view width, std::string_view height);
inline Display display_of(const PanelPart& settings) {
  return display_of(settings.get("display"), settings.get("w"), settings.get("h"));
}

/// Splits `=Shift + 14` into `=Shift` and 14, which is where the designer shows what moves. With no such end, 0.
std::pair<std::string_view, double> resting_place(std::string_view expression);

/// Nothing unless all of it is a finite number.
std::optional<double> parse_number(std::string_view text);

}  // namespace stile
