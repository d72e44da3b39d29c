#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>

namespace stile {

/// What a colour is for. A theme says which colour that is.
enum class Ink : std::uint8_t {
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

struct Theme {
  /// 0xRRGGBB
  std::array<std::uint32_t, ink_count> colours;

  std::uint32_t rgb(Ink ink) const { return colours[static_cast<std::size_t>(ink)]; }
  /// "#rrggbb", or "none".
  std::string css(Ink ink) const;
};

const Theme& light_theme();
const Theme& dark_theme();

}  // namespace stile
