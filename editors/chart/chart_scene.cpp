#include "editors/chart/chart_scene.hpp"

#include <algorithm>

#include "common/text.hpp"
#include "common/translation.hpp"
#include "editors/chart/chart_painter.hpp"

namespace stile {
namespace {

constexpr std::size_t footer_rows = 4;
constexpr double row_height = 20;

/// Those that the footer has room for, the selected one first.
Indices explained_steps(const ChartTool& tool, Indices active) {
  std::stable_partition(active.begin(), active.end(), [&](std::uint32_t step) { return step == tool.current_step(); });
  active.resize(std::min(active.size(), footer_rows));
  std::sort(active.begin(), active.end());
  return active;
}

class ItemProblems {
 public:
  ItemProblems(const Build& build, const Program& shown) : shown_(shown.chart) {
    const std::optional<std::size_t> program = find_named(build.project.programs, shown.name);
    if (program) built_ = &build.project.programs[*program].chart;
    for (const Problem& problem : build.problems) {
      if (program && problem.place.program == program && ChartItem::at(problem.place)) problems_.push_back(&problem);
    }
  }

  std::vector<const Problem*> operator()(const ChartItem& item) const {
    std::vector<const Problem*> found;
    std::copy_if(problems_.begin(), problems_.end(), std::back_inserter(found), [&](const Problem* problem) {
      const ChartItem at = *ChartItem::at(problem->place);
      if (at.kind != item.kind || at.action != item.action) return false;
      return item.is_transition() ? built_->transitions[at.index] == shown_.transitions[item.index]
                                  : built_->steps[at.index] == shown_.steps[item.index];
    });
    return found;
  }

 private:
  const Chart& shown_;
  const Chart* built_ = nullptr;
  std::vector<const Problem*> problems_;
};

void add_header(ChartScene& made, const ChartTool& tool, double width) {
  Scene& scene = made.scene;
  scene.box({0, 0, width, chart_header_height}, Ink::Panel);
  scene.line({0, chart_header_height - 0.5}, {width, chart_header_height - 0.5}, {Ink::Rule});
  Indices path;
  for (ChartLevel level = tool.level(); level; level = tool.graph().level[*level]) path.insert(path.begin(), *level);
  double x = 12;
  const auto crumb = [&](const std::string& text, Font font, Ink ink) {
    const Rect rect{x, 0, std::max(std::min(scene.metrics().width(text, font) + 2, width - x - 8), 0.0),
                    chart_header_height};
    if (rect.right() < width - 8 || rect.width > 16) scene.text(text, rect, font, ink);
    x = rect.right() + 6;
    return rect;
  };
  for (std::size_t depth = 0; depth <= path.size(); ++depth) {
    const bool last = depth == path.size();
    const Rect rect = crumb(depth == 0 ? tool.program().name : tool.chart().steps[path[depth - 1]].name, Font::Strong,
                            last ? Ink::Text : Ink::Accent);
    if (last) break;
    made.shortcuts.emplace_back(rect, ChartItem::step(path[depth]));
    crumb("\u203A", Font::Body, Ink::Dim);
  }
  x += 6;
  crumb(chart_summary(tool.program()), Font::Small, Ink::Dim);
}

void add_footer(ChartScene& made, const ChartTool& tool, const ChartWatch& watch, Point size) {
  const Indices active = watch.active_steps(), explained = explained_steps(tool, active);
  if (active.empty()) return;
  Scene& scene = made.scene;
  made.footer_height = row_height * static_cast<double>(explained.size()) + 8;
  Rect row{12, size.y - made.footer_height + 4, size.x - 24, row_height};
  scene.box({0, row.y - 4, size.x, made.footer_height}, Ink::Panel);
  scene.line({0, row.y - 4}, {size.x, row.y - 4}, {Ink::Rule});
  for (const std::uint32_t step : explained) {
    const std::string &name = tool.chart().steps[step].name, reason = watch.waiting_for(step);
    const double name_width = std::min(scene.metrics().width(name, Font::Strong) + 2, 200.0);
    const double note_width = step == explained.back() && (active.size() > explained.size() || watch.stale()) ? 110 : 0;
    scene.text(name, {row.x, row.y, name_width, row.height}, Font::Strong, watch.stale() ? Ink::Faint : Ink::Power);
    scene.text(tr(reason.empty() ? "is active" : "waits for " + reason),
               Rect::between({row.x + name_width + 4, row.y}, {row.right() - note_width, row.bottom()}), Font::Body,
               watch.stale() ? Ink::Faint : Ink::Text);
    if (note_width > 0) {
      scene.text(tr(watch.stale() ? "stale" : fmt::format("{} more active", active.size() - explained.size())),
                 {row.right() - note_width, row.y, note_width, row.height}, Font::SmallStrong,
                 watch.stale() ? Ink::Warning : Ink::Dim, Align::Right);
    }
    made.shortcuts.emplace_back(row, ChartItem::step(step));
    row.y += row_height;
  }
}

}  // namespace

ChartScene chart_scene(const ChartTool& tool, const ChartView& view, const ChartGestures& gestures, const Build& build,
                       const ChartWatch& watch) {
  ChartScene made{Scene(view.metrics())};
  Scene& scene = made.scene;
  scene.size = view.size();
  scene.origin = view.origin();
  paint_chart(
      scene, view.layout(), tool.program(), tool.names(),
      {view.visible(), tool.selection(), ItemProblems(build, tool.program()), watch.online() ? &watch : nullptr});
  gestures.paint(scene);
  scene.origin = {};
  if (view.layout().items.empty())
    scene.text(tr("Press S to add a first step."), {0, 60, scene.size.x, 20}, Font::Body, Ink::Dim, Align::Centre);
  add_header(made, tool, scene.size.x);
  add_footer(made, tool, watch, scene.size);
  return made;
}

void request_for_scene(const ChartTool& tool, const ChartView& view, const ChartWatch& watch, SampleRequest& request) {
  watch.request_situation(request);
  const Rect visible = view.visible().inset(-100, -100);
  for (const auto& [item, rect] : view.layout().items) {
    if (visible.intersects(rect)) watch.request(item, request);
  }
  for (const PlacedTransition& placed : view.layout().transitions) {
    if (placed.face.ladder && visible.intersects(covered_by(placed.origin, placed.face.reach)))
      watch.request_rung(placed.face.rung, request);
  }
  for (const std::uint32_t step : explained_steps(tool, watch.active_steps()))
    watch.request(ChartItem::step(step), request);
  if (const std::string name = tool.cursor() ? watch.variable(*tool.cursor()) : ""; !name.empty())
    request.names.push_back(name);
}

}  // namespace stile
