#pragma once

#include <memory>

#include "editors/screen/screen_art.hpp"
#include "ide/pages/page.hpp"
#include "ide/widgets/scene_window.hpp"
#include "workbench/properties/screen_properties.hpp"

namespace stile {

/// A thumbnail of every screen, pop-up, master page and faceplate. A click opens one.
class ScreensOverview final : public SceneWindow, public Page {
 public:
  ScreensOverview(wxWindow* parent, Shell& shell);

  std::string title() const override { return tr("Screens"); }
  std::string help_topic() const override { return "panel panel"; }
  Properties properties() override { return panel_properties(shell_.workbench.document(), {}); }

 private:
  Scene compose() override;
  /// The pages, each with its place in the window.
  std::vector<std::pair<std::uint32_t, Rect>> tiles() const;
  void scroll_to(double offset);

  Shell& shell_;
  std::unique_ptr<ScreenArt> art_;
  double offset_ = 0;
  Connection connection_;
};

}  // namespace stile
