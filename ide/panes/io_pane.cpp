#include "ide/panes/io_pane.hpp"

#include <algorithm>

#include "runtime/memory/scalar_text.hpp"

namespace stile {
namespace {

constexpr double control_width = 96;

Rect control_rect(const Rect& row) { return {row.right() - control_width - 16, row.y, control_width, row.height}; }
Rect track_rect(const Rect& row) { return {control_rect(row).x + 6, row.bottom() - 12, control_width - 12, 4}; }
bool is_bit(const IoPoint& point) { return point.address.natural_type() == Scalar::Bool; }

/// What a slider spans, in the point's own values. Analogue words are normalised so that 32000 is full scale.
std::pair<double, double> span_of(const IoPoint& point) {
  if (point.range) return {point.range->counts(point.range->low), point.range->counts(point.range->high)};
  const Scalar type = point.address.natural_type();
  return {0, is_real(type) ? 100 : std::min(static_cast<double>(highest(type)), 32000.0)};
}

double value_of(const Reading& reading, const IoPoint& point) {
  return real_value(point.address.natural_type(),
                    try_parse_scalar(point.address.natural_type(), reading.terminal).value_or(0));
}

double fraction_of(const Reading& reading, const IoPoint& point) {
  const auto [low, high] = span_of(point);
  const double fraction = (value_of(reading, point) - low) / (high - low);
  return fraction > 0 ? std::min(fraction, 1.0) : 0;
}

std::string level_text(const Reading& reading, const IoPoint& point) {
  return point.range ? fmt::format("{:.4g} {}", point.range->signal(value_of(reading, point)), point.range->unit)
                     : reading.terminal;
}

void paint_switch(Scene& scene, const Rect& area, bool on, Ink lit) {
  const Rect slot{area.right() - 36, area.centre().y - 9, 36, 18};
  scene.box(slot, on ? lit : Ink::Rule, {}, 9);
  scene.box(Rect::around({on ? slot.right() - 9 : slot.x + 9, slot.centre().y}, 7), on ? Ink::Paper : Ink::Faint, {},
            7);
}

void paint_lamp(Scene& scene, const Rect& area, bool on, Ink lit) {
  const Point centre{area.right() - 18, area.centre().y};
  if (on) scene.box(Rect::around(centre, 12), lit == Ink::Power ? Ink::PowerWash : Ink::Rule, {}, 12);
  scene.box(Rect::around(centre, 8), on ? lit : Ink::Panel, {on ? lit : Ink::Faint, 1}, 8);
}

void paint_level(Scene& scene, const Rect& track, double fraction, bool with_knob, Ink lit) {
  scene.box(track, Ink::Rule, {}, 2);
  scene.box({track.x, track.y, track.width * fraction, track.height}, lit, {}, 2);
  if (with_knob)
    scene.box(Rect::around({track.x + track.width * fraction, track.centre().y}, 6), Ink::Paper, {lit, 2}, 6);
}

}  // namespace

IoPane::IoPane(wxWindow* parent, Shell& shell) : RowWindow(parent, "io", 36), shell_(shell) {
  Workbench& workbench = shell.workbench;
  connections_ = {workbench.checked.connect([this] { set_row_count(points().size()); }),
                  workbench.sampled.connect([this] {
                    const std::optional<Assignment> value = std::exchange(unsent_, std::nullopt);
                    if (value && shell_.workbench.connected()) shell_.workbench.write(*value);
                    Refresh();
                  }),
                  workbench.collecting.connect([this](SampleRequest& request) {
                    for (auto [row, end] = visible_rows(); row < end; ++row)
                      request.names.push_back(points()[row].name());
                  })};
  Bind(wxEVT_MOTION, [this](wxMouseEvent& event) {
    event.Skip();
    if (!event.LeftIsDown()) sliding_.reset();
    const Rect track = track_rect(row_rect(0));
    if (sliding_) slide(*sliding_, (to_scene(event.GetPosition()).x - track.x) / track.width);
  });
  Bind(wxEVT_LEFT_DCLICK, [this](wxMouseEvent& event) {
    // Two quick clicks on a switch are on and off.
    const Point point = to_scene(event.GetPosition());
    const std::optional<std::size_t> row = row_at(event.GetPosition());
    row&& point.x >= control_rect(row_rect(*row)).x ? row_pressed(*row, point) : event.Skip();
  });
  Bind(wxEVT_KEY_DOWN, &IoPane::on_key, this);
  Bind(wxEVT_CONTEXT_MENU, [this](wxContextMenuEvent&) { shell_.commands.pop_up(*this, value_menu); });
}

std::string IoPane::empty_text() const {
  return "Give a tag an address such as %I1, %Q1 or %AI1, and its switch, lamp or slider appears here.";
}

std::string IoPane::current_variable() const {
  if (!selected_row()) return "";
  const IoPoint& point = points()[*selected_row()];
  return point.tag.empty() || shell_.workbench.match() == Workbench::Match::NotEqual ? point.name() : point.tag;
}

void IoPane::paint_row(Scene& scene, std::size_t row, const Rect& rect) {
  const IoPoint& point = points()[row];
  const LiveValues& live = shell_.workbench.live();
  const Reading* reading = live.reading(point.name());
  const bool input = is_input(point.address.area), forced = reading && reading->forced;
  const Rect control = control_rect(rect);
  if (row > 0 && input != is_input(points()[row - 1].address.area))
    scene.line({10, rect.y}, {rect.right() - 10, rect.y}, {Ink::Rule});

  const double room = (is_bit(point) && !forced ? control.right() - 40 : control.x) - 16;
  const std::string address = is_hidden(point.address.area) ? "Modbus" : to_string(point.address);
  scene.text(point.tag.empty() ? address : point.tag, {12, rect.y + 2, room, 17}, Font::Body, Ink::Text);
  if (!point.tag.empty()) {
    const double width = scene.metrics().width(address, Font::Small);
    scene.text(address, {12, rect.y + 19, width, 14}, Font::Small, Ink::Address);
    scene.text(point.comment, {18 + width, rect.y + 19, room - width - 6, 14}, Font::Small, Ink::Dim);
  }

  const Ink lit = !reading || live.stale() ? Ink::Faint : input ? Ink::Accent : Ink::Power;
  if (is_bit(point)) {
    (input ? paint_switch : paint_lamp)(scene, control, reading && reading->terminal == "TRUE", lit);
  } else {
    paint_level(scene, track_rect(rect), reading ? fraction_of(*reading, point) : 0, input, lit);
    if (reading)
      scene.text(level_text(*reading, point), {control.x + 36, rect.y + 3, control.width - 38, 15}, Font::SmallStrong,
                 lit, Align::Right);
  }
  if (!forced) return;
  const Rect flag{control.x + (is_bit(point) ? 18 : 0), is_bit(point) ? rect.centre().y - 8 : rect.y + 2, 36, 16};
  scene.box(flag, Ink::Force, {}, 3);
  scene.text(tr(!is_bit(point)     ? "F"
                : reading->is_on() ? "F on"
                                   : "F off"),
             flag, Font::SmallStrong, Ink::ForceText, Align::Centre);
  scene.tip(rect, tr("Forced to " + reading->value));
}

void IoPane::row_pressed(std::size_t row, Point point) {
  const IoPoint& pressed = points()[row];
  const Rect track = track_rect(row_rect(row));
  if (!is_input(pressed.address.area) || point.x < control_rect(row_rect(row)).x) return;
  if (!shell_.workbench.connected()) return shell_.complain("No controller is running. Press Run first.");
  if (is_bit(pressed)) return shell_.workbench.toggle(pressed.name());
  sliding_ = pressed;
  slide(pressed, (point.x - track.x) / track.width);
}

void IoPane::row_activated(std::size_t row) { shell_.commands.run(is_bit(points()[row]) ? "toggle" : "write"); }

void IoPane::slide(const IoPoint& point, double fraction) {
  const auto [low, high] = span_of(point);
  const double value = std::round(low + std::clamp(fraction, 0.0, 1.0) * (high - low));
  unsent_ = {point.name(), std::to_string(static_cast<int>(value))};
}

void IoPane::on_key(wxKeyEvent& event) {
  const int key = event.GetKeyCode();
  if (!selected_row() || event.HasAnyModifiers()) return event.Skip();
  if (key == WXK_SPACE || key == 'W') return shell_.commands.run(key == 'W' ? "watch" : "toggle");
  const IoPoint& point = points()[*selected_row()];
  const Reading* reading = shell_.workbench.live().reading(point.name());
  if ((key != WXK_LEFT && key != WXK_RIGHT) || !reading || is_bit(point) || !is_input(point.address.area))
    return event.Skip();
  slide(point, fraction_of(*reading, point) + (key == WXK_LEFT ? -0.05 : 0.05));
}

}  // namespace stile
