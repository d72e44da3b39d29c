#include "ide/pages/screens/screens_overview.hpp"

#include <algorithm>

#include "editors/screen/panel_edits.hpp"
#include "ide/widgets/look.hpp"
#include "runtime/screens/catalogue.hpp"

namespace stile {
namespace {

constexpr Point tile{280, 168};
constexpr double gap = 20, caption = 26;

}  // namespace

ScreensOverview::ScreensOverview(wxWindow* parent, Shell& shell)
    : SceneWindow(parent, "screens", wxVSCROLL),
      shell_(shell),
      connection_(shell.workbench.document().changed.connect([this](const Edit&) {
        art_.reset();
        scroll_to(offset_);
      })) {
  set_ground(Ink::Panel);
  Bind(wxEVT_SIZE, [this](wxSizeEvent&) { scroll_to(offset_); });
  Bind(wxEVT_MOUSEWHEEL,
       [this](wxMouseEvent& event) { scroll_to(offset_ - 70.0 * event.GetWheelRotation() / event.GetWheelDelta()); });
  on_scrolling(*this, [this](const wxScrollWinEvent& event) { scroll_to(scrolled_position(*this, event, 40)); });
  Bind(wxEVT_LEFT_UP, [this](wxMouseEvent& event) {
    for (const auto& [page, rect] : tiles()) {
      if (rect.contains(to_scene(event.GetPosition()))) return shell_.show({.panel = PanelPath{page}});
    }
    SetFocus();
  });
  Bind(wxEVT_CONTEXT_MENU, [this](wxContextMenuEvent&) {
    shell_.commands.pop_up(*this, {"add-screen", "add-popup", "add-master", "add-faceplate"});
  });
}

std::vector<std::pair<std::uint32_t, Rect>> ScreensOverview::tiles() const {
  std::vector<std::pair<std::uint32_t, Rect>> all;
  Rect next{gap, gap - offset_, tile.x, tile.y + caption};
  for (const std::string_view kind : page_kinds) {
    for (const std::uint32_t page : panel_items(shell_.workbench.project(), kind)) {
      all.emplace_back(page, next);
      next = next.right() + 2 * gap + tile.x <= scene_size().x ? next.moved({tile.x + gap, 0})
                                                               : next.moved({gap - next.x, next.height + gap});
    }
  }
  return all;
}

void ScreensOverview::scroll_to(double offset) {
  offset_ = 0;
  const auto all = tiles();
  const double height = all.empty() ? 0 : all.back().second.bottom() + gap;
  offset_ = std::max(std::min(offset, height - scene_size().y), 0.0);
  set_scrollbar(wxVERTICAL, static_cast<int>(offset_), static_cast<int>(scene_size().y), static_cast<int>(height));
  Refresh();
}

Scene ScreensOverview::compose() {
  const PanelNode& panel = shell_.workbench.project().panel;
  const auto all = tiles();
  if (!art_) art_ = std::make_unique<ScreenArt>(shell_.workbench.project());
  Scene scene(screen_metrics());
  if (all.empty())
    scene.text(tr("There are no screens yet. Add one from the Screen menu."), {0, 0, scene_size().x, 80}, Font::Body,
               Ink::Dim, Align::Centre);
  for (const auto& [index, rect] : all) {
    if (!rect.intersects(Rect::between({}, scene_size()))) continue;
    const PanelNode& page = panel.children[index];
    const Scene drawn = art_->draw(panel, page);
    const double scale = std::min(tile.x / drawn.size.x, tile.y / drawn.size.y);
    scene.box(rect.inset(-4, -4), Ink::Paper, {Ink::Rule}, 5);
    scene.origin = {rect.x + (tile.x - scale * drawn.size.x) / 2, rect.y + (tile.y - scale * drawn.size.y) / 2};
    scene.insert(drawn, scale);
    scene.origin = {};
    scene.text(page.get("name"), {rect.x + 4, rect.y + tile.y + 2, tile.x - 100, caption}, Font::Strong, Ink::Text);
    scene.text(tr(find_panel_kind(page.kind)->title) + " " + page.get("number"),
               {rect.right() - 94, rect.y + tile.y + 2, 90, caption}, Font::Small, Ink::Dim, Align::Right);
    if (!page.get("notes").empty()) scene.tip(rect, page.get("notes"));
  }
  return scene;
}

}  // namespace stile
