// The View and Help menus.

#include <wx/log.h>

#include "common/installation.hpp"
#include "ide/dialogs/dialogs.hpp"
#include "ide/main_frame.hpp"
#include "ide/settings.hpp"
#include "ide/widgets/look.hpp"

namespace stile {

void MainFrame::add_view_commands() {
  const auto in_body = [this] { return tabs_->current_body() != nullptr; };
  const auto zoom = [this](int steps) { return [this, steps] { tabs_->current_body()->zoom_by(steps); }; };
  commands_.add({"zoom-in", "View", 0, "Zoom &in", "Ctrl+=", zoom(1), in_body, "zoom-in"});
  commands_.add({"zoom-out", "View", 0, "Zoom &out", "Ctrl+-", zoom(-1), in_body, "zoom-out"});
  commands_.add({"zoom-reset", "View", 0, "&Actual size", "Ctrl+0", zoom(0), in_body});

  for (const DockedKind& kind : docked_kinds()) {
    const auto is_shown = [this, &kind] { return docks_.is_shown(kind.name); };
    const auto toggle = [this, &kind, is_shown] {
      if (!is_shown()) return docks_.focus(kind.name);
      docks_.show(kind.name, false);
      tabs_->SetFocus();
    };
    commands_.add({std::string("pane-") + kind.name, "View", 1, kind.label, "", toggle, {}, "", is_shown});
  }
  commands_.add({"reset-layout", "View", 2, "Reset the &layout", "", [this] { docks_.reset(); }});

  const auto has_tabs = [this] { return tabs_->GetPageCount() > 0; };
  commands_.add({"focus-editor", "Go to", 0, "The &editor", "Ctrl+1", [this] { tabs_->SetFocus(); }, has_tabs});
  commands_.add({"focus-next", "Go to", 0, "The &next pane", "Ctrl+2", [this] { docks_.focus_next(focused_dock_); }});
  commands_.add({"focus-properties", "Go to", 0, "The &properties", "Ctrl+3", [this] { docks_.focus("properties"); }});
  commands_.add({"next-tab", "Go to", 1, "The next &tab", "Ctrl+PageDown", [this] { tabs_->turn(true); }, has_tabs});
  commands_.add(
      {"previous-tab", "Go to", 1, "The tab &before", "Ctrl+PageUp", [this] { tabs_->turn(false); }, has_tabs});
  commands_.add({"start-page", "Go to", 1, "The &start page", "", [this] { tabs_->show_start_page(files_); }});

  for (const auto& [label, darkness] : {std::pair<const char*, std::optional<bool>>{"As the des&ktop", std::nullopt},
                                        {"&Light", false},
                                        {"&Dark", true}}) {
    const std::optional<bool> dark = darkness;
    commands_.add({!dark   ? "theme-desktop"
                   : *dark ? "theme-dark"
                           : "theme-light",
                   "Theme",
                   0,
                   label,
                   "",
                   [dark] { choose_darkness(dark); },
                   {},
                   "",
                   [dark] { return chosen_darkness() == dark; }});
  }
  for (const Language& language : installed_languages()) {
    const auto choose = [this, language] {
      choose_language(language.code);
      workbench_.noticed.emit(Workbench::Tone::News, "The language changes when Stile next starts.");
    };
    commands_.add({"language-" + language.code, "Language", 0, language.name, "", choose, {}, "", [language] {
                     return chosen_language() == language.code;
                   }});
  }

  const auto explain = [this] {
    show_pane("help");
    help_->explain(active_pane() ? active_pane()->help_topic() : "");
  };
  const auto manual = [this] {
    const wxLogNull quiet;
    const wxString folder = wx_path(data_folder("manual"));
    wxLaunchDefaultApplication(folder);
    workbench_.noticed.emit(Workbench::Tone::News, "The manual is in " + utf8(folder));
  };
  commands_.add({"help", "Help", 0, "&Explain this", "F1", explain});
  commands_.add({"keys", "Help", 0, "&Keys", "Shift+F1", [this] { show_keys(*this, commands_); }});
  commands_.add({"manual", "Help", 0, "&Manual", "", manual});
  commands_.add({"about", "Help", 0, "&About Stile", "", [this] { show_about(*this); }});
}

}  // namespace stile
