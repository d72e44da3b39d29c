#pragma once

namespace stile {

/// If a drop-down list cannot open, because something else holds the mouse, GTK still gives its menu every key and
/// click from then on. This takes them back.
void release_unseen_menu();

}  // namespace stile
