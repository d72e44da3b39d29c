#include "runtime/screens/colours.hpp"

#include <charconv>

#include "common/text.hpp"

namespace stile::hue {

std::optional<Ink> parse(std::string_view written) {
  written = trim(written);
  for (const Named& named : names) {
    if (same_name(named.name, written)) return named.ink;
  }
  std::uint32_t rgb = 0;
  const char* const end = written.data() + written.size();
  if (written.size() != 7 || written[0] != '#' || std::from_chars(written.data() + 1, end, rgb, 16).ptr != end)
    return std::nullopt;
  return rgb_ink(rgb);
}

double lightness(Ink ink) {
  const std::uint32_t rgb = ink == Ink::None ? 0xFFFFFF : light_theme().rgb(ink);
  return (0.3 * (rgb >> 16) + 0.59 * (rgb >> 8 & 0xFF) + 0.11 * (rgb & 0xFF)) / 255;
}

}  // namespace stile::hue
