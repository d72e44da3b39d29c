#include "editors/ladder/ladder_scene.hpp"

#include <utility>

#include "common/translation.hpp"
#include "editors/ladder/rung_painter.hpp"

namespace stile {
namespace {

void paint_blank_place(Scene& scene, const RungLayout& layout, bool selected) {
  const Rect place = Rect::between({left_rail_x, 7}, {layout.right_rail_x, layout.height - 5});
  scene.box(place, selected ? Ink::Selection : Ink::None, {selected ? Ink::Accent : Ink::Faint, 1, true}, 6);
  scene.text(tr("New rung: drop an element here, or click and press C for a contact or Enter to type it"),
             place.inset(70, 0), Font::Small, Ink::Dim, Align::Centre);
}

}  // namespace

RungProblems::RungProblems(std::shared_ptr<const Build> build) : build_(std::move(build)) {
  for (const Problem& problem : build_->problems) {
    const Place& place = problem.place;
    if (place.rung)
      problems_.emplace(build_->project.programs[*place.program].rungs[*place.rung].logic.identity(), &problem);
  }
}

std::vector<const Problem*> RungProblems::of(const Rung& rung) const {
  std::vector<const Problem*> found;
  for (auto [entry, end] = problems_.equal_range(rung.logic.identity()); entry != end; ++entry)
    found.push_back(entry->second);
  return found;
}

Scene ladder_scene(const LadderTool& tool, const LadderView& view, const LadderGestures& gestures,
                   const RungProblems& problems, const LadderWatch& watch, const RungSet& untested) {
  Scene scene(view.metrics());
  scene.size = view.size();
  const LadderSelection& selection = tool.selection();
  for (const VisibleRung& shown : view.visible()) {
    scene.origin = shown.origin;
    if (shown.index == tool.rungs().size()) {
      paint_blank_place(scene, shown.layout, selection.rung == shown.index);
      continue;
    }
    const Rung& rung = tool.rungs()[shown.index];
    const bool selected = shown.index >= selection.first_rung() && shown.index <= selection.last_rung();
    paint_rung(scene, shown.layout,
               {shown.index + 1, selected && !selection.span, selected ? selection.span : std::nullopt, selection.pin,
                problems.of(rung), watch.of(rung), untested.contains(rung.logic.identity())},
               tool.names());
  }
  scene.origin = {};
  gestures.paint(scene);
  return scene;
}

}  // namespace stile
