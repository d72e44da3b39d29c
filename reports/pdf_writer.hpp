#pragma once

#include "reports/printout.hpp"

namespace stile {

struct Pdf {
  std::string bytes;
  /// What it could not show as it is.
  std::vector<std::string> shortfalls;
};

/// Makes a PNG of an SVG picture; empty if it cannot.
using PngMaker = std::function<std::string(const PictureData&)>;

/// With its fonts, and the contents as bookmarks. STILE_PDF_FONT names a TrueType file to use in place of Inter.
/// Throws Error.
Pdf to_pdf(const Printout& printout, Progress& progress, const PngMaker& png_of = {});

}  // namespace stile
