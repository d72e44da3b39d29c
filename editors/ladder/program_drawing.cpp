#include "editors/ladder/program_drawing.hpp"

#include <algorithm>

#include "editors/ladder/rung_painter.hpp"

namespace stile {

Scene draw_ladder_program(const Names& names, const Program& program) {
  constexpr double usual_width = 1100, title_height = 40;
  Scene scene(estimated_metrics());
  scene.size.x = usual_width;
  for (const Rung& rung : program.rungs) {
    scene.size.x =
        std::max(scene.size.x, lay_out_rung(rung, names, scene.metrics(), usual_width).right_rail_x + right_margin);
  }
  const std::string title = program.comment.empty() ? program.name : program.name + ": " + program.comment;
  scene.text(title, {left_rail_x, 0, scene.size.x - left_rail_x - right_margin, title_height}, Font::Strong, Ink::Text);
  scene.origin.y = title_height;
  for (std::size_t index = 0; index < program.rungs.size(); ++index) {
    const RungLayout layout = lay_out_rung(program.rungs[index], names, scene.metrics(), scene.size.x);
    paint_rung(scene, layout, {.number = index + 1}, names);
    scene.origin.y += layout.height;
  }
  scene.size.y = scene.origin.y + right_margin;
  return scene;
}

}  // namespace stile
