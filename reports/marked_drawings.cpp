#include "reports/marked_drawings.hpp"

#include "common/text.hpp"
#include "common/translation.hpp"
#include "compiler/alignment.hpp"
#include "editors/chart/chart_painter.hpp"
#include "editors/diagram/diagram_painter.hpp"
#include "editors/ladder/rung_painter.hpp"
#include "editors/screen/screen_art.hpp"
#include "project/edit.hpp"
#include "reports/scene_cuts.hpp"

namespace stile {
namespace {

void mark(Scene& scene, const Rect& rect, const Marking& marking) {
  scene.box(rect, marking.wash, {marking.ink, 1.5}, 5);
}

/// Each element with the legs that it is in, so that moving one into a branch counts as a change.
void add_keys(std::vector<std::string>& keys, const Series& series, const std::string& legs) {
  for (const Part& part : series) {
    if (!part.is_branch()) keys.push_back(legs + rung_text({part}));
    for (std::size_t leg = 0; leg < part.legs.size(); ++leg)
      add_keys(keys, part.legs[leg], legs + (leg == 0 ? "" : "|"));
  }
}

/// The band of a drawing that has the marks in it; its top if there are none.
void append_round(Scene& scene, const Scene& whole, const std::vector<Rect>& marks) {
  constexpr double context = 130, most = 2400;
  Rect band = marks.empty() ? Rect{0, 0, 1, 3 * context} : marks[0];
  for (const Rect& rect : marks) band = band.joined(rect);
  const double top = band.y < 2 * context ? 0 : band.y - context,
               bottom = std::min({band.bottom() + context, top + most, whole.size.y});
  scene.origin = {0, scene.size.y};
  scene.insert(cut_out(whole, Rect::between({0, top}, {whole.size.x, bottom})));
  scene.size = {std::max(scene.size.x, whole.size.x), scene.size.y + bottom - top};
}

}  // namespace

Scene marked_rung(const Rung& rung, const Rung* other, std::size_t number, const Names& names, const Marking& marking) {
  const RungLayout layout = lay_out_rung(rung, names, marking.metrics, marking.width);
  Scene scene(marking.metrics);
  scene.size = {layout.right_rail_x + right_margin, layout.height};
  std::vector<std::string> ours, theirs;
  add_keys(ours, rung.logic.series(), "");
  if (other) add_keys(theirs, other->logic.series(), "");
  const Alignment aligned = align(ours, theirs);
  const bool has_marks = std::count(aligned.same.begin(), aligned.same.end(), std::nullopt) +
                             std::count(aligned.moved.begin(), aligned.moved.end(), true) >
                         0;
  const bool only_shape_differs = other && !has_marks && ours.size() == theirs.size() &&
                                  (rung.logic.series() != other->logic.series() || rung.disabled != other->disabled);
  if (!other || only_shape_differs) mark(scene, Rect::between({}, scene.size).inset(1, 1), marking);
  for (std::size_t index = 0; other && index < ours.size(); ++index) {
    if (!aligned.same[index] || aligned.moved[index]) mark(scene, layout.elements[index].bounds.inset(2, 1), marking);
  }
  if (other && rung.comment != other->comment && !layout.comment.empty())
    mark(scene, layout.comment.front().rect.joined(layout.comment.back().rect).inset(-4, -1), marking);
  paint_rung(scene, layout, {.number = number}, names);
  return scene;
}

Scene marked_chart(const Names& names, const std::vector<Place>& places, const Marking& marking) {
  const Program& program = names.project().programs[*names.program()];
  const ChartGraph graph(program.chart);
  std::set<ChartLevel> levels;
  for (const Place& place : places)
    levels.insert(place.step ? graph.level[*place.step] : graph.level_of_link(*place.transition));
  if (levels.empty()) levels.insert(std::nullopt);
  Scene scene(marking.metrics);
  for (const ChartLevel level : levels) {
    const ChartLayout layout = lay_out_chart(program, graph, level, names, marking.metrics);
    Scene whole(marking.metrics);
    whole.size = layout.size;
    std::vector<Rect> marks;
    for (const Place& place : places) {
      std::optional<Rect> rect = layout.rect_of(*ChartItem::at(place));
      for (const auto& [item, part] : layout.items) {
        if (rect && item.action && item.index == place.step) rect = rect->joined(part);
      }
      if (rect) mark(whole, marks.emplace_back(rect->inset(-6, -4)), marking);
    }
    paint_chart(whole, layout, program, names, {});
    append_round(scene, whole, marks);
  }
  return scene;
}

Scene marked_diagram(const Names& names, const std::vector<Place>& places, const Marking& marking) {
  const Program& program = names.project().programs[*names.program()];
  const DiagramGraph graph = graph_of(program.diagram, names);
  const DiagramLayout layout(program.diagram, graph, marking.metrics);
  Scene whole(marking.metrics), scene(marking.metrics);
  whole.size = layout.size;
  std::vector<Rect> marks;
  for (const Place& place : places)
    mark(whole, marks.emplace_back(layout.faces[*place.node].bounds.inset(-6, -6)), marking);
  paint_diagram(whole, program, graph, layout, names, {Rect::between({}, layout.size)});
  append_round(scene, whole, marks);
  return scene;
}

Scene marked_screen(const Project& project, std::uint32_t page, const std::vector<Place>& places,
                    const Marking& marking) {
  Scene scene = ScreenArt(project).draw(project.panel, project.panel.children[page]);
  for (const Place& place : places) {
    const Rect rect = place.panel->size() > 1
                          ? bounds_of(project.panel, *find_node(project.panel, *place.panel)).inset(-4, -4)
                          : Rect::between({}, scene.size);
    scene.box(rect, Ink::None, {marking.ink, 4}, 4);
  }
  scene.size.y += 8;
  return scene;
}

Scene marked_lines(const std::vector<std::string>& lines, const std::vector<std::string>& others,
                   const Marking& marking) {
  constexpr std::size_t most_lines = 200;
  Scene scene(marking.metrics);
  Rect at{0, 0, marking.width, line_height(Font::Code)};
  for (std::size_t index = 0; index < std::min(lines.size(), most_lines); ++index) {
    const std::string& line = lines[index];
    const Splice<char> change = text_change(0, line, others[index]).text;
    std::size_t start = 0;
    for (const std::string& piece : marking.metrics.wrap(line, Font::Code, at.width, SIZE_MAX)) {
      start = line.find(piece, start);
      const auto x_of = [&](std::size_t offset) {
        return marking.metrics.width(piece.substr(0, std::max(offset, start) - start), Font::Code);
      };
      const double left = x_of(change.at), right = x_of(change.at + change.count);
      if (right > left) scene.box({left - 1, at.y, right - left + 2, at.height - 1}, marking.wash, {marking.ink}, 3);
      scene.text(piece, at, Font::Code, Ink::Text);
      start += piece.size();
      at.y += at.height;
    }
  }
  if (lines.size() > most_lines)
    scene.text(tr("and " + count_of(lines.size() - most_lines, "more line")),
               std::exchange(at, at.moved({0, at.height})), Font::Body, Ink::Dim);
  scene.size = {marking.width, at.y};
  return scene;
}

}  // namespace stile
