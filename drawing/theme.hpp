#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>

namespace stile {

/// What a colour is for. A theme says which colour that is. `rgb_ink` makes one that is the same in any theme.
enum class Ink : std::uint32_t {
  None,
  Paper,
  Panel,
  Rule,
  Line,
  Text,
  Dim,
  Faint,
  Address,
  Comment,
  Accent,
  Selection,
  Power,
  PowerWash,
  Force,
  ForceText,
  Error,
  ErrorWash,
  WarningWash,
  Warning,
};
inline constexpr std::size_t ink_count = static_cast<std::size_t>(Ink::Warning) + 1;

inline constexpr std::uint32_t own_colour = 1U << 24;
constexpr Ink rgb_ink(std::uint32_t rgb) { return static_cast<Ink>(own_colour | rgb % own_colour); }

struct Theme {
  /// 0xRRGGBB
  std::array<std::uint32_t, ink_count> colours;

  std::uint32_t rgb(Ink ink) const {
    const auto number = static_cast<std::uint32_t>(ink);
    return number >= own_colour ? number - own_colour : colours[number];
  }
  /// "#rrggbb", or "none".
  std::string css(Ink ink) const;
};

const Theme& light_theme();
const Theme& dark_theme();

}  // namespace stile
