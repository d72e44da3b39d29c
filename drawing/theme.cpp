#include "drawing/theme.hpp"

#include <fmt/core.h>

namespace stile {
namespace {

struct Shades {
  Ink ink;
  std::uint32_t light;
  std::uint32_t dark;
};

constexpr auto shades = std::to_array<Shades>({
    {Ink::Paper, 0xFFFFFF, 0x1E2227},       {Ink::Panel, 0xF4F6F8, 0x282D34},     {Ink::Rule, 0xE1E5EA, 0x363C45},
    {Ink::Line, 0x49535F, 0xA9B2BD},        {Ink::Text, 0x1B232C, 0xE6EAEF},      {Ink::Dim, 0x66717E, 0x98A2AE},
    {Ink::Faint, 0xAEB6C0, 0x5D6672},       {Ink::Address, 0x6B4FBB, 0xB7A2F5},   {Ink::Comment, 0x47637F, 0x93B4D4},
    {Ink::Accent, 0x1F6FEB, 0x5EA2FF},      {Ink::Selection, 0xE4EEFD, 0x253A57}, {Ink::Power, 0x0B9444, 0x3DD67F},
    {Ink::PowerWash, 0xD3F3DF, 0x1D4530},   {Ink::Force, 0xFFB020, 0xFFB020},     {Ink::ForceText, 0x2B1A00, 0x2B1A00},
    {Ink::Error, 0xD1242F, 0xFF7B72},       {Ink::ErrorWash, 0xFDEDED, 0x45272A}, {Ink::Warning, 0xB26A00, 0xE3B341},
    {Ink::WarningWash, 0xFDF6E3, 0x37321F},
});

Theme theme_from(std::uint32_t Shades::*shade) {
  Theme theme{};
  for (const Shades& entry : shades) theme.colours[static_cast<std::size_t>(entry.ink)] = entry.*shade;
  return theme;
}

}  // namespace

std::string Theme::css(Ink ink) const { return ink == Ink::None ? "none" : fmt::format("#{:06x}", rgb(ink)); }

const Theme& light_theme() {
  static const Theme theme = theme_from(&Shades::light);
  return theme;
}

const Theme& dark_theme() {
  static const Theme theme = theme_from(&Shades::dark);
  return theme;
}

}  // namespace stile
