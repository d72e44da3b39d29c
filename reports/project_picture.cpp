#include "reports/project_picture.hpp"

#include "editors/chart/chart_painter.hpp"
#include "editors/diagram/diagram_painter.hpp"
#include "editors/ladder/rung_painter.hpp"
#include "editors/screen/screen_art.hpp"
#include "reports/scene_cuts.hpp"

namespace stile {
namespace {

Scene first_rungs(const Names& names, const Program& program, Point size) {
  Scene scene(estimated_metrics());
  scene.size = size;
  for (std::size_t index = 0; index < program.rungs.size() && scene.origin.y < size.y; ++index) {
    const RungLayout layout = lay_out_rung(program.rungs[index], names, scene.metrics(), size.x);
    paint_rung(scene, layout, {.number = index + 1}, names);
    scene.origin.y += layout.height;
  }
  return scene;
}

}  // namespace

Scene picture_of(const Document& document, Point size) {
  const Project& project = document.project();
  Scene picture(estimated_metrics());
  picture.size = size;
  for (const PanelNode& page : project.panel.children) {
    if (page.kind != "screen") continue;
    const Scene screen = ScreenArt(project).draw(project.panel, page);
    const double scale = std::min(size.x / screen.size.x, size.y / screen.size.y);
    picture.origin = {(size.x - screen.size.x * scale) / 2, (size.y - screen.size.y * scale) / 2};
    picture.insert(screen, scale);
    return picture;
  }
  auto shown = std::find_if(project.programs.begin(), project.programs.end(),
                            [](const Program& each) { return each.is_chart() || each.is_diagram(); });
  if (shown == project.programs.end())
    shown = std::find_if(project.programs.begin(), shown, [](const Program& each) { return each.is_ladder(); });
  if (shown == project.programs.end()) return picture;
  constexpr double scale = 0.42;
  const Rect window{0, 0, size.x / scale, size.y / scale};
  const Names names(document, shown - project.programs.begin());
  const Scene whole = shown->is_ladder() ? first_rungs(names, *shown, {window.width, window.height})
                                         : (shown->is_chart() ? draw_chart : draw_diagram)(names, *shown);
  Scene part(whole.metrics());
  const Scene cut = cut_out(whole, window);
  for (Shape shape : cut.shapes()) {
    if (auto* const text = std::get_if<Text>(&shape); text && text->rect.right() > window.width)
      text->text = part.metrics().elide(text->text, text->font, window.width - text->rect.x);
    if (const auto* const text = std::get_if<Text>(&shape); !text || text->rect.bottom() <= window.height)
      part.add(std::move(shape));
  }
  picture.insert(part, scale);
  return picture;
}

}  // namespace stile
