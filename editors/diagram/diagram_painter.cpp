#include "editors/diagram/diagram_painter.hpp"

#include <algorithm>
#include <map>

#include "common/text.hpp"
#include "common/translation.hpp"
#include "editors/instruction_help.hpp"

namespace stile {
namespace {

constexpr std::string_view missing = "???";
constexpr double stub = 8;

class DiagramPainter {
 public:
  DiagramPainter(Scene& scene, const Program& program, const DiagramGraph& graph, const DiagramLayout& layout,
                 const Names& names, const DiagramMarks& marks)
      : scene_(scene),
        diagram_(program.diagram),
        graph_(graph),
        layout_(layout),
        names_(names),
        marks_(marks),
        watch_(marks.watch) {
    const std::optional<std::size_t> built =
        marks.build ? find_named(marks.build->project.programs, program.name) : std::nullopt;
    if (!built) return;
    for (const Problem& problem : marks.build->problems) {
      const std::optional<std::uint32_t> node = problem.place.program == built ? problem.place.node : std::nullopt;
      if (node && *node < diagram_.size() &&
          logic_of(marks.build->project.programs[*built].diagram[*node]) == logic_of(diagram_[*node]))
        problems_[*node].push_back(&problem);
    }
  }

  void paint() {
    std::vector<std::uint32_t> shown;
    for (std::uint32_t node = 0; node < diagram_.size(); ++node) {
      if (marks_.visible.intersects(layout_.faces[node].bounds.inset(-live_value_width - 20, -40)))
        shown.push_back(node);
    }
    for (const std::uint32_t node : shown) backdrop(node);
    for (const WireRoute& each : layout_.wires) wire(each);
    for (const std::uint32_t node : shown)
      diagram_[node].is_block() ? block(node) : diagram_[node].is_value() ? value(node) : note(node);
    for (const std::uint32_t node : watch_ ? shown : std::vector<std::uint32_t>()) live_outputs(node);
    if (const PortFace* const port = marks_.port ? layout_.face_at(*marks_.port) : nullptr)
      scene_.box(Rect::around(port->at + Point{marks_.port->is_output ? 4.0 : -4.0, 0}, 5.5), Ink::None,
                 {Ink::Accent, 2}, 5.5);
  }

 private:
  std::optional<PortLive> live_at(const PortRef& port) const { return watch_ ? watch_->at(port) : std::nullopt; }
  Ink live_ink(Ink usual) const { return watch_->stale() ? Ink::Faint : usual; }

  /// Power shows by weight as well as by colour.
  Stroke stroke_from(Terminal source) const {
    const std::optional<PortLive> live = live_at({source, true});
    return live && live->on.value_or(false) ? Stroke{live_ink(Ink::Power), 3} : Stroke{Ink::Line, 1.3};
  }

  void wire(const WireRoute& route) {
    Rect covered = Rect::around(route.points[0], 1);
    for (const Point point : route.points) covered = covered.joined(Rect::around(point, 1));
    if (!marks_.visible.intersects(covered)) return;
    const bool is_selected = marks_.port && marks_.port->at == (marks_.port->is_output ? route.source : route.target);
    Stroke stroke = is_selected ? Stroke{Ink::Accent, 2.5} : stroke_from(route.source);
    stroke.dashed = route.is_feedback;
    scene_.path({route.points, stroke});
    if (route.starts_at_junction) scene_.box(Rect::around(route.points[0], 3), stroke.ink, {}, 3);
    if (!route.is_feedback) return;
    const Point tip = route.points.back() - Point{stub, 0};
    scene_.path({{tip, tip + Point{-8, -4.5}, tip + Point{-8, 4.5}, tip}, {}, stroke.ink});
    scene_.tip(Rect::around(tip, 10), tr("Feedback: this is the value of the scan before"));
  }

  void backdrop(std::uint32_t node) {
    const Rect& bounds = layout_.faces[node].bounds;
    if (!marks_.port && std::find(marks_.selection.begin(), marks_.selection.end(), node) != marks_.selection.end())
      scene_.box(bounds.inset(-5, diagram_[node].is_value() ? -2 : -5), Ink::Selection, {Ink::Accent, 1}, 7);
    for (const Problem* problem : problems_[node])
      scene_.tip(bounds, code_text(problem->code) + ": " + tr(problem->message));
  }

  Stroke outline(std::uint32_t node) {
    const std::vector<const Problem*>& problems = problems_[node];
    if (!problems.empty())
      return {std::any_of(problems.begin(), problems.end(), [](const Problem* each) { return each->is_error(); })
                  ? Ink::Error
                  : Ink::Warning,
              2};
    if (!watch_ || watch_->runs(node)) return {Ink::Line};
    scene_.tip(layout_.faces[node].box, tr("The controller does not have this as it is drawn"));
    return {Ink::Warning, 1.5, true};
  }

  void pin_stub(std::uint32_t node, const PortFace& face, bool is_output, Ink ink) {
    const NodePort& port = is_output ? graph_.output({node, face.port}) : graph_.input({node, face.port});
    if (port.targets.empty() && !port.source)
      scene_.line(face.at, face.at + Point{is_output ? stub : -stub, 0}, {ink, 1.3});
    if (port.given && port.given->negated)
      scene_.box(Rect::around(face.at - Point{4, 0}, 4), Ink::Paper, {Ink::Line, 1.3}, 4);
  }

  void order_mark(std::uint32_t node, const Rect& rect) {
    scene_.text(std::to_string(graph_.nodes[node].order), rect, Font::Small, Ink::Dim, Align::Right);
    scene_.tip(rect, tr("Its place in the order of running"));
  }

  void note(std::uint32_t node) {
    const NodeFace& face = layout_.faces[node];
    scene_.box(face.box, Ink::Panel, {}, 4);
    Rect row{face.box.x + 8, face.box.centre().y - static_cast<double>(face.lines.size()) * line_height(Font::Body) / 2,
             face.box.width - 14, line_height(Font::Body)};
    for (const std::string& line : face.lines) {
      scene_.text(line, row, Font::Body, Ink::Comment);
      row.y += row.height;
    }
  }

  void value(std::uint32_t node) {
    const NodeFace& face = layout_.faces[node];
    const NodeShape& shape = graph_.nodes[node];
    const std::string& text = diagram_[node].text;
    // A stub invites a wire, so one that is in use has none to spare.
    if (shape.inputs[0].source || shape.outputs[0].targets.empty()) pin_stub(node, face.inputs[0], false, Ink::Faint);
    if (!shape.inputs[0].source) pin_stub(node, face.outputs[0], true, Ink::Faint);
    scene_.box(face.box.inset(0, 1), shape.order > 0 ? Ink::Panel : Ink::Paper, outline(node), 9);
    scene_.text(text.empty() ? missing : text, face.box.inset(8, 2), Font::Body,
                text.empty()            ? Ink::Error
                : text.starts_with('%') ? Ink::Address
                                        : Ink::Text,
                Align::Centre);
    if (const Tag* const tag = names_.find_tag(text))
      scene_.tip(face.box, std::string(trim(tag->type + "  " + tag->address + "  " + tag->comment)));
  }

  void block(std::uint32_t node) {
    const DiagramNode& drawn = diagram_[node];
    const NodeFace& face = layout_.faces[node];
    const NodeShape& shape = graph_.nodes[node];
    const Rect& box = face.box;
    const std::string trouble = watch_ ? watch_->trouble(node) : "";
    const Ink header = trouble.empty() ? Ink::Panel : Ink::ErrorWash;
    scene_.box(box, Ink::Paper, {}, 4);
    scene_.box({box.x, box.y, box.width, node_header_height}, header, {}, 4);
    scene_.box(box, Ink::None, trouble.empty() ? outline(node) : Stroke{live_ink(Ink::Error), 2}, 4);
    scene_.text(drawn.text, {box.x + 6, box.y + 2, box.width - 36, 16}, Font::Strong,
                shape.use.block ? Ink::Text : Ink::Error);
    order_mark(node, {box.right() - 30, box.y + 2, 25, 16});
    if (shape.use.block) scene_.tip({box.x, box.y, box.width - 30, node_header_height}, tr(shape.use.block->title));
    if (face.bounds.y < box.y) {
      const Rect name{box.x, face.bounds.y + 2, box.width, 16};
      scene_.text(drawn.instance.empty() ? missing : drawn.instance, name, Font::Body,
                  drawn.instance.empty() ? Ink::Error : Ink::Text, Align::Centre);
      if (const Tag* const tag = names_.find_tag(drawn.instance); tag && !tag->comment.empty())
        scene_.tip(name, tag->comment);
    }
    for (const bool is_output : {false, true}) {
      for (const PortFace& port : is_output ? face.outputs : face.inputs) pin(node, port, is_output);
    }
    if (trouble.empty()) return;
    const Rect line{box.x, box.bottom() + 2,
                    std::max(scene_.metrics().width(trouble, Font::SmallStrong) + 8, box.width), 15};
    scene_.box(line, Ink::ErrorWash, {}, 3);
    scene_.text(trouble, line.inset(3, 0), Font::SmallStrong, live_ink(Ink::Error));
  }

  void pin(std::uint32_t node, const PortFace& face, bool is_output) {
    const NodePort& port = is_output ? graph_.output({node, face.port}) : graph_.input({node, face.port});
    pin_stub(node, face, is_output, Ink::Line);
    scene_.text(port.name, face.label, Font::Small, Ink::Text, is_output ? Align::Right : Align::Left);
    if (port.pin)
      scene_.tip(
          face.label.inset(-14, -2),
          fmt::format("{}: {}. {}", port.name, pin_kind(*graph_.nodes[node].use.block, *port.pin), port.pin->help));
    if (is_output || port.source) return;
    const std::optional<PortLive> live = face.live_rect.width > 0 ? live_at({{node, face.port}}) : std::nullopt;
    const bool is_missing = face.operand.empty() && !face.is_default && port.pin;
    if (!live || !face.is_default)
      scene_.text(is_missing        ? missing
                  : face.is_default ? start_of(node, port.name).value_or(face.operand)
                                    : face.operand,
                  face.operand_rect, Font::Small,
                  is_missing        ? Ink::Error
                  : face.is_default ? Ink::Faint
                                    : Ink::Address);
    if (live) chip(*live, face.live_rect, Ink::None);
  }

  std::optional<std::string> start_of(std::uint32_t node, const std::string& pin) const {
    const Tag* const instance = names_.find_tag(diagram_[node].instance);
    return instance ? initial_of_member(*instance, pin) : std::nullopt;
  }

  void chip(const PortLive& live, Rect rect, Ink ground) {
    const std::string text = live.forced ? "F " + live.text : live.text;
    if (ground != Ink::None)
      rect.width = std::min(scene_.metrics().width(text, Font::SmallStrong) + 1, rect.width + (live.forced ? 12 : 0));
    if (live.forced || ground != Ink::None) scene_.box(rect.inset(-2, 0), live.forced ? Ink::Force : ground, {}, 3);
    scene_.text(text, rect, Font::SmallStrong,
                live.forced ? Ink::ForceText
                            : live_ink(!live.on   ? Ink::Accent
                                       : *live.on ? Ink::Power
                                                  : Ink::Dim));
    if (live.forced) scene_.tip(rect, tr("Forced to " + live.text));
  }

  /// Above the wire; or beside a tag that is only written, where it says what the tag really holds.
  void live_outputs(std::uint32_t node) {
    for (const PortFace& port : layout_.faces[node].outputs) {
      const std::optional<PortLive> live = live_at({{node, port.port}, true});
      const bool is_end =
          diagram_[node].is_value() && graph_.nodes[node].order > 0 && graph_.output({node, 0}).targets.empty();
      if (live) chip(*live, {port.at.x + 6, port.at.y - (is_end ? 6.5 : 15), live_value_width, 13}, Ink::Paper);
    }
  }

  Scene& scene_;
  const Diagram& diagram_;
  const DiagramGraph& graph_;
  const DiagramLayout& layout_;
  const Names& names_;
  const DiagramMarks& marks_;
  const DiagramWatch* watch_;
  std::map<std::uint32_t, std::vector<const Problem*>> problems_;
};

}  // namespace

void paint_diagram(Scene& scene, const Program& program, const DiagramGraph& graph, const DiagramLayout& layout,
                   const Names& names, const DiagramMarks& marks) {
  DiagramPainter(scene, program, graph, layout, names, marks).paint();
}

Scene draw_diagram(const Names& names, const Program& program) {
  constexpr double title_height = 36;
  Scene scene(estimated_metrics());
  const DiagramGraph graph = graph_of(program.diagram, names);
  const DiagramLayout layout(program.diagram, graph, scene.metrics());
  scene.size = {std::max(layout.size.x, 600.0), layout.size.y + title_height};
  scene.text(program.comment.empty() ? program.name : program.name + ": " + program.comment,
             {30, 4, scene.size.x - 40, title_height - 4}, Font::Strong, Ink::Text);
  scene.origin.y = title_height;
  paint_diagram(scene, program, graph, layout, names, {{0, 0, layout.size.x, layout.size.y}});
  return scene;
}

}  // namespace stile
