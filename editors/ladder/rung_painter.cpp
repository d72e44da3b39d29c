#include "editors/ladder/rung_painter.hpp"

#include <algorithm>

#include "common/translation.hpp"
#include "editors/ladder/element_painter.hpp"

namespace stile {
namespace {

using State = RungLive::State;

class RungPainter {
 public:
  RungPainter(Scene& scene, const RungLayout& layout, const RungLook& look, const Names& names)
      : scene_(scene), layout_(layout), look_(look), names_(names), inks_{layout.rung.disabled, look.live.stale} {
    for (const PowerSource& source : layout.sources) {
      bool powered = look.live.state == State::Ran;
      if (source.element) {
        powered = powered && look.live.elements[*source.element].powered;
      } else if (!source.any_of.empty()) {
        powered =
            std::any_of(source.any_of.begin(), source.any_of.end(), [&](std::size_t index) { return power_[index]; });
      }
      power_.push_back(powered);
      unknown_.push_back(look.live.state == State::Ran && !powered &&
                         (source.element ? look.live.elements[*source.element].power_unknown
                                         : std::any_of(source.any_of.begin(), source.any_of.end(),
                                                       [&](std::size_t index) { return unknown_[index]; })));
    }
  }

  void paint() {
    background();
    problems();
    selection();
    margin();
    for (const TextLine& line : layout_.comment) scene_.text(line.text, line.rect, Font::Body, inks_(Ink::Comment));
    unparsed_text();
    scene_.line({layout_.right_rail_x, 0}, {layout_.right_rail_x, layout_.height}, {Ink::Line, 2});
    network();
    caret();
  }

  void network() {
    for (const bool powered : {false, true}) {
      for (const Wire& wire : layout_.wires) {
        if (power_[wire.source] == powered)
          scene_.line(wire.from, wire.to, unknown_[wire.source] ? Stroke{Ink::Warning, 1, true} : inks_.wire(powered));
      }
    }
    for (const Continuation& continuation : layout_.continuations) continue_row(continuation);
    scene_.line({left_rail_x, 0}, {left_rail_x, layout_.height}, power_[0] ? inks_.wire(true) : Stroke{Ink::Line, 2});
    for (std::size_t number = 0; number < layout_.elements.size(); ++number) element(number);
  }

 private:
  Rect gutter() const { return {0, 0, left_rail_x - 6, layout_.height}; }

  void background() {
    const double right = layout_.right_rail_x + right_margin;
    if (look_.untested) scene_.box({0, 0, right, layout_.height}, Ink::WarningWash);
    if (look_.whole_selected) scene_.box({0, 0, right, layout_.height}, Ink::Selection);
    if (look_.whole_selected || look_.selection) scene_.box({0, 0, 3, layout_.height}, Ink::Accent);
    scene_.line({0, layout_.height - 0.5}, {right, layout_.height - 0.5}, {Ink::Rule});
  }

  void margin() {
    const bool current = look_.whole_selected || look_.selection;
    scene_.text(std::to_string(look_.number), {4, layout_.wire_y - 9, left_rail_x - 12, 18},
                current ? Font::SmallStrong : Font::Small, current ? Ink::Accent : Ink::Dim, Align::Right);
    const auto note = [&](std::string_view word, Ink ink, std::string_view meaning) {
      scene_.text(tr(word), {4, layout_.wire_y + 7, left_rail_x - 12, 14}, Font::SmallStrong, ink, Align::Right);
      scene_.tip(gutter(), tr(meaning));
    };
    if (layout_.rung.disabled && look_.live.state != State::Offline) {
      note("runs", Ink::Warning, "Disabled here, but the controller still runs it. Press Run to download.");
    } else if (layout_.rung.disabled) {
      note("off", Ink::Dim, "Disabled: this rung is left out of the program");
    } else if (look_.live.state == State::NotDownloaded) {
      note("edited", Ink::Warning, "The controller does not have this rung yet. Press Run to download.");
    } else if (look_.live.stale) {
      note("stale", Ink::Warning, "The link is down: these are the last values seen");
    } else if (std::count(unknown_.begin(), unknown_.end(), true) > 0) {
      note("partly", Ink::Warning,
           "The dashed wires depend on something that Modbus does not show, such as a tag with no address");
    } else if (look_.untested) {
      note("no test", Ink::Warning, "No test brought power to every coil and block of this rung");
    }
  }

  void problems() {
    if (look_.problems.empty()) return;
    const bool any_error =
        std::any_of(look_.problems.begin(), look_.problems.end(), [](const Problem* p) { return p->is_error(); });
    const Rect badge = Rect::around({left_rail_x - 14, layout_.wire_y - 15}, 6);
    scene_.box(badge, any_error ? Ink::Error : Ink::Warning, {}, any_error ? 6 : 2);
    scene_.text("!", badge, Font::SmallStrong, Ink::Paper, Align::Centre);
    for (const Problem* problem : look_.problems) {
      const std::string message = code_text(problem->code) + ": " + tr(problem->message);
      scene_.tip(gutter(), message);
      const std::optional<std::uint32_t> number = problem->place.element;
      if (!number || *number >= layout_.elements.size()) continue;
      const Rect bounds = layout_.elements[*number].bounds.inset(3, 1);
      scene_.box(bounds, problem->is_error() ? Ink::ErrorWash : Ink::None,
                 {problem->is_error() ? Ink::Error : Ink::Warning, 1, true}, 5);
      scene_.tip(bounds, message);
    }
  }

  void selection() {
    if (!look_.selection) return;
    for (const Rect& row : layout_.outline_of(*look_.selection))
      scene_.box(row.inset(1.5, 0.5), Ink::Selection, {Ink::Accent, 1}, 6);
  }

  void caret() {
    if (!look_.selection) return;
    if (const Gap* gap = layout_.gap_of(*look_.selection)) {
      scene_.box({gap->point.x - 2, gap->point.y - 13, 4, 26}, Ink::Accent, {}, 2);
    }
    const PlacedElement* placed = layout_.element_of(*look_.selection);
    const PinFace* pin =
        placed && placed->face.is_box() && look_.selected_pin ? placed->face.find_pin(*look_.selected_pin) : nullptr;
    if (pin)
      scene_.box(pin->row.moved(placed->origin()).inset(pin->value_rect.width > 0 ? -4 : 8, 0), Ink::None,
                 {Ink::Accent, 1}, 3);
  }

  void unparsed_text() {
    if (layout_.raw_text.empty()) return;
    const Rect lines = layout_.raw_text.front().rect.joined(layout_.raw_text.back().rect);
    const Rect note{lines.x, lines.bottom() + 4, lines.width, line_height(Font::Small)};
    scene_.box(lines.joined(note).inset(-10, -6), Ink::ErrorWash, {inks_(Ink::Error), 1, true}, 5);
    for (const TextLine& line : layout_.raw_text) scene_.text(line.text, line.rect, Font::Code, inks_(Ink::Text));
    const RungSyntaxError& error = *layout_.rung.logic.error();
    scene_.text(tr(fmt::format("Kept as text. At character {}: {}", error.offset + 1, error.message)), note,
                Font::Small, inks_(Ink::Error));
  }

  void continue_row(const Continuation& continuation) {
    const Point at = continuation.point;
    const double tip = continuation.leaves ? at.x + 8 : at.x;
    const Stroke stroke = inks_.wire(power_[continuation.source]);
    scene_.path(
        {{{tip - 8, at.y - 5}, {tip, at.y}, {tip - 8, at.y + 5}, {tip - 8, at.y - 5}}, {stroke.ink, 1}, stroke.ink});
    const Rect label{continuation.leaves ? tip + 2 : at.x - 32, at.y - 7, 22, 14};
    scene_.text(std::to_string(continuation.number), label, Font::SmallStrong, inks_(Ink::Dim),
                continuation.leaves ? Align::Left : Align::Right);
  }

  void element(std::size_t number) {
    const PlacedElement& placed = layout_.elements[number];
    const Point rung_origin = scene_.origin;
    scene_.origin = rung_origin + placed.origin();
    paint_element(scene_, placed.face, look_.live.elements.empty() ? nullptr : &look_.live.elements[number],
                  power_[placed.power_in], inks_);
    for (const PinFace& pin : placed.face.pins) {
      const Tag* tag = names_.find_tag(pin.operand);
      if (!tag || (pin.value_rect.width == 0 && placed.face.comment.size() < 2)) continue;
      scene_.tip(pin.row,
                 fmt::format("{} : {}{}{}", tag->name, tag->type, tag->address.empty() ? "" : " at " + tag->address,
                             tag->comment.empty() ? "" : "\n" + tag->comment));
    }
    scene_.origin = rung_origin;
  }

  Scene& scene_;
  const RungLayout& layout_;
  const RungLook& look_;
  const Names& names_;
  RungInks inks_;
  /// For each of the layout's sources.
  std::vector<bool> power_;
  std::vector<bool> unknown_;
};

}  // namespace

void paint_network(Scene& scene, const RungLayout& layout, const RungLive& live, const Names& names) {
  const RungLook look{.live = live};
  RungPainter(scene, layout, look, names).network();
}

void paint_rung(Scene& scene, const RungLayout& layout, const RungLook& look, const Names& names) {
  RungPainter(scene, layout, look, names).paint();
}

}  // namespace stile
