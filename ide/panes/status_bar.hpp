#pragma once

#include <wx/timer.h>

#include "ide/pane.hpp"
#include "ide/widgets/scene_window.hpp"

namespace stile {

/// The latest message at the left; problems, forces, equality, scan time and mode at the right.
class StatusBar final : public SceneWindow {
 public:
  StatusBar(wxWindow* parent, Shell& shell);
  bool AcceptsFocus() const override { return false; }

 private:
  Scene compose() override;

  struct Button {
    Rect rect;
    std::string command;
  };

  Shell& shell_;
  std::string message_;
  Workbench::Tone tone_ = Workbench::Tone::News;
  wxTimer message_timer_;
  /// Nothing else stirs while the link is taken up.
  wxTimer wait_timer_;
  std::int64_t seconds_waited_ = 0;
  std::vector<Button> buttons_;
  std::vector<Connection> connections_;
};

}  // namespace stile
