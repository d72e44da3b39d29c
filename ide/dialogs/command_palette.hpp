#pragma once

#include <wx/window.h>

#include "ide/pane.hpp"

namespace stile {

/// Finds a command, a program, a screen, a device or a tag by a few letters, and runs it or goes there.
void run_command_palette(wxWindow& parent, Shell& shell);

}  // namespace stile
