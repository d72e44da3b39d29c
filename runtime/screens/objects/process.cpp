// Equipment is white while it runs or is open, dark while it does not, and red only when it has a fault.

#include <algorithm>

#include "runtime/screens/canvas.hpp"

namespace stile {
namespace {

using Takes = PropertyInfo::Type;

Stroke outline(const Canvas& canvas) {
  return canvas.value("fault").is_on() ? Stroke{hue::red, 3}
                                       : Stroke{canvas.ink == hue::text ? hue::dark : canvas.ink, 1.5};
}

Ink body_fill(const Canvas& canvas) {
  return canvas.value().is_on() ? canvas.colour("on-fill") : canvas.colour("fill", hue::grey);
}

/// The largest rectangle of that shape in the middle of the body.
Rect fitted(const Canvas& canvas, double aspect) {
  const double width = std::min(canvas.body.width, canvas.body.height * aspect);
  return Rect::around(canvas.body.centre(), 0).inset(1 - width / 2, 1 - width / aspect / 2);
}

Rect part_of(const Rect& whole, double x, double y, double width, double height) {
  return {whole.x + x * whole.width, whole.y + y * whole.height, width * whole.width, height * whole.height};
}

void draw_tank(Canvas& canvas) {
  const Rect& body = canvas.body;
  const double dome = std::min(body.width / 6, body.height / 6), legs = std::min(body.height / 14, 12.0);
  const Rect shell{body.x, body.y + dome, body.width, body.height - 2 * dome - legs};
  const Stroke edge = outline(canvas);
  for (const double x : {0.14, 0.8})
    canvas.scene.box({body.x + x * body.width, shell.bottom(), body.width * 0.06, dome + legs}, hue::grey,
                     {edge.ink, 1});
  const double k = dome * 4 / 3;
  canvas.scene.path({{{shell.x, shell.y},
                      {shell.x, shell.y - k},
                      {shell.right(), shell.y - k},
                      {shell.right(), shell.y},
                      {shell.right(), shell.y},
                      {shell.right(), shell.bottom()},
                      {shell.right(), shell.bottom()},
                      {shell.right(), shell.bottom() + k},
                      {shell.x, shell.bottom() + k},
                      {shell.x, shell.bottom()},
                      {shell.x, shell.bottom()},
                      {shell.x, shell.y},
                      {shell.x, shell.y}},
                     edge,
                     hue::silver,
                     true});
  const Rect window = shell.inset(shell.width * 0.14, 2);
  const double level = window.height * canvas.fraction();
  canvas.scene.box(window, hue::panel);
  canvas.scene.box({window.x, window.bottom() - level, window.width, level}, canvas.colour("fill", hue::water));
  canvas.scene.box(window, Ink::None, {hue::grey});
  for (int tick = 1; tick < 4; ++tick) {
    const double y = window.y + window.height * tick / 4;
    canvas.scene.line({window.x, y}, {window.x + window.width * 0.12, y}, {hue::dim});
  }
}

void draw_pipe(Canvas& canvas) {
  const Rect& body = canvas.body;
  const std::string way = canvas.word("direction");
  const bool across = body.width >= body.height, flowing = canvas.value().is_on(), backward = way == "backward";
  const double bore = across ? body.height : body.width, length = across ? body.width : body.height,
               pitch = std::max(3 * bore, 24.0);
  canvas.scene.box(body, flowing ? canvas.colour("on-fill") : canvas.colour("fill", hue::silver),
                   {canvas.ink == hue::text ? hue::grey : canvas.ink}, bore / 4);
  if (!flowing && canvas.data.is_live()) return;
  constexpr int phases = 4;
  const double shift = flowing ? canvas.phase(200, phases) : phases / 2.0, wing = bore * 0.28,
               tip = backward ? -wing / 2 : wing / 2;
  for (int mark = 0; (mark + shift / phases) * pitch < length - bore; ++mark) {
    const double run = (mark + shift / phases) * pitch + bore / 2, along = backward ? length - run : run;
    const auto at = [&](double forward, double aside) {
      return across ? Point{body.x + along + forward, body.centre().y + aside}
                    : Point{body.centre().x + aside, body.y + along + forward};
    };
    canvas.scene.path(
        {{at(-tip, -wing), at(tip, 0), at(-tip, wing)}, {flowing ? hue::white : hue::grey, std::max(bore / 7, 1.0)}});
  }
}

void draw_valve(Canvas& canvas) {
  const Rect at = fitted(canvas, 1);
  const Stroke edge = outline(canvas);
  const Ink fill = body_fill(canvas);
  if (canvas.flag("vertical")) {
    canvas.polygon(at, {{0.5, 0.5}, {0.82, 0.5}}, Ink::None, edge);
    canvas.polygon(at, {{0.22, 0.02}, {0.78, 0.02}, {0.22, 0.98}, {0.78, 0.98}}, fill, edge);
    return canvas.scene.box(part_of(at, 0.8, 0.3, 0.2, 0.4), fill, edge, at.width / 14);
  }
  canvas.polygon(at, {{0.5, 0.5}, {0.5, 0.18}}, Ink::None, edge);
  canvas.polygon(at, {{0.02, 0.22}, {0.02, 0.78}, {0.98, 0.22}, {0.98, 0.78}}, fill, edge);
  canvas.scene.box(part_of(at, 0.3, 0, 0.4, 0.2), fill, edge, at.width / 14);
}

void draw_pump(Canvas& canvas) {
  const Rect at = fitted(canvas, 1);
  const Stroke edge = outline(canvas);
  const Ink fill = body_fill(canvas);
  const bool left = canvas.word("direction") == "backward";
  const auto x = [left](double part) { return left ? 1 - part : part; };
  canvas.polygon(at, {{0.3, 0.72}, {0.7, 0.72}, {0.88, 1}, {0.12, 1}}, hue::silver, edge);
  canvas.polygon(at, {{0.5, 0.1}, {x(1), 0.1}, {x(1), 0.34}, {0.5, 0.34}}, fill, edge);
  canvas.ellipse(part_of(at, 0.1, 0.1, 0.8, 0.8), fill, edge);
  canvas.polygon(at, {{x(0.38), 0.32}, {x(0.72), 0.5}, {x(0.38), 0.68}},
                 canvas.value().is_on() ? edge.ink : hue::silver, {edge.ink, 1});
}

void draw_motor(Canvas& canvas) {
  const Rect at = fitted(canvas, 1.4);
  const Stroke edge = outline(canvas);
  const Ink fill = body_fill(canvas);
  canvas.scene.box(part_of(at, 0.82, 0.46, 0.18, 0.14), hue::silver, edge);
  canvas.polygon(at, {{0.24, 0.84}, {0.68, 0.84}, {0.76, 1}, {0.16, 1}}, hue::silver, edge);
  canvas.scene.box(part_of(at, 0.32, 0, 0.28, 0.2), hue::silver, edge, at.width / 40);
  canvas.scene.box(part_of(at, 0, 0.24, 0.86, 0.58), fill, edge, at.width / 10);
  canvas.scene.box(part_of(at, 0.15, 0.17, 0.6, 0.72), fill, edge, at.width / 30);
  for (const double y : {0.35, 0.47, 0.59, 0.71}) canvas.polygon(at, {{0.23, y}, {0.67, y}}, Ink::None, {edge.ink, 1});
}

}  // namespace

std::vector<PanelKind> process_objects() {
  const PropertyInfo fault{"fault", "Fault", Takes::Bit, "", "It is outlined in red while this holds"},
      on_fill{"on-fill", "On fill", Takes::Colour, "white", "Its colour while it is on"};
  const PropertyInfo running = required({"value", "Running", Takes::Bit, "", "It shows as running while this holds"});
  const PropertyInfo direction{"direction",       "Direction", Takes::Choice, "forward", "Forward is right, or down",
                               "forward backward"};
  return {{"tank",
           "Tank",
           "A vessel with its level.",
           {120, 180},
           with_scale({required({"value", "Level", Takes::Analogue, "", "How full it is"}), fault}),
           draw_tank},
          {"pipe",
           "Pipe",
           "It lies along its longer side, and shows its flow.",
           {160, 14},
           {{"value", "Flowing", Takes::Bit, "", "Marks move along it while this holds"},
            direction,
            {"on-fill", "On fill", Takes::Colour, "water", "Its colour while it flows"}},
           draw_pipe},
          {"valve",
           "Valve",
           "A valve with its actuator.",
           {48, 48},
           {required({"value", "Open", Takes::Bit, "", "It shows as open while this holds"}),
            fault,
            {"vertical", "Vertical", Takes::Flag, "false", "For an upright pipe"},
            on_fill},
           draw_valve},
          {"pump", "Pump", "A centrifugal pump.", {64, 64}, {running, fault, direction, on_fill}, draw_pump},
          {"motor", "Motor", "An electric motor.", {76, 56}, {running, fault, on_fill}, draw_motor}};
}

}  // namespace stile
