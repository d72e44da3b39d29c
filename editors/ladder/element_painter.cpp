#include "editors/ladder/element_painter.hpp"
#include "common/translation.hpp"

#include <algorithm>

namespace stile {
namespace {

using Sense = Block::Sense;

constexpr std::string_view missing_operand = "???";

std::string_view letter_of(Sense sense) {
  switch (sense) {
  case Sense::Rising: return "P";
  case Sense::Falling: return "N";
  case Sense::Set: return "S";
  case Sense::Reset: return "R";
  default: return "";
  }
}

class ElementPainter {
 public:
  ElementPainter(Scene& scene, const ElementFace& face, const ElementLive* live, const RungInks& inks)
      : scene_(scene), face_(face), live_(live), inks_(inks) {}

  void symbol() const {
    const Rect& at = face_.symbol;
    const bool active = live_ && live_->active, coil = face_.block->form == Block::Form::Coil;
    const PinLive* value = live_ ? live_->find_pin(0) : nullptr;
    if (value && value->forced) force_flag(value->on);
    if (active) scene_.box(at, inks_.wash(), {}, coil ? 9 : 0);

    const Stroke stroke{inks_.wire(active).ink, active ? 3.0 : 2.0};
    for (const double side : {at.x, at.right()}) {
      if (!coil) {
        scene_.line({side, at.y}, {side, at.bottom()}, stroke);
        continue;
      }
      const double inward = side == at.x ? 1 : -1, tip = side + 6 * inward, bulge = side - 2 * inward;
      scene_.path(
          {{{tip, at.y}, {bulge, at.y + 5}, {bulge, at.bottom() - 5}, {tip, at.bottom()}}, stroke, Ink::None, true});
    }
    if (face_.block->sense == Sense::Negated) {
      scene_.line(at.centre() + Point{-4, 7}, at.centre() + Point{4, -7}, {stroke.ink, 1.6});
    }
    if (live_ && live_->state_unknown)
      scene_.text("?", {at.right() + 2, at.y - 4, 10, 14}, Font::SmallStrong, Ink::Warning);
    scene_.text(letter_of(face_.block->sense), at, Font::SmallStrong, inks_(Ink::Text), Align::Centre);
  }

  void box(bool powered_in) const {
    const Rect& at = face_.symbol;
    const Rect header{at.x, at.y, at.width, block_header_height};
    const bool passes = live_ && live_->powered;
    scene_.box(at, Ink::Paper, {}, 5);
    scene_.box(header, passes ? inks_.wash() : Ink::Panel, {}, 5);
    if (at.height > header.height) {
      scene_.box({at.x, header.bottom() - 5, at.width, 5}, passes ? inks_.wash() : Ink::Panel);
      scene_.line({at.x, header.bottom()}, {at.right(), header.bottom()}, {Ink::Rule});
    }
    scene_.box(at, Ink::None, {inks_.wire(powered_in || passes).ink, powered_in || passes ? 2.0 : 1.0}, 5);

    const Rect room = header.inset(8, 0);
    const double name_width = std::min(scene_.metrics().width(face_.element->name, Font::Strong), room.width);
    scene_.text(face_.element->name, {room.x, room.y, name_width, room.height}, Font::Strong,
                inks_(face_.block ? Ink::Text : Ink::Error));
    if (const double left = room.width - name_width - 8; face_.block && left > 30) {
      scene_.text(tr(face_.block->title), {room.right() - left, room.y, left, room.height}, Font::Small,
                  inks_(Ink::Dim), Align::Right);
    }
  }

  void pin(const PinFace& pin) const {
    const bool caption = pin.value_rect.width == 0;
    const Ink ink = inks_(pin.missing || !pin.pin ? Ink::Error : Ink::Text);
    scene_.text(pin.missing ? missing_operand : pin.operand, pin.operand_rect, Font::Body, ink,
                caption ? Align::Centre : Align::Left);
    if (caption) return;
    scene_.text(pin.label, {pin.row.x, pin.row.y, pin.operand_rect.x - pin.row.x - 4, pin.row.height},
                pin.is_output ? Font::SmallStrong : Font::Small, inks_(Ink::Dim));
    const PinLive* value = live_ && pin.pin ? live_->find_pin(*pin.pin) : nullptr;
    if (!value || (pin.label.empty() && &pin != face_.find_pin(*pin.pin))) return;
    if (!value->forced)
      return scene_.text(value->text, pin.value_rect, Font::SmallStrong, inks_.stale ? Ink::Faint : Ink::Accent,
                         Align::Right);
    scene_.box(pin.value_rect.inset(-3, 1.5), Ink::Force, {}, 3);
    scene_.text("F", {pin.value_rect.x, pin.value_rect.y, 9, pin.value_rect.height}, Font::SmallStrong, Ink::ForceText);
    scene_.text(value->text, pin.value_rect.inset(5, 0).moved({5, 0}), Font::SmallStrong, Ink::ForceText, Align::Right);
    scene_.tip(pin.value_rect, tr("Forced to " + value->text));
  }

  void notes() const {
    Rect line{4, face_.notes_y, face_.width - 8, line_height(Font::Small)};
    if (!face_.address.empty()) {
      scene_.text(face_.address, line, Font::Small, inks_(Ink::Address), Align::Centre);
      line.y += line.height;
    }
    for (const std::string& text : face_.comment) {
      scene_.text(text, line, Font::Small, inks_(Ink::Dim), Align::Centre);
      line.y += line.height;
    }
  }

 private:
  // It lies across the wire, which is the one place that is always free.
  void force_flag(bool on) const {
    const Rect flag{face_.symbol.right() + 4, -8, 36, 16};
    scene_.box(face_.symbol.inset(-4, -2), Ink::None, {Ink::Force, 2}, 4);
    scene_.box(flag, Ink::Force, {}, 3);
    scene_.text(tr(on ? "F on" : "F off"), flag, Font::SmallStrong, Ink::ForceText, Align::Centre);
    scene_.tip(flag.joined(face_.symbol), tr(on ? "Forced on" : "Forced off"));
  }

  Scene& scene_;
  const ElementFace& face_;
  const ElementLive* live_;
  const RungInks& inks_;
};

}  // namespace

void paint_element(Scene& scene, const ElementFace& face, const ElementLive* live, bool powered_in,
                   const RungInks& inks) {
  const ElementPainter painter(scene, face, live, inks);
  if (face.is_box()) {
    painter.box(powered_in);
  } else {
    painter.symbol();
  }
  for (const PinFace& pin : face.pins) painter.pin(pin);
  painter.notes();
}

}  // namespace stile
