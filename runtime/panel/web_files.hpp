#pragma once

#include "runtime/link/transport.hpp"

namespace stile {

/// The panel's page, its script and its style, by their paths.
WebFiles panel_web_files();

}  // namespace stile
