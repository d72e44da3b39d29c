#pragma once

#include <wx/timer.h>

#include <set>

#include "ide/widgets/scene_window.hpp"
#include "workbench/panel_feed.hpp"

namespace stile {

/// The live panel, scaled to the window. While it has the focus, plain function keys are the panel's.
class PanelPane final : public SceneWindow {
 public:
  PanelPane(wxWindow* parent, const wxString& name, PanelFeed& feed);

  /// Sent as soon as the panel is live.
  void go_to_screen(std::string name) { wanted_screen_ = std::move(name); }

 private:
  Scene compose() override;
  void bind_mouse();
  void bind_keys();
  void let_go();

  PanelFeed& feed_;
  wxTimer timer_{this};
  Point corner_;
  double fit_ = 1;
  bool was_live_ = false;
  std::string wanted_screen_;
  std::set<std::string> keys_down_;
  Connection connection_;
};

}  // namespace stile
