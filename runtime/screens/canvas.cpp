#include "runtime/screens/canvas.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "common/text.hpp"
#include "runtime/memory/calendar.hpp"
#include "runtime/memory/scalar_text.hpp"

namespace stile {
namespace {

void draw_legend(Canvas& canvas, double aspect) {
  const std::string legend = canvas.text("legend"), side = canvas.word("legend-at");
  if (legend.empty()) return;
  constexpr double scale = 0.85;
  Rect& body = canvas.body;
  Rect place = body;
  if (side == "left" || side == "right") {
    place.width = std::min(
        canvas.scene.metrics().width(legend, canvas.font) * canvas.font_size * scale / size_of(canvas.font) + 2,
        body.width * 0.7);
    // Fields in a column line up when each gives its legend half of its width.
    if (side == "left") place.width = std::max(place.width, body.width / 2 - 8);
    // Symbols line up when each takes only the width that its shape calls for.
    if (side == "right" && aspect < 1.5) place.width = std::max(place.width, body.width - 8 - body.height * aspect);
    body.width -= place.width + 8;
    (side == "left" ? body.x : place.x) += (side == "left" ? place.width : body.width) + 8;
  } else {
    place.height = std::min(canvas.font_size * 1.3, body.height / 2);
    body.height -= place.height;
    (side == "bottom" ? place.y : body.y) += side == "bottom" ? body.height : place.height;
  }
  canvas.label(legend, place, canvas.ink == hue::text ? hue::dim : canvas.ink,
               side == "left" || side == "right" ? Align::Left : Align::Centre, scale);
}

void draw_as_text(Canvas& canvas, const PanelKind& kind) {
  const std::string legend = canvas.text("legend"), words = kind.as_text ? kind.as_text(canvas) : "";
  const std::string side = canvas.word("legend-at");
  const std::string line = legend.empty()                        ? words
                           : side == "right" || side == "bottom" ? words + " " + legend
                                                                 : legend + " " + words;
  const Rect& room = canvas.bounds;
  canvas.scene = Scene(estimated_metrics());
  Rect cell{std::round(room.x / Display::cell.x) * Display::cell.x,
            std::round(room.y / Display::cell.y) * Display::cell.y, Display::cell.x, Display::cell.y};
  for (std::size_t at = 0; at < line.size() && cell.right() <= room.right() + 1; cell.x += cell.width) {
    std::string character;
    append_character(character, std::clamp<char32_t>(next_character(line, at), U' ', 0xFFFD));
    if (character != " ")
      canvas.scene.add(
          Text{character, cell, Font::Code, hue::text, Align::Centre, canvas.data.index.display.font_size()});
  }
}

}  // namespace

std::string plain_number(double value, int decimals) {
  std::string text = std::abs(value) >= 1e15 ? fmt::format("{:g}", value) : fmt::format("{:.{}f}", value, decimals);
  if (text.find('.') != std::string::npos && text.find('e') == std::string::npos)
    text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text == "-0" ? "0" : text;
}

std::string clock_text(Duration calendar, bool with_date) {
  const CalendarTime at = to_calendar(calendar);
  return (with_date ? fmt::format("{}-{:02}-{:02} ", at.year, at.month, at.day) : "") +
         fmt::format("{:02}:{:02}:{:02}", at.hour, at.minute, at.second);
}

std::string_view Reader::written(std::string_view name) const {
  const Setting* setting = part_.find(name);
  const PropertyInfo* info = kind_ ? kind_->find(name) : nullptr;
  return setting && !setting->text.starts_with('=') ? std::string_view(setting->text) : info ? info->fallback : "";
}

const Datum& Reader::value(std::string_view name) const {
  static const Datum nothing;
  const Setting* setting = part_.find(name);
  const Datum* found = setting ? data.value(setting->binding) : nullptr;
  return found ? *found : nothing;
}

std::string Reader::target(std::string_view name) const {
  const Setting* setting = part_.find(name);
  return setting && data.value(setting->binding) ? data.index.panel.bindings[setting->binding].name : "";
}

std::string Reader::word(std::string_view name) const {
  const Datum& bound = value(name);
  if (!bound.valid) return std::string(written(name));
  return bound.text            ? *bound.text
         : is_real(bound.type) ? plain_number(bound.number())
                               : format_literal(bound.type, bound.bits);
}

std::string Reader::text(std::string_view name) const {
  const std::string_view given = part_.get(name);
  if (given.starts_with('=') && !data.is_live()) return "{" + std::string(given.substr(1)) + "}";
  return translated(word(name));
}

double Reader::number(std::string_view name, double unset) const {
  const Datum& bound = value(name);
  if (!bound.valid && (name == "x" || name == "y") && part_.get(name).starts_with('='))
    return resting_place(part_.get(name)).second;
  return bound.valid && std::isfinite(bound.number()) ? bound.number() : parse_number(written(name)).value_or(unset);
}

int Reader::whole(std::string_view name, int least, int most) const {
  return static_cast<int>(std::clamp<double>(number(name), least, most));
}

bool Reader::flag(std::string_view name) const {
  const Setting* setting = part_.find(name);
  if (setting && data.value(setting->binding)) return value(name).is_on();
  const std::string_view given = trim(written(name));
  if (same_name(given, "true") || given == "1") return true;
  // A designer shows what depends on a tag as it is by default.
  const PropertyInfo* info = kind_ ? kind_->find(name) : nullptr;
  return !same_name(given, "false") && given != "0" && info && same_name(info->fallback, "true");
}

Ink Reader::colour(std::string_view name, Ink unset) const {
  const Datum& bound = value(name);
  return bound.valid && !bound.text ? rgb_ink(static_cast<std::uint32_t>(bound.bits))
                                    : hue::parse(word(name)).value_or(unset);
}

std::int64_t Reader::time(std::string_view name) const {
  return std::clamp<Duration>(parse_duration(trim(written(name))).value_or(0), 0, 3660 * day) / millisecond;
}

Canvas::Canvas(const PanelItem& item, const PanelData& panel_data, const ObjectState& object_state)
    : Reader(item.head, panel_data),
      object(item),
      state(object_state),
      font_size(std::clamp(number("font-size", data.index.display.font_size()), 4.0, 400.0)),
      font(word("font") == "bold"   ? Font::Strong
           : word("font") == "code" ? Font::Code
                                    : Font::Body),
      ink(colour("colour", hue::text)) {
  const auto within = [this](std::string_view name, double least) {
    return std::clamp(number(name), least, 2 * Display::largest);
  };
  // A faceplate or a pop-up moves and stretches what is in it.
  const Point scale{std::clamp(number("sx", 1), 0.01, 100.0), std::clamp(number("sy", 1), 0.01, 100.0)};
  body = bounds = {within("dx", -Display::largest) + scale.x * within("x", -Display::largest),
                   within("dy", -Display::largest) + scale.y * within("y", -Display::largest),
                   std::min(scale.x * within("w", 1), 2 * Display::largest),
                   std::min(scale.y * within("h", 1), 2 * Display::largest)};
  font_size *= std::min(scale.x, scale.y);
}

double Canvas::fraction() const {
  const double low = number("min"), high = number("max"), part = (value().number() - low) / (high - low);
  return !value().valid ? (data.is_live() ? 0 : 0.6) : std::isnan(part) ? 0 : std::clamp(part, 0.0, 1.0);
}

int Canvas::phase(std::int64_t period, int count) {
  const std::int64_t step = data.now() / period;
  drawing.expires = std::min(drawing.expires, (step + 1) * period);
  return static_cast<int>(step % count);
}

void Canvas::label(std::string_view words, const Rect& rect, Ink colour, Align align, double scale) {
  if (words.empty() || rect.width < 2) return;
  const TextMetrics& metrics = scene.metrics();
  const double wanted = std::min(font_size * scale, std::max(rect.height, 4.0)),
               natural = metrics.width(words, font) * wanted / size_of(font);
  const double size = wanted * std::clamp(rect.width / natural, 0.65, 1.0);
  scene.add(Text{metrics.elide(words, font, rect.width * size_of(font) / size + 0.1), rect, font, colour, align, size});
}

void Canvas::field(const std::string& shown, Align align, HotSpot::Action edit) {
  const bool can_edit = edit && flag("editable") && flag("enabled");
  const Ink fill = colour("fill", can_edit ? hue::white : hue::panel);
  scene.box(body, fill, {can_edit ? hue::grey : hue::silver}, std::min(4.0, body.height / 8));
  label(shown, body.inset(std::min(8.0, body.height / 6), 0), can_edit && ink == hue::text ? hue::blue : ink, align);
  if (can_edit) drawing.spots.push_back({body, std::move(edit)});
}

void Canvas::button(const Rect& rect, std::string_view caption, bool lit, HotSpot::Action press, Ink lit_fill) {
  const bool usable = press && flag("enabled");
  const Ink fill = lit ? lit_fill : rect == body ? colour("fill", hue::panel) : hue::panel;
  scene.box(rect, fill, {usable ? hue::grey : hue::silver}, std::min(5.0, rect.height / 8));
  label(caption, rect.inset(std::min(6.0, rect.height / 8), 0),
        !usable && !lit           ? hue::grey
        : ink == hue::text || lit ? hue::readable_on(fill)
                                  : ink);
  if (press) drawing.spots.push_back({rect, std::move(press)});
}

void Canvas::ellipse(const Rect& rect, Ink fill, Stroke stroke) {
  constexpr double k = 0.2239;
  Path path{{}, stroke, fill, true};
  for (const Point at : {Point{0.5, 0},
                         {1 - k, 0},
                         {1, k},
                         {1, 0.5},
                         {1, 1 - k},
                         {1 - k, 1},
                         {0.5, 1},
                         {k, 1},
                         {0, 1 - k},
                         {0, 0.5},
                         {0, k},
                         {k, 0},
                         {0.5, 0}})
    path.points.push_back({rect.x + at.x * rect.width, rect.y + at.y * rect.height});
  scene.path(std::move(path));
}

void Canvas::polygon(const Rect& rect, std::initializer_list<Point> corners, Ink fill, Stroke stroke) {
  Path path{{}, stroke, fill};
  for (const Point at : corners) path.points.push_back({rect.x + at.x * rect.width, rect.y + at.y * rect.height});
  path.points.push_back(path.points.front());
  scene.path(std::move(path));
}

Drawing draw_object(const PanelItem& object, const PanelData& data, const ObjectState& state) {
  const PanelKind* kind = find_panel_kind(object.head.kind);
  if (!kind || !kind->draw) return {};
  Canvas canvas(object, data, state);
  if (data.is_live() && !canvas.flag("visible")) return {};
  if (const Ink border = canvas.colour("border"); border != Ink::None && !kind->find("width")) {
    canvas.scene.box(canvas.bounds, Ink::None, {border}, 3);
    canvas.body = canvas.body.inset(std::min(4.0, canvas.body.width / 4), std::min(4.0, canvas.body.height / 4));
  }
  draw_legend(canvas, kind->size.x / kind->size.y);
  kind->draw(canvas);
  if (data.index.display.kind == Display::Kind::Text) {
    draw_as_text(canvas, *kind);
    if (canvas.drawing.spots.size() == 1) canvas.drawing.spots[0].rect = canvas.bounds;
  }
  Drawing& drawing = canvas.drawing;
  if (drawing.spots.empty() && (canvas.has("popup") || canvas.has("on-press")))
    drawing.spots.push_back({canvas.bounds, [](Operator&, Point) {}});
  if (!canvas.flag("enabled")) drawing.spots.clear();
  const bool dark = data.is_live() && canvas.flag("flash") && canvas.phase(250, 4) == 3;
  drawing.scene = dark ? Scene(estimated_metrics()) : data.index.display.show(drawing.scene);
  return std::move(drawing);
}

}  // namespace stile
