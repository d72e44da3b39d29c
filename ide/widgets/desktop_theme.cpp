#include "ide/widgets/desktop_theme.hpp"

#include <gtk/gtk.h>

#include <string>
#include <string_view>

namespace stile {
namespace {

std::string taken(gchar* text) {
  std::string copy = text ? text : "";
  g_free(text);
  return copy;
}

/// GTK 3 does not look at this setting by itself.
bool desktop_prefers_dark() {
  constexpr const char *name = "org.gnome.desktop.interface", *key = "color-scheme";
  GSettingsSchemaSource* const source = g_settings_schema_source_get_default();
  GSettingsSchema* const schema = source ? g_settings_schema_source_lookup(source, name, TRUE) : nullptr;
  if (!schema) return false;
  const bool has_key = g_settings_schema_has_key(schema, key);
  g_settings_schema_unref(schema);
  if (!has_key) return false;
  GSettings* const settings = g_settings_new(name);
  const std::string scheme = taken(g_settings_get_string(settings, key));
  g_object_unref(settings);
  return scheme == "prefer-dark";
}

bool widgets_are_dark() {
  GtkWidget* const window = gtk_offscreen_window_new();
  GdkRGBA text;
  gtk_style_context_get_color(gtk_widget_get_style_context(window), GTK_STATE_FLAG_NORMAL, &text);
  gtk_widget_destroy(window);
  return text.red + text.green + text.blue > 1.5;
}

}  // namespace

bool ask_for_dark_widgets(std::optional<bool> dark) {
  constexpr const char *preference = "gtk-application-prefer-dark-theme", *theme = "gtk-theme-name";
  GtkSettings* const settings = gtk_settings_get_default();
  gtk_settings_reset_property(settings, theme);
  gtk_settings_reset_property(settings, preference);
  if (dark || desktop_prefers_dark())
    g_object_set(settings, preference, static_cast<gboolean>(dark.value_or(true)), nullptr);
  // GTK's own theme has both looks.
  if (dark && widgets_are_dark() != *dark) g_object_set(settings, theme, "Adwaita", nullptr);
  return widgets_are_dark();
}

}  // namespace stile
