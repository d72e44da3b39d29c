#include "runtime/screens/display.hpp"

#include <algorithm>
#include <cmath>

#include "common/text.hpp"
#include "runtime/memory/scalar_text.hpp"
#include "runtime/screens/colours.hpp"

namespace stile {

std::optional<double> parse_number(std::string_view text) {
  const std::optional<Bits> bits = parse_real(Scalar::Lreal, trim(text));
  return bits && std::isfinite(from_bits<double>(*bits)) ? std::optional(from_bits<double>(*bits)) : std::nullopt;
}

std::pair<std::string_view, double> resting_place(std::string_view expression) {
  const std::size_t sign = expression.find_last_of("+-");
  const std::optional<double> number = sign > 1 && sign < expression.size() && expression[sign - 1] == ' '
                                           ? parse_number(expression.substr(sign + 1))
                                           : std::nullopt;
  const std::string_view rest = trim(expression.substr(0, sign));
  if (!number || std::string_view("*/+-=").find(rest.back()) != std::string_view::npos) return {expression, 0};
  return {rest, expression[sign] == '-' ? -*number : *number};
}

Display display_of(std::string_view description, std::string_view width, std::string_view height) {
  const auto ending = [&](std::string_view word) { return description.find(word) != std::string_view::npos; };
  Display display{ending("text") ? Display::Kind::Text : ending("mono") ? Display::Kind::Mono : Display::Kind::Colour};
  const std::vector<std::string> sides = split(description.substr(0, description.find(' ')), 'x');
  const std::optional<double> first = sides.size() == 2 ? parse_number(sides[0]) : std::nullopt,
                              other = first ? parse_number(sides[1]) : std::nullopt;
  display.is_fixed = other || display.kind == Display::Kind::Text;
  if (display.kind == Display::Kind::Text) {
    display.size = {other.value_or(20) * Display::cell.x, first.value_or(2) * Display::cell.y};
  } else {
    display.size =
        other ? Point{*first, *other} : Point{parse_number(width).value_or(800), parse_number(height).value_or(480)};
  }
  display.size = {std::clamp(display.size.x, 16.0, Display::largest),
                  std::clamp(display.size.y, 16.0, Display::largest)};
  return display;
}

Ink Display::show(Ink ink, bool is_text_or_line) const {
  constexpr Ink lit = rgb_ink(0xB9CB9B), dark = rgb_ink(0x1C2A1A);
  if (kind == Kind::Colour || ink == Ink::None) return ink;
  return hue::lightness(ink) < (is_text_or_line ? 0.85 : 0.7) ? dark : lit;
}

Scene Display::show(const Scene& scene) const {
  Scene shown(scene.metrics());
  for (Shape shape : scene.shapes()) {
    const auto repaint = [this](auto& filled) {
      filled.fill = show(filled.fill, false);
      filled.stroke.ink = show(filled.stroke.ink, true);
      if (kind != Kind::Colour) filled.stroke.width = std::min(filled.stroke.width, 1.0);
    };
    if (auto* path = std::get_if<Path>(&shape)) repaint(*path);
    if (auto* box = std::get_if<Box>(&shape)) repaint(*box);
    if (auto* text = std::get_if<Text>(&shape)) text->ink = show(text->ink, true);
    if (auto* picture = std::get_if<Picture>(&shape)) picture->mono = kind != Kind::Colour;
    shown.add(std::move(shape));
  }
  return shown;
}

}  // namespace stile
