#include <utility>

#include "ide/dialogs/dialogs.hpp"
#include "ide/main_frame.hpp"

namespace stile {

void MainFrame::add_view_commands() {
  const auto in_ladder = [this] { return tabs_->current_ladder() != nullptr; };
  commands_.add({"zoom-in", "View", 0, "Zoom &in", "Ctrl+=", [this] { tabs_->current_ladder()->zoom_by(1); }, in_ladder,
                 "zoom-in"});
  commands_.add({"zoom-out", "View", 0, "Zoom &out", "Ctrl+-", [this] { tabs_->current_ladder()->zoom_by(-1); },
                 in_ladder, "zoom-out"});
  commands_.add({"zoom-reset", "View", 0, "&Actual size", "Ctrl+0", [this] { tabs_->current_ladder()->reset_zoom(); },
                 in_ladder});

  for (const auto& pane : {std::pair{"navigator", "&Project"},
                           {"palette", "I&nstructions"},
                           {"io", "I/O"},
                           {"properties", "P&roperties"},
                           {"problems", "Pro&blems"},
                           {"watch", "&Watch"}}) {
    const auto shown = [this, pane] { return docks_.GetPane(pane.first).IsShown(); };
    commands_.add({std::string("pane-") + pane.first,
                   "View",
                   1,
                   pane.second,
                   "",
                   [this, pane, shown] { show_pane(pane.first, !shown()); },
                   {},
                   "",
                   shown});
  }
  commands_.add(
      {"reset-layout", "View", 2, "Reset the &layout", "", [this] { docks_.LoadPerspective(first_layout_); }});

  commands_.add({"keys", "Help", 0, "&Keys", "Shift+F1", [this] { show_keys(*this, commands_); }});
  commands_.add({"about", "Help", 0, "&About Stile", "", [this] { show_about(*this); }});
}

}  // namespace stile
