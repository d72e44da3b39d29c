#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "drawing/theme.hpp"

// As ISA-101 asks: quiet greys, with colour kept for what is abnormal.

namespace stile::hue {

inline constexpr Ink ground = rgb_ink(0xDDE0E3), panel = rgb_ink(0xEDEFF1), white = rgb_ink(0xFFFFFF),
                     silver = rgb_ink(0xC3C8CE), grey = rgb_ink(0x8D959E), dim = rgb_ink(0x59626C),
                     dark = rgb_ink(0x3B434C), text = rgb_ink(0x1D242B), black = rgb_ink(0x000000),
                     blue = rgb_ink(0x1D5FA8), water = rgb_ink(0x86AED1), green = rgb_ink(0x2E9E5B),
                     yellow = rgb_ink(0xF2CE2B), amber = rgb_ink(0xF08A1D), red = rgb_ink(0xD42A2A),
                     purple = rgb_ink(0x7B4FB5), teal = rgb_ink(0x13878A);

struct Named {
  std::string_view name;
  Ink ink;
};

inline constexpr auto names = std::to_array<Named>({{"none", Ink::None},
                                                    {"ground", ground},
                                                    {"panel", panel},
                                                    {"white", white},
                                                    {"silver", silver},
                                                    {"grey", grey},
                                                    {"dim", dim},
                                                    {"dark", dark},
                                                    {"text", text},
                                                    {"black", black},
                                                    {"blue", blue},
                                                    {"water", water},
                                                    {"green", green},
                                                    {"yellow", yellow},
                                                    {"amber", amber},
                                                    {"red", red},
                                                    {"purple", purple},
                                                    {"teal", teal}});

/// One of those names, or `#rrggbb`.
std::optional<Ink> parse(std::string_view written);

/// From 0 for black to 1 for white.
double lightness(Ink ink);

/// Text that can be read on it.
inline Ink readable_on(Ink fill) { return lightness(fill) < 0.55 ? white : text; }

}  // namespace stile::hue
