#pragma once

#include <optional>

namespace stile {

/// Makes the toolkit's own widgets dark or light, or with nothing leaves that to the desktop. Returns whether they are
/// dark, since a desktop's theme may have only one look.
bool ask_for_dark_widgets(std::optional<bool> dark);

}  // namespace stile
