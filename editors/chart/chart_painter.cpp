#include "editors/chart/chart_painter.hpp"

#include <algorithm>

#include "common/text.hpp"
#include "common/translation.hpp"
#include "editors/chart/action_text.hpp"
#include "editors/ladder/rung_painter.hpp"

namespace stile {
namespace {

using Flag = ActionFace::Flag;
using Leaf = TransitionLive::Leaf;

constexpr Stroke link_stroke{Ink::Line, 1.2};

class ChartPainter {
 public:
  ChartPainter(Scene& scene, const ChartLayout& layout, const Program& program, const Names& names,
               const ChartLook& look)
      : scene_(scene),
        layout_(layout),
        chart_(program.chart),
        names_(names),
        look_(look),
        origin_(scene.origin),
        stale_(look.watch && look.watch->stale()),
        grafcet_(program.language == grafcet_language) {}

  void paint() {
    for (const NamedFrame& frame : layout_.frames) {
      scene_.box(frame.box, Ink::None, {Ink::Faint, 1}, 6);
      scene_.text(frame.name.text, frame.name.rect, Font::Strong, Ink::Dim);
    }
    for (const auto& [item, rect] : layout_.items) {
      if (shows(rect)) backdrop(item, rect);
    }
    for (const LinkLine& line : layout_.lines) {
      if (shows(Rect::between(line.from, line.to))) scene_.line(line.from, line.to, link_stroke);
    }
    for (const Arrowhead& arrow : layout_.arrows) {
      if (shows(Rect::around(arrow.tip, 10))) arrowhead(arrow.tip, arrow.heading, Ink::Line);
    }
    for (const JumpLabel& jump : layout_.jumps) {
      if (shows(jump.line.rect))
        scene_.text(jump.line.text, jump.line.rect, jump.leaves ? Font::Strong : Font::Small,
                    !jump.leaves  ? Ink::Dim
                    : jump.target ? Ink::Text
                                  : Ink::Error,
                    jump.leaves ? Align::Centre : Align::Left);
    }
    for (const PlacedStep& placed : layout_.steps) {
      scene_.origin = origin_ + placed.origin;
      if (shows(covered_by(placed.origin, placed.face.reach))) step(placed);
    }
    for (const PlacedTransition& placed : layout_.transitions) {
      scene_.origin = origin_ + placed.origin;
      if (shows(covered_by(placed.origin, placed.face.reach))) transition(placed);
    }
    scene_.origin = origin_;
  }

 private:
  bool shows(const Rect& rect) const { return look_.visible.intersects(rect.inset(-12, -12)); }
  bool is_selected(const ChartItem& item) const {
    return std::find(look_.selection.begin(), look_.selection.end(), item) != look_.selection.end();
  }
  Ink live_ink() const { return stale_ ? Ink::Faint : Ink::Power; }
  Ink live_wash() const { return stale_ ? Ink::Panel : Ink::PowerWash; }

  void arrowhead(Point tip, Point heading, Ink ink, double size = 8) {
    const Point base{tip.x - heading.x * size, tip.y - heading.y * size},
        side{heading.y * size / 2, heading.x * size / 2};
    scene_.path({{tip, base + side, base - side, tip}, {ink, 1}, ink});
  }

  void backdrop(const ChartItem& item, const Rect& rect) {
    const double room = item.is_step() ? -4 : item.is_transition() ? -1 : 0;
    if (is_selected(item) && !item.action) scene_.box(rect.inset(room, room), Ink::Selection, {Ink::Accent, 1}, 5);
    const std::vector<const Problem*> problems = look_.problems ? look_.problems(item) : std::vector<const Problem*>();
    if (problems.empty()) return;
    const bool any_error =
        std::any_of(problems.begin(), problems.end(), [](const Problem* problem) { return problem->is_error(); });
    const Rect badge = Rect::around(item.action      ? Point{rect.right() + 9, rect.y + 12}
                                    : item.is_step() ? Point{rect.x - 9, rect.y + 2}
                                                     : Point{rect.x - 4, rect.y - 4},
                                    6);
    scene_.box(rect.inset(room - 2, room - 2), Ink::None, {any_error ? Ink::Error : Ink::Warning, 1, true}, 6);
    if (!item.action) {
      scene_.box(badge, any_error ? Ink::Error : Ink::Warning, {}, any_error ? 6 : 2);
      scene_.text("!", badge, Font::SmallStrong, Ink::Paper, Align::Centre);
    }
    for (const Problem* problem : problems)
      scene_.tip(rect.joined(badge), code_text(problem->code) + ": " + tr(problem->message));
  }

  void force_flag(Point right_middle, bool on) {
    const Rect flag{right_middle.x - 34, right_middle.y - 7, 34, 14};
    scene_.box(flag, Ink::Force, {}, 3);
    scene_.text(tr(on ? "F on" : "F off"), flag, Font::SmallStrong, Ink::ForceText, Align::Centre);
    scene_.tip(flag, tr(on ? "Forced on" : "Forced off"));
  }

  void step_symbol(const Step& step, const Rect& box, bool active) {
    const Stroke stroke{active ? live_ink() : Ink::Line, active ? 3 : 1.4}, thin{stroke.ink, 1.2};
    scene_.box(box, active ? live_wash() : Ink::Paper, stroke);
    const Rect inner = step.initial ? box.inset(4, 4) : box;
    if (step.initial) scene_.box(inner, Ink::None, thin);
    for (const double y : {inner.y, inner.bottom()}) {
      const double down = y == inner.y ? 1 : -1;
      if (step.macro) scene_.line({inner.x, y + 4 * down}, {inner.right(), y + 4 * down}, thin);
      if (!step.enclosing) continue;
      scene_.line({inner.x, y + 8 * down}, {inner.x + 8, y}, thin);
      scene_.line({inner.right() - 8, y}, {inner.right(), y + 8 * down}, thin);
    }
    if (step.has_inside())
      scene_.tip(box,
                 tr(step.macro ? "Macro-step: double-click to open it" : "Enclosing step: double-click to open it"));
  }

  void step(const PlacedStep& placed) {
    const Step& step = chart_.steps[placed.index];
    const StepFace& face = placed.face;
    const StepLive live = look_.watch ? look_.watch->step(placed.index) : StepLive();
    step_symbol(step, face.box, live.active);
    const Rect room = face.box.inset(12, 0);
    const std::string below = live.edited && !live.active ? tr("edited") : live.time;
    scene_.text(step.name.empty() ? "???" : step.name, {room.x, below.empty() ? 11.5 : 5, room.width, 17}, Font::Strong,
                step.name.empty() ? Ink::Error : Ink::Text, Align::Centre);
    const Ink time_ink = stale_                    ? Ink::Faint
                         : live.edited             ? Ink::Warning
                         : live.late || live.early ? Ink::Error
                         : live.active             ? Ink::Text
                                                   : Ink::Dim;
    scene_.text(below, {room.x - 7, 21, room.width + 14, 14}, live.late || live.early ? Font::SmallStrong : Font::Small,
                time_ink, Align::Centre);
    if (live.edited)
      scene_.tip(face.box, tr("The controller does not have this step as it is here. Press Run to download."));
    if (live.active) scene_.box(Rect::around({face.box.x + 8.5, 14}, 2.5), live_ink(), {}, 2.5);
    if (live.forced) force_flag({-4, -6}, live.active);
    if (live.late || live.early) {
      const Rect flag{4, -13, 34, 14};
      scene_.box(flag, Ink::Error, {}, 3);
      scene_.text(tr(live.late ? "late" : "early"), flag, Font::SmallStrong, Ink::Paper, Align::Centre);
    }
    scene_.text(face.mark.text, face.mark.rect, Font::Strong, Ink::Text, Align::Right);
    if (!face.mark.text.empty())
      scene_.tip(face.mark.rect, tr(step.starred ? "Starts with its enclosing step"
                                    : step.entry ? "Entry step"
                                                 : "Exit step"));
    if (!face.actions.empty())
      scene_.line({face.box.right(), step_height / 2}, {face.actions[0].box.x, step_height / 2}, link_stroke);
    for (std::uint32_t index = 0; index < face.actions.size(); ++index)
      action(face.actions[index], step.actions[index], index < live.running.size() && live.running[index]);
    for (std::uint32_t index = 0; index < face.actions.size(); ++index) {
      if (is_selected({ChartItem::Kind::Step, placed.index, index}))
        scene_.box(face.actions[index].box, Ink::None, {Ink::Accent, 3}, 2);
    }
    const std::size_t settings = (step.least.empty() && step.most.empty() ? 0 : 1) + (step.preset.empty() ? 0 : 1);
    for (std::size_t note = 0; note < face.notes.size(); ++note)
      scene_.text(face.notes[note].text, face.notes[note].rect, Font::Small, note < settings ? Ink::Dim : Ink::Comment);
  }

  void action(const ActionFace& face, const StepAction& action, bool running) {
    const Stroke stroke{running ? live_ink() : Ink::Line, running ? 2 : 1.2};
    const Rect& box = face.box;
    scene_.box(box, running ? live_wash() : Ink::Paper, stroke);
    if (face.forces) scene_.box(box.inset(3, 3), Ink::None, stroke);
    if (const Rect& field = face.qualifier.rect; field.width > 0) {
      scene_.line({field.right(), box.y}, {field.right(), box.bottom()}, link_stroke);
      scene_.text(face.qualifier.text, field.inset(4, 0), Font::Strong, Ink::Text, Align::Centre);
    }
    for (const TextLine& line : face.lines)
      scene_.text(line.text, line.rect, Font::Body, face.is_blank ? Ink::Error : Ink::Text);
    if (face.is_cut) scene_.tip(box, action_text(action));
    if (const Tag* tag = names_.find_tag(action.target); tag && !(tag->address + tag->comment).empty())
      scene_.tip(box, std::string(trim(tag->address + "  " + tag->comment)));
    if (face.flag == Flag::None) return;
    const double x = box.x + 8, top = box.y - 17;
    scene_.line({x, top}, {x, box.y}, link_stroke);
    if (face.flag == Flag::Activation) arrowhead({x, top}, {0, -1}, Ink::Line, 7);
    if (face.flag == Flag::Deactivation) arrowhead({x, box.y - 2}, {0, 1}, Ink::Line, 7);
    if (face.flag == Flag::Event) scene_.path({{{x, top}, {x + 8, top + 4}, {x, top + 8}}, link_stroke});
    scene_.text(face.flag_text.text, face.flag_text.rect, Font::Small, Ink::Text);
    if (face.flag != Flag::Condition) scene_.tip(box, tr("Stored: on " + action.on));
  }

  void transition(const PlacedTransition& placed) {
    const Transition& transition = chart_.transitions[placed.index];
    const TransitionFace& face = placed.face;
    const TransitionLive live = look_.watch ? look_.watch->transition(placed.index) : TransitionLive();
    const std::vector<ConditionPiece> pieces = live.leaves.empty()
                                                   ? std::vector<ConditionPiece>()
                                                   : pieces_of(face, transition.condition, grafcet_, scene_.metrics());
    bool any_mark = false;
    for (const ConditionPiece& piece : pieces) {
      const Leaf state = piece.leaf && *piece.leaf < live.leaves.size() ? live.leaves[*piece.leaf] : Leaf::Unknown;
      const bool holds = state == (piece.negated ? Leaf::Off : Leaf::On);
      any_mark = any_mark || holds || state == Leaf::Holding;
      if (holds) scene_.box(piece.line.rect.inset(-1, 1), live_wash(), {}, 3);
      if (state != Leaf::Holding) continue;
      scene_.box(piece.line.rect.inset(-1.5, 0), Ink::WarningWash, {stale_ ? Ink::Faint : Ink::Warning, 1.2}, 3);
      scene_.tip(piece.line.rect, tr("This is holding the transition"));
    }
    scene_.line({-transition_half_width, 0}, {transition_half_width, 0},
                {live.holds ? live_ink() : Ink::Line, live.holds ? 5.0 : 3.0});
    scene_.text(face.title.text, face.title.rect, Font::Small, Ink::Dim, Align::Right);
    const Ink ink = trim(transition.condition).empty() ? Ink::Error : live.edited ? Ink::Warning : Ink::Text;
    if (!any_mark) {
      for (const TextLine& line : face.condition) scene_.text(line.text, line.rect, Font::Body, ink);
    } else {
      for (const ConditionPiece& piece : pieces)
        scene_.text(piece.line.text, piece.line.rect, Font::Body, ink, piece.leaf ? Align::Centre : Align::Left);
    }
    if (live.edited)
      scene_.tip(covered_by({}, face.reach),
                 tr("The controller does not have this transition yet. Press Run to download."));
    for (const TextLine& line : face.comment) scene_.text(line.text, line.rect, Font::Small, Ink::Comment);
    if (live.forced) force_flag({-transition_half_width - 4, face.title.text.empty() ? 0.0 : -13.0}, live.holds);
    if (!face.ladder) return;
    scene_.origin = scene_.origin + face.ladder_origin;
    paint_network(scene_, *face.ladder, look_.watch ? look_.watch->rung(face.rung) : RungLive(), names_);
  }

  Scene& scene_;
  const ChartLayout& layout_;
  const Chart& chart_;
  const Names& names_;
  const ChartLook& look_;
  Point origin_;
  bool stale_;
  bool grafcet_;
};

}  // namespace

void paint_chart(Scene& scene, const ChartLayout& layout, const Program& program, const Names& names,
                 const ChartLook& look) {
  ChartPainter(scene, layout, program, names, look).paint();
}

std::string chart_summary(const Program& program) {
  const ChartSettings& settings = program.chart.settings;
  std::string text = fold_case(program.language);
  for (const auto& [label, value] :
       {std::pair{"reset", &settings.reset}, {"freeze", &settings.freeze}, {"alarm", &settings.alarm}}) {
    if (!value->empty()) text += fmt::format("  \u00B7  {}: {}", tr(label), excerpt(*value));
  }
  return text + (settings.final_scan ? "  \u00B7  " + tr("final scan") : "") +
         (settings.actions_first ? "  \u00B7  " + tr("actions first") : "");
}

Scene draw_chart(const Names& names, const Program& program) {
  constexpr double margin = 28, least_width = 520;
  Scene scene(estimated_metrics());
  const ChartGraph graph(program.chart);
  std::vector<std::pair<ChartLevel, ChartLayout>> levels;
  scene.size.x = least_width;
  for (std::uint32_t step = 0; step <= program.chart.steps.size(); ++step) {
    const ChartLevel level = step == 0 ? std::nullopt : ChartLevel(step - 1);
    if (level && !program.chart.steps[*level].has_inside()) continue;
    scene.size.x = std::max(
        scene.size.x,
        levels.emplace_back(level, lay_out_chart(program, graph, level, names, scene.metrics())).second.size.x);
  }
  for (const Rung& rung : program.rungs)
    scene.size.x =
        std::max(scene.size.x,
                 lay_out_rung(rung, names, scene.metrics(), std::max(scene.size.x, 900.0)).right_rail_x + right_margin);

  const auto heading = [&](const std::string& text, Font font, Ink ink) {
    scene.text(text, {margin, 6, scene.size.x - 2 * margin, 20}, font, ink);
    scene.origin.y += 22;
  };
  scene.origin.y = 6;
  heading(program.comment.empty() ? program.name : program.name + ": " + program.comment, Font::Strong, Ink::Text);
  heading(chart_summary(program), Font::Small, Ink::Dim);
  for (const auto& [level, layout] : levels) {
    if (level)
      heading(tr((program.chart.steps[*level].macro ? "Macro-step " : "Enclosing step ") +
                 program.chart.steps[*level].name),
              Font::Strong, Ink::Text);
    paint_chart(scene, layout, program, names, {});
    scene.origin.y += layout.size.y;
  }
  if (!program.rungs.empty()) heading(tr("Ladder conditions and actions"), Font::Strong, Ink::Text);
  scene.origin.y += 10;
  for (std::size_t index = 0; index < program.rungs.size(); ++index) {
    const RungLayout layout = lay_out_rung(program.rungs[index], names, scene.metrics(), scene.size.x);
    paint_rung(scene, layout, {.number = index + 1}, names);
    scene.origin.y += layout.height;
  }
  scene.size.y = scene.origin.y;
  return scene;
}

}  // namespace stile
