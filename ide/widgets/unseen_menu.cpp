#include "ide/widgets/unseen_menu.hpp"

#include <gtk/gtk.h>

namespace stile {

void release_unseen_menu() {
  GtkWidget* const holder = gtk_grab_get_current();
  if (holder && g_type_is_a(G_OBJECT_TYPE(holder), gtk_menu_get_type()) && !gtk_widget_get_mapped(holder))
    gtk_menu_shell_cancel(reinterpret_cast<GtkMenuShell*>(holder));
}

}  // namespace stile
