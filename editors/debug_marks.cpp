#include "editors/debug_marks.hpp"
#include "common/translation.hpp"

namespace stile {

void paint_breakpoint(Scene& scene, Point centre, const std::string& condition, const std::string& problem) {
  const Rect dot = Rect::around(centre, 5.5);
  scene.box(dot, problem.empty() ? Ink::Error : Ink::Paper, {Ink::Error, 1.5}, 5.5);
  if (!condition.empty())
    scene.line(centre - Point{3, 0}, centre + Point{3, 0}, {problem.empty() ? Ink::Paper : Ink::Error, 2});
  scene.tip(dot.inset(-3, -3), tr("Breakpoint" + (condition.empty() ? "" : " when " + condition) +
                                  (problem.empty() ? "" : ". Not set: " + problem)));
}

void paint_next_to_run(Scene& scene, const Rect& frame, Point tip) {
  scene.box(frame, Ink::None, {Ink::Force, 2.5}, 5);
  scene.path({{tip, tip + Point{-10, -6}, tip + Point{-10, 6}, tip}, {Ink::Warning}, Ink::Force});
  scene.tip({tip.x - 10, tip.y - 6, 10, 12}, tr("This runs next"));
}

}  // namespace stile
