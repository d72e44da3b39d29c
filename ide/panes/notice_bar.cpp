#include "ide/panes/notice_bar.hpp"

#include "ide/widgets/look.hpp"

namespace stile {

NoticeBar::NoticeBar(wxWindow* parent, Shell& shell) : SceneWindow(parent, "notice"), shell_(shell) {
  set_ground(Ink::WarningWash);
  SetMinSize({-1, FromDIP(38)});
  Hide();
  Bind(wxEVT_LEFT_UP, [this](wxMouseEvent& event) {
    for (const auto& [rect, command] : buttons_) {
      if (rect.contains(to_scene(event.GetPosition()))) return shell_.commands.run(std::string(command));
    }
  });
}

void NoticeBar::say(const std::string& text, std::vector<std::string_view> commands) {
  text_ = text;
  commands_ = std::move(commands);
  if (Show(!text.empty())) GetParent()->Layout();
  Refresh();
}

Scene NoticeBar::compose() {
  Scene scene(screen_metrics());
  const Point size = scene_size();
  scene.line({0, size.y - 0.5}, {size.x, size.y - 0.5}, {Ink::Warning});
  add_icon("warning", Ink::Warning, {10, 10});
  buttons_.clear();
  double right = size.x - 4;
  for (const auto& command : std::vector(commands_.rbegin(), commands_.rend())) {
    const std::string label = plain_label(shell_.commands.named(command).label);
    const double width = scene.metrics().width(label, Font::Strong) + 24;
    const Rect& rect = buttons_.emplace_back(Rect{right -= width + 6, 7, width, 24}, command).first;
    scene.box(rect, Ink::Paper, {Ink::Warning}, 5);
    scene.text(label, rect, Font::Strong, Ink::Text, Align::Centre);
  }
  scene.text(tr(text_), {36, 0, right - 44, size.y}, Font::Body, Ink::Text);
  return scene;
}

}  // namespace stile
