#include "ide/settings.hpp"

#include <wx/display.h>
#include <wx/fileconf.h>
#include <wx/log.h>
#include <wx/stdpaths.h>
#include <wx/translation.h>

#include <iostream>

#include "common/bytes.hpp"
#include "common/error.hpp"
#include "ide/widgets/look.hpp"

namespace stile {
namespace {

constexpr const char *language_setting = "/Language", *theme_setting = "/Theme";

wxConfigBase& settings() { return *wxConfigBase::Get(); }

std::string desktop_language() {
  for (const char* const name : {"LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"}) {
    if (wxString value; wxGetEnv(name, &value) && !value.empty())
      return utf8(value.substr(0, value.find_first_of("_.:@")));
  }
  return "en";
}

wxString tabs_setting(const std::filesystem::path& project) {
  return "/Tabs/" + to_hex(sha256(project.string())).substr(0, 16);
}

}  // namespace

void open_settings() {
  constexpr long format = 1;
  wxStandardPaths::Get().SetFileLayout(wxStandardPaths::FileLayout_XDG);
  const std::filesystem::path folder = file_path(wxStandardPaths::Get().GetUserConfigDir()) / "stile";
  std::error_code only_settings_are_lost;
  std::filesystem::create_directories(folder, only_settings_are_lost);
  {
    // A damaged line costs only its own setting.
    const wxLogNull quiet;
    delete wxConfigBase::Set(new wxFileConfig("", "", wx_path(folder / "ide.ini"), "", wxCONFIG_USE_LOCAL_FILE));
  }
  settings().SetExpandEnvVars(false);
  if (!settings().HasEntry("/Format")) settings().Write("/Format", format);
  try {
    use_language(chosen_language());
  } catch (const Error& error) {
    std::cerr << "stile-ide: " << error.what() << '\n';
  }
  // This is for the toolkit's own buttons. The locale stays as it is, and with it the decimal point.
  wxTranslations::Set(new wxTranslations());
  wxTranslations::Get()->SetLanguage(chosen_language());
  wxTranslations::Get()->AddStdCatalog();
  use_theme(chosen_darkness());
}

std::filesystem::path recovery_folder() {
  wxString state;
  const bool is_set = wxGetEnv("XDG_STATE_HOME", &state) && !state.empty();
  return (is_set ? file_path(state) : file_path(wxGetHomeDir()) / ".local" / "state") / "stile" / "recovery";
}

std::string chosen_language() {
  std::string wanted = utf8(settings().Read(language_setting, desktop_language()));
  static const std::vector<Language> languages = installed_languages();
  return std::any_of(languages.begin(), languages.end(), [&](const Language& each) { return each.code == wanted; })
             ? wanted
             : "en";
}

void choose_language(const std::string& code) {
  settings().Write(language_setting, wx_text(code));
  settings().Flush();
}

std::optional<bool> chosen_darkness() {
  const wxString theme = settings().Read(theme_setting, "");
  return theme == "dark" || theme == "light" ? std::optional(theme == "dark") : std::nullopt;
}

void choose_darkness(std::optional<bool> dark) {
  settings().Write(theme_setting, !dark ? "desktop" : *dark ? "dark" : "light");
  settings().Flush();
  use_theme(dark);
}

void restore_size(wxTopLevelWindow& window) {
  const wxSize least = window.FromDIP(wxSize(800, 500)), screen = wxDisplay().GetClientArea().GetSize();
  const auto side = [&](const char* name, long usual, int smallest, int most) {
    return std::min(
        std::max(window.FromDIP(static_cast<int>(std::clamp(settings().ReadLong(name, usual), 0L, 20'000L))), smallest),
        most);
  };
  window.SetMinSize(least);
  window.SetSize(side("/Layout/Width", 1500, least.x, screen.x), side("/Layout/Height", 940, least.y, screen.y));
  if (settings().ReadBool("/Layout/Maximised", false)) window.Maximize();
}

void remember_size(const wxTopLevelWindow& window) {
  settings().Write("/Layout/Maximised", window.IsMaximized());
  if (window.IsMaximized()) return;
  settings().Write("/Layout/Width", window.ToDIP(window.GetSize().x));
  settings().Write("/Layout/Height", window.ToDIP(window.GetSize().y));
}

std::string remembered_tabs(const std::filesystem::path& project) {
  return utf8(settings().Read(tabs_setting(project), ""));
}

void remember_tabs(const std::filesystem::path& project, const std::string& tabs) {
  settings().Write(tabs_setting(project), wx_text(tabs));
}

}  // namespace stile
