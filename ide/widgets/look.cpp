#include "ide/widgets/look.hpp"

#include <wx/dcscreen.h>
#include <wx/fontenum.h>
#include <wx/settings.h>

#include <array>
#include <optional>
#include <unordered_map>

#include "common/signal.hpp"
#include "common/text.hpp"
#include "ide/widgets/desktop_theme.hpp"

namespace stile {
namespace {

bool is_dark = false;
Signal<> theme_changed;

wxFont make_font(Font font) {
  constexpr double points_per_pixel = 0.75;
  wxFontInfo info(size_of(font) * points_per_pixel);
  if (font == Font::Code) {
    info.Family(wxFONTFAMILY_TELETYPE);
  } else {
    info.FaceName(wxFontEnumerator::IsValidFacename("Inter")
                      ? "Inter"
                      : wxSystemSettings::GetFont(wxSYS_DEFAULT_GUI_FONT).GetFaceName());
  }
  return info.Weight(is_strong(font) ? wxFONTWEIGHT_SEMIBOLD : wxFONTWEIGHT_NORMAL);
}

class ScreenMetrics final : public TextMetrics {
 public:
  double advance(char32_t character, Font font) const override {
    Advances& known = advances_[static_cast<std::size_t>(font)];
    std::optional<double>& entry = character < known.ascii.size() ? known.ascii[character] : known.others[character];
    if (!entry) {
      std::string text;
      append_character(text, character);
      wxCoord width = 0, height = 0;
      wxScreenDC().GetTextExtent(wx_text(text), &width, &height, nullptr, nullptr, &screen_font(font));
      entry = width;
    }
    return *entry;
  }

 private:
  struct Advances {
    std::array<std::optional<double>, 128> ascii;
    std::unordered_map<char32_t, std::optional<double>> others;
  };
  mutable std::array<Advances, font_count> advances_;
};

}  // namespace

std::string plain_label(std::string_view english) { return utf8(wxStripMenuCodes(wx_tr(english))); }

void use_theme(std::optional<bool> dark) {
  is_dark = ask_for_dark_widgets(dark);
  theme_changed.emit();
}

void follow_theme(wxWindow& window, const std::function<void()>& apply) {
  apply();
  // The handler holds the connection, and goes with the window.
  window.Bind(wxEVT_DESTROY,
              [connection = theme_changed.connect(apply)](wxWindowDestroyEvent& event) { event.Skip(); });
}

void set_ground_of(wxWindow& window, Ink ink) {
  follow_theme(window, [&window, ink] { window.SetBackgroundColour(colour(ink)); });
}

const Theme& current_theme() { return is_dark ? dark_theme() : light_theme(); }

wxColour colour(Ink ink) {
  const std::uint32_t rgb = current_theme().rgb(ink);
  return {static_cast<unsigned char>(rgb >> 16), static_cast<unsigned char>(rgb >> 8), static_cast<unsigned char>(rgb)};
}

const wxFont& screen_font(Font font) {
  // Never destroyed: the toolkit has shut down by the time that statics are.
  static auto& fonts = *new std::array<wxFont, font_count>();
  wxFont& made = fonts[static_cast<std::size_t>(font)];
  if (!made.IsOk()) made = make_font(font);
  return made;
}

const TextMetrics& screen_metrics() {
  static const ScreenMetrics metrics;
  return metrics;
}

}  // namespace stile
