#include <algorithm>
#include <cmath>
#include <numbers>

#include "runtime/screens/canvas.hpp"

namespace stile {
namespace {

using Takes = PropertyInfo::Type;

std::string lamp_text(Canvas& canvas) { return canvas.value().is_on() ? "\u25CF" : "\u25CB"; }

void draw_lamp(Canvas& canvas) {
  const bool on = canvas.value().is_on();
  const Ink fill = on ? canvas.colour("on-fill") : canvas.colour("fill", hue::silver);
  const double radius = std::min(canvas.body.width, canvas.body.height) / 2 - 1;
  const Rect square = Rect::around(canvas.body.centre(), std::max(radius, 1.0));
  const Stroke rim{canvas.ink == hue::text ? (on ? hue::dark : hue::grey) : canvas.ink, on ? 2.0 : 1.0};
  if (canvas.word("shape") == "square") return canvas.scene.box(canvas.body.inset(1, 1), fill, rim, radius / 5);
  if (canvas.word("shape") != "bulb") return canvas.ellipse(square, fill, rim);
  canvas.polygon(square, {{0.34, 0.62}, {0.66, 0.62}, {0.63, 0.92}, {0.55, 1}, {0.45, 1}, {0.37, 0.92}}, hue::grey,
                 rim);
  canvas.ellipse({square.x + 0.14 * square.width, square.y, 0.72 * square.width, 0.74 * square.height}, fill, rim);
}

std::string tick_label(const Canvas& canvas, double part) {
  return plain_number(canvas.number("min") + part * (canvas.number("max") - canvas.number("min")), 2);
}

void draw_bar(Canvas& canvas) {
  const int ticks = canvas.whole("ticks", 0, 50);
  const bool across = canvas.body.width >= canvas.body.height;
  const double small = canvas.font_size * 0.7,
               scale = ticks == 0 ? 0
                                  : std::min(across ? small + 8 : 3.2 * small,
                                             (across ? canvas.body.height : canvas.body.width) * 0.6);
  Rect track = ticks == 0 ? canvas.body : canvas.body.inset(across ? small : 0, across ? 0 : small / 2);
  (across ? track.height : track.width) -= scale;
  const double part = canvas.fraction();
  canvas.scene.box(track, hue::white);
  canvas.scene.box(across ? Rect{track.x, track.y, track.width * part, track.height}
                          : Rect{track.x, track.bottom() - track.height * part, track.width, track.height * part},
                   canvas.colour("fill", hue::dim));
  canvas.scene.box(track, Ink::None, {hue::grey});
  for (int tick = 0; tick <= ticks && ticks > 0; ++tick) {
    const double along = static_cast<double>(tick) / ticks;
    const Point foot = across ? Point{track.x + along * track.width, track.bottom()}
                              : Point{track.right(), track.bottom() - along * track.height};
    canvas.scene.line(foot, foot + (across ? Point{0, 4} : Point{4, 0}), {hue::grey});
    const bool roomy = (across ? track.width / 3.5 : track.height / 1.4) / ticks > small;
    if (!roomy && tick != 0 && tick != ticks) continue;
    canvas.label(tick_label(canvas, along),
                 across ? Rect{foot.x - 1.7 * small, foot.y + 5, 3.4 * small, scale - 5}
                        : Rect{foot.x + 6, foot.y - small, scale - 6, 2 * small},
                 canvas.ink, across ? Align::Centre : Align::Left, 0.7);
  }
}

void draw_meter(Canvas& canvas) {
  constexpr double sweep = std::numbers::pi * 4 / 3;
  const double radius = std::max(std::min(canvas.body.width / 2, canvas.body.height / 1.62) - 4, 2.0),
               band = radius / 9;
  const Point hub{canvas.body.centre().x, canvas.body.centre().y + radius * 0.2};
  const auto at = [&](double part, double reach) {
    return hub + Point{reach * std::sin((part - 0.5) * sweep), -reach * std::cos((part - 0.5) * sweep)};
  };
  const auto arc = [&](double to, Ink ink) {
    constexpr int pieces = 48;
    Path path{{}, {ink, band}};
    for (int piece = 0; piece <= pieces; ++piece) path.points.push_back(at(to * piece / pieces, radius - band / 2));
    canvas.scene.path(std::move(path));
  };
  arc(1, hue::silver);
  arc(canvas.fraction(), canvas.colour("fill", hue::dim));
  const int ticks = canvas.whole("ticks", 0, 50);
  const double small = std::min(canvas.font_size * 0.7, radius / 5.5);
  for (int tick = 0; tick <= ticks && ticks > 0; ++tick) {
    const double along = static_cast<double>(tick) / ticks;
    canvas.scene.line(at(along, radius - band * 1.4), at(along, radius - band * 2), {hue::grey});
    if (ticks <= 6 || tick == 0 || tick == ticks)
      canvas.label(tick_label(canvas, along),
                   Rect::around(at(along, radius - band * 2 - small * 1.3), small).inset(-small * 0.6, small / 2),
                   hue::dim, Align::Centre, 0.7);
  }
  canvas.scene.line(hub, at(canvas.fraction(), radius - band * 1.6), {canvas.ink, std::max(radius / 28, 1.0)});
  canvas.ellipse(Rect::around(hub, band * 0.7), canvas.ink);
  const std::string units = canvas.text("units");
  canvas.label((canvas.value().valid    ? plain_number(canvas.value().number(), canvas.whole("decimals", 0, 9))
                : canvas.data.is_live() ? "???"
                                        : tick_label(canvas, 0.6)) +
                   (units.empty() ? "" : " " + units),
               {hub.x - radius * 0.6, hub.y + radius * 0.36, radius * 1.2, radius * 0.3}, canvas.ink);
}

}  // namespace

std::vector<PanelKind> gauge_objects() {
  const PropertyInfo shown = required({"value", "Value", Takes::Analogue, "", "What it shows"}),
                     ticks{"ticks", "Ticks", Takes::Number, "4", "How many parts its scale has; 0 for no scale"};
  return {{"lamp",
           "Lamp",
           "Shows a bit.",
           {40, 40},
           {required({"value", "Value", Takes::Bit, "", "It is lit while this holds"}),
            {"on-fill", "On fill", Takes::Colour, "green", "Its colour while it is lit"},
            {"shape", "Shape", Takes::Choice, "round", "What it looks like", "round square bulb"}},
           draw_lamp,
           lamp_text},
          {"bar", "Bar", "It lies along its longer side.", {220, 48}, with_scale({shown, ticks}), draw_bar},
          {"meter",
           "Meter",
           "A needle on a dial.",
           {160, 140},
           with_scale({shown,
                       ticks,
                       {"units", "Units", Takes::Text, "", "After the number"},
                       {"decimals", "Decimals", Takes::Number, "0", "The most that it shows"}}),
           draw_meter}};
}

}  // namespace stile
