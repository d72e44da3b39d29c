#pragma once

#include <wx/bmpbndl.h>
#include <wx/colour.h>
#include <wx/font.h>
#include <wx/string.h>

#include <filesystem>
#include <string>
#include <string_view>

#include "drawing/text_metrics.hpp"
#include "drawing/theme.hpp"

namespace stile {

inline wxString wx_text(std::string_view utf8) { return wxString::FromUTF8(utf8.data(), utf8.size()); }
inline std::string utf8(const wxString& text) { return text.utf8_string(); }
inline wxString wx_path(const std::filesystem::path& path) { return {path.c_str(), *wxConvFileName}; }
inline std::filesystem::path file_path(const wxString& text) { return text.fn_str().data(); }

/// Light or dark, as the desktop's widgets are.
const Theme& current_theme();
wxColour colour(Ink ink);

/// At 100 % zoom.
const wxFont& screen_font(Font font);
const TextMetrics& screen_metrics();

/// One of the line icons in icons.cpp.
wxBitmapBundle icon(std::string_view name, Ink ink = Ink::Line, int size = 18);

}  // namespace stile
