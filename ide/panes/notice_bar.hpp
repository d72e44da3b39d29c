#pragma once

#include "ide/pane.hpp"
#include "ide/widgets/scene_window.hpp"

namespace stile {

/// Something that needs the user's attention, with a button for each command that answers it. It does not take the
/// keyboard, so it cannot be answered by accident.
class NoticeBar final : public SceneWindow {
 public:
  NoticeBar(wxWindow* parent, Shell& shell);

  bool AcceptsFocus() const override { return false; }
  /// With no text it goes away.
  void say(const std::string& text, std::vector<std::string_view> commands);

 private:
  Scene compose() override;

  Shell& shell_;
  std::string text_;
  std::vector<std::string_view> commands_;
  std::vector<std::pair<Rect, std::string_view>> buttons_;
};

}  // namespace stile
