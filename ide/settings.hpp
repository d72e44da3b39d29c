#pragma once

#include <wx/toplevel.h>

#include <filesystem>
#include <optional>
#include <string>

namespace stile {

// What the IDE remembers for its user, in ide.ini.

/// Opens the file, and puts the language and the theme into effect.
void open_settings();

/// Where copies of unsaved work are kept.
std::filesystem::path recovery_folder();

/// That of the desktop, until the user chooses one. A choice takes effect at the next start.
std::string chosen_language();
void choose_language(const std::string& code);

/// Nothing follows the desktop.
std::optional<bool> chosen_darkness();
void choose_darkness(std::optional<bool> dark);

void restore_size(wxTopLevelWindow& window);
void remember_size(const wxTopLevelWindow& window);

/// The tabs that a project had open, as EditorTabs describes them.
std::string remembered_tabs(const std::filesystem::path& project);
void remember_tabs(const std::filesystem::path& project, const std::string& tabs);

}  // namespace stile
