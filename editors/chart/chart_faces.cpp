#include "editors/chart/chart_faces.hpp"

#include <algorithm>

#include "common/text.hpp"
#include "common/translation.hpp"
#include "compiler/chart/condition.hpp"

namespace stile {
namespace {

constexpr double widest_text = 300, widest_note = 220, padding = 8;
constexpr std::size_t most_lines = 8;

/// A condition on one line, and where each of its leaves is in that.
struct Wording {
  std::string text;
  struct Leaf {
    std::size_t start;
    std::size_t end;
    bool negated;
  };
  std::vector<Leaf> leaves;
  /// How far the source has been copied.
  const char* written = nullptr;
  bool has_arrows = false;

  void append(std::string_view piece) {
    for (const char c : piece) {
      if (!is_space(c) || (!text.empty() && text.back() != ' ')) text += is_space(c) ? ' ' : c;
    }
  }

  void copy_to(const char* end) {
    if (end > written) append({std::exchange(written, end), end});
  }

  void add(const Term& term) {
    const bool negated = term.kind == Term::Kind::Not && term.operands[0].is_leaf();
    const Term& leaf = negated ? term.operands[0] : term;
    if (!leaf.is_leaf())
      return void(
          std::for_each(term.operands.begin(), term.operands.end(), [this](const Term& operand) { add(operand); }));
    copy_to(term.text.data());
    const std::size_t start = text.size();
    if (has_arrows && leaf.is_edge()) {
      const Term& operand = leaf.operands[0];
      const bool bare = operand.kind == Term::Kind::Value && operand.value.kind != Syntax::Kind::Operation;
      copy_to(leaf.text.data());
      append(fmt::format(fmt::runtime(bare ? "{}{}" : "{}({})"), leaf.kind == Term::Kind::Rise ? "\u2191" : "\u2193",
                         operand.text));
      written = leaf.text.data() + leaf.text.size();
    }
    copy_to(term.text.data() + term.text.size());
    leaves.push_back({start, text.size(), negated});
  }
};

Wording wording_of(std::string_view condition, bool grafcet) {
  Wording wording{.written = condition.data(), .has_arrows = grafcet};
  if (const std::optional<Term> whole = try_parse_condition(condition)) wording.add(*whole);
  wording.copy_to(condition.data() + condition.size());
  return wording;
}

// Parsing hundreds of conditions after each edit would take longer than all the rest of the layout.
std::string written_out(std::string_view condition, bool grafcet) {
  condition = trim(condition);
  if (grafcet && condition.find('(') != std::string_view::npos) return wording_of(condition, grafcet).text;
  Wording plain;
  plain.append(condition.empty() ? "???" : condition);
  return std::move(plain.text);
}

std::string qualifier_text(const StepAction& action) {
  return (action.qualifier.empty() ? "N" : action.qualifier) + (action.time.empty() ? "" : " " + action.time);
}

void include(Extent& reach, const Rect& rect) {
  if (rect.width <= 0) return;
  reach = {std::max(reach.left, -rect.x), std::max(reach.right, rect.right()), std::max(reach.above, -rect.y),
           std::max(reach.below, rect.bottom())};
}

}  // namespace

std::vector<ConditionPiece> pieces_of(const TransitionFace& face, std::string_view condition, bool grafcet,
                                      const TextMetrics& metrics) {
  const Wording wording = wording_of(trim(condition), grafcet);
  std::vector<ConditionPiece> pieces;
  std::size_t start = 0;
  for (const TextLine& line : face.condition) {
    start = std::min(wording.text.find(line.text, start), wording.text.size());
    std::size_t done = 0;
    Rect rest = line.rect;
    const auto cut = [&](std::size_t offset, std::optional<std::size_t> leaf) {
      const std::size_t end = std::min(std::max(offset, start) - start, line.text.size());
      if (end <= done) return;
      const std::string text = line.text.substr(done, end - done);
      const double width = std::min(metrics.width(text, Font::Body), rest.width);
      if (width > 0)
        pieces.push_back({{text, {rest.x, rest.y, width, rest.height}}, leaf, leaf && wording.leaves[*leaf].negated});
      rest = {rest.x + width, rest.y, rest.width - width, rest.height};
      done = end;
    };
    for (std::size_t leaf = 0; leaf < wording.leaves.size(); ++leaf) {
      cut(wording.leaves[leaf].start, std::nullopt);
      cut(wording.leaves[leaf].end, leaf);
    }
    cut(wording.text.size(), std::nullopt);
    start += line.text.size();
  }
  return pieces;
}

ChartFaces::ChartFaces(const Program& program, const Names& names, const TextMetrics& metrics)
    : program_(program),
      names_(names),
      metrics_(metrics),
      grafcet_(program.language == grafcet_language),
      sections_(rung_sections(program)) {}

const RungSection* ChartFaces::section(std::string_view name) const {
  const auto found = std::find_if(sections_.begin(), sections_.end(),
                                  [&](const RungSection& each) { return same_name(each.name, trim(name)); });
  return found == sections_.end() || found->name.empty() ? nullptr : &*found;
}

TextLine ChartFaces::line(std::string text, Font font, Point corner, double most_width) const {
  const double width = text.empty() ? 0 : std::min(std::ceil(metrics_.width(text, font)) + 1, most_width);
  return {std::move(text), {corner.x, corner.y, width, line_height(font)}};
}

double ChartFaces::step_width(const Step& step) const {
  return 2 * std::ceil(std::clamp(metrics_.width(step.name, Font::Strong) + 26, 72.0, 170.0) / 2);
}

ActionFace ChartFaces::action(const StepAction& action, Point corner, double qualifier_width) const {
  ActionFace face{.forces = !action.force.empty()};
  std::vector<std::string> texts =
      action.code.empty() ? std::vector<std::string>() : split(join(split(action.code, '\t'), "  "), '\n');
  if (!action.target.empty()) texts.insert(texts.begin(), action.target + (section(action.target) ? "  (ladder)" : ""));
  if (!action.name.empty()) texts.insert(texts.begin(), action.name + ":");
  if (face.forces) texts.push_back(action.force);
  face.is_blank = texts.empty();
  face.is_cut = texts.size() > most_lines;
  if (face.is_blank) texts = {"???"};
  if (face.is_cut) texts[most_lines - 1] = "\u2026";
  texts.resize(std::min(texts.size(), most_lines));

  if (face.forces) qualifier_width = 0;
  if (qualifier_width > 0)
    face.qualifier = {qualifier_text(action), {corner.x, corner.y + 3, qualifier_width, line_height(Font::Body)}};
  const double inset = face.forces ? 6 : 3;
  Point at = corner + Point{qualifier_width + padding + (face.forces ? 2 : 0), inset};
  double right = at.x + 24;
  for (std::string& text : texts) {
    right = std::max(right, face.lines.emplace_back(line(std::move(text), Font::Body, at, widest_text)).rect.right());
    at.y += line_height(Font::Body);
  }
  const bool on_edge_of_step = same_name(action.on, on_activation) || same_name(action.on, on_deactivation);
  if (on_edge_of_step)
    face.flag = same_name(action.on, on_activation) ? ActionFace::Flag::Activation : ActionFace::Flag::Deactivation;
  if (const std::string& trigger = action.on.empty() ? action.when : action.on; !trigger.empty() && !on_edge_of_step) {
    face.flag = action.on.empty() ? ActionFace::Flag::Condition : ActionFace::Flag::Event;
    face.flag_text = line(written_out(trigger, grafcet_), Font::Small, corner + Point{20, -18}, widest_note);
    right = std::max(right, face.flag_text.rect.right() - padding / 2);
  }
  face.box = Rect::between(corner, {right + padding + (face.forces ? 2 : 0), at.y + inset + 1});
  return face;
}

// SFC stacks its action blocks, and GRAFCET puts its boxes in a row.
StepFace ChartFaces::step(const Step& step, double width) const {
  StepFace face{.box = {-width / 2, 0, width, step_height}};
  face.mark = line(std::string(step.starred ? "*" : "") + (step.entry ? "E" : "") + (step.exit ? "S" : ""),
                   Font::Strong, {0, 11}, 40);
  face.mark.rect.x = face.box.x - 5 - face.mark.rect.width;
  double qualifier_width = 0, right = 0, bottom = 2;
  for (const StepAction& each : step.actions) {
    if (!grafcet_ || qualifier_text(each) != "N")
      qualifier_width =
          std::max(qualifier_width,
                   std::min(std::ceil(metrics_.width(qualifier_text(each), Font::Strong)) + 2 * padding, 140.0));
  }
  const Point first{face.box.right() + 18, 8};
  for (const StepAction& each : step.actions) {
    const Point corner = face.actions.empty() ? first
                         : grafcet_           ? Point{right, first.y}
                                    : Point{first.x, bottom + (each.on.empty() && each.when.empty() ? 0 : 22)};
    const Rect& box = face.actions.emplace_back(action(each, corner, qualifier_width)).box;
    right = std::max(right, box.right());
    bottom = std::max(bottom, box.bottom());
  }
  for (ActionFace& each : face.actions) {
    if (!grafcet_) each.box.width = right - each.box.x;
    include(face.reach, each.box);
    if (each.flag != ActionFace::Flag::None) include(face.reach, {each.box.x, each.box.y - 20, 20, 20});
  }

  std::vector<std::string> notes;
  if (!step.least.empty() || !step.most.empty())
    notes.push_back(tr(step.most.empty()    ? "at least " + step.least
                       : step.least.empty() ? "at most " + step.most
                                            : step.least + " to " + step.most));
  if (!step.preset.empty()) notes.push_back(tr("preset by " + written_out(step.preset, grafcet_)));
  if (!step.comment.empty()) {
    for (std::string& text : metrics_.wrap("\u201C" + step.comment + "\u201D", Font::Small, widest_note - 2, 3))
      notes.push_back(std::move(text));
  }
  const double height = line_height(Font::Small);
  Point at{first.x - (face.actions.empty() ? 8 : 0),
           face.actions.empty() ? std::max((step_height - height * static_cast<double>(notes.size())) / 2, 0.0)
                                : bottom + 4};
  for (std::string& text : notes) {
    include(face.reach, face.notes.emplace_back(line(std::move(text), Font::Small, at, widest_note)).rect);
    at.y += height;
  }
  include(face.reach, face.box);
  include(face.reach, face.mark.rect);
  return face;
}

void ChartFaces::add_ladder(TransitionFace& face, const RungSection& section) const {
  const Series& whole = program_.rungs[section.first].logic.series();
  if (section.end - section.first != 1 || whole.size() < 2) return;
  RungLayout layout = lay_out_rung({Logic(Series(whole.begin() + 1, whole.end()))}, names_, metrics_, 4000);
  double right = left_rail_x;
  for (const PlacedElement& element : layout.elements) right = std::max(right, element.bounds.right());
  for (const PlacedBranch& branch : layout.branches) right = std::max(right, branch.bounds.right());
  if (right > 3 * widest_text) return;
  layout.right_rail_x = right + 6;
  std::erase_if(layout.wires, [&](const Wire& wire) { return wire.from.x >= layout.right_rail_x; });
  for (Wire& wire : layout.wires) wire.to.x = std::min(wire.to.x, layout.right_rail_x);
  face.rung = section.first;
  face.ladder_origin = {transition_half_width + padding + 1 - left_rail_x, face.reach.below + 2};
  include(face.reach, Rect{left_rail_x, 0, layout.right_rail_x - left_rail_x, layout.height}.moved(face.ladder_origin));
  face.ladder = std::make_shared<const RungLayout>(std::move(layout));
}

TransitionFace ChartFaces::transition(const Transition& transition) const {
  TransitionFace face{.reach = {transition_half_width, transition_half_width, 9, 9}};
  const std::string name = transition.name.empty() ? "" : "(" + transition.name + ")";
  face.title = line(std::string(trim(name + " " + transition.priority)), Font::Small, {0, -7}, 120);
  face.title.rect.x = -transition_half_width - 5 - face.title.rect.width;
  include(face.reach, face.title.rect);

  Point at{transition_half_width + padding, -line_height(Font::Body) / 2};
  for (std::string& text :
       metrics_.wrap(written_out(transition.condition, grafcet_), Font::Body, widest_text - 2, most_lines)) {
    include(face.reach, face.condition.emplace_back(line(std::move(text), Font::Body, at, widest_text)).rect);
    at.y += line_height(Font::Body);
  }
  if (const RungSection* rungs = sections_.empty() ? nullptr : section(transition.condition)) add_ladder(face, *rungs);
  if (transition.comment.empty()) return face;
  for (std::string& text : metrics_.wrap("\u201C" + transition.comment + "\u201D", Font::Small, widest_note - 2, 3))
    include(face.reach,
            face.comment.emplace_back(line(std::move(text), Font::Small, {at.x, face.reach.below}, widest_note)).rect);
  return face;
}

}  // namespace stile
