#pragma once

#include <wx/bmpbndl.h>
#include <wx/colour.h>
#include <wx/font.h>
#include <wx/string.h>
#include <wx/window.h>

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "common/translation.hpp"
#include "drawing/text_metrics.hpp"
#include "drawing/theme.hpp"

namespace stile {

inline wxString wx_text(std::string_view utf8) { return wxString::FromUTF8(utf8.data(), utf8.size()); }
inline wxString wx_tr(std::string_view english) { return wx_text(tr(english)); }
/// A menu's label in the user's language, without the mark of its key.
std::string plain_label(std::string_view english);
inline std::string utf8(const wxString& text) { return text.utf8_string(); }
inline wxString wx_path(const std::filesystem::path& path) { return {path.c_str(), *wxConvFileName}; }
inline std::filesystem::path file_path(const wxString& text) { return text.fn_str().data(); }

/// Dark, light, or with nothing as the desktop is. Every window follows at once.
void use_theme(std::optional<bool> dark);
/// Calls `apply` now, and whenever the theme changes for as long as the window lives.
void follow_theme(wxWindow& window, const std::function<void()>& apply);
void set_ground_of(wxWindow& window, Ink ink);
const Theme& current_theme();
wxColour colour(Ink ink);

/// At 100 % zoom.
const wxFont& screen_font(Font font);
const TextMetrics& screen_metrics();

/// One of the line icons in icons.cpp.
wxBitmapBundle icon(std::string_view name, Ink ink = Ink::Line, int size = 18);

}  // namespace stile
