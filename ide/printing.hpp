#pragma once

#include <wx/window.h>

#include "reports/printout.hpp"

namespace stile {

/// With the light theme's colours, whichever theme is in use.
Scene on_white_paper(const Scene& page);

/// Asks where to. Returns what to tell the user; nothing if they cancel. Throws Error.
std::optional<std::string> save_pdf(wxWindow& parent, const Project& project,
                                    const std::shared_ptr<const Printout>& printout);

/// Through the desktop's dialog. Throws Error.
void send_to_printer(wxWindow& parent, const Printout& printout);

}  // namespace stile
