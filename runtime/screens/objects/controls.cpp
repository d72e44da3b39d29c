// Objects that are there to be pressed.

#include <algorithm>
#include <cmath>

#include "common/text.hpp"
#include "runtime/memory/arithmetic.hpp"
#include "runtime/memory/scalar_text.hpp"
#include "runtime/screens/canvas.hpp"

namespace stile {
namespace {

using Takes = PropertyInfo::Type;
constexpr auto always = PropertyInfo::Writes::Always;

bool switch_is_on(const Canvas& canvas) { return canvas.value(canvas.has("follows") ? "follows" : "value").is_on(); }

std::string switch_text(Canvas& canvas) {
  return canvas.text(switch_is_on(canvas) && canvas.has("on-text") ? "on-text" : "text");
}

void draw_switch(Canvas& canvas) {
  const std::string action = canvas.word("action"), name = canvas.target();
  const bool wanted = action == "set" || (action == "toggle" && !canvas.value().is_on());
  canvas.button(
      canvas.body, switch_text(canvas), switch_is_on(canvas),
      [=](Operator& person, Point) {
        action == "momentary" ? person.hold(name) : person.write({{name, wanted ? "TRUE" : "FALSE"}});
      },
      canvas.colour("on-fill", hue::dark));
  HotSpot& spot = canvas.drawing.spots.back();
  spot.key = canvas.word("key");
  if (canvas.flag("returns")) spot.release = [](Operator& person, Point) { person.go_back(); };
}

std::vector<std::string> positions_of(const Canvas& canvas) {
  std::vector<std::string> labels;
  for (const std::string& label : split(canvas.word("labels"), '|')) labels.push_back(canvas.translated(trim(label)));
  labels.resize(std::clamp<std::size_t>(labels.size(), 1, 16));
  return labels;
}

std::string selector_text(Canvas& canvas) {
  const std::vector<std::string> labels = positions_of(canvas);
  return canvas.value().bits < labels.size() ? labels[canvas.value().bits] : "???";
}

void draw_selector(Canvas& canvas) {
  const std::vector<std::string> labels = positions_of(canvas);
  const Datum& value = canvas.value();
  const auto choosing = [name = canvas.target(), type = value.type](Bits position) {
    return [=](Operator& person, Point) { person.write({{name, format_literal(type, normalise(type, position))}}); };
  };
  if (canvas.flag("steps") || canvas.data.index.display.kind == Display::Kind::Text)
    return canvas.button(canvas.body, selector_text(canvas), false,
                         choosing(value.bits + 1 < labels.size() ? value.bits + 1 : 0));
  const bool across = canvas.body.width >= canvas.body.height;
  Rect part = canvas.body;
  (across ? part.width : part.height) /= static_cast<double>(labels.size());
  for (Bits position = 0; position < labels.size();
       ++position, (across ? part.x : part.y) += across ? part.width : part.height) {
    canvas.button(part.inset(1, 1), labels[position], value.bits == position, choosing(position),
                  canvas.colour("fill", hue::dark));
  }
}

std::string jump_text(Canvas& canvas) { return canvas.text("text"); }

void draw_jump(Canvas& canvas) {
  canvas.drawing.is_personal = true;
  const std::string to = canvas.word("to");
  const bool relative = !canvas.value("to").valid && (to.starts_with('+') || to.starts_with('-'));
  const auto number = static_cast<std::int64_t>(
      std::clamp(parse_number(to.starts_with('+') ? to.substr(1) : to).value_or(0), -1e6, 1e6));
  const std::int64_t screen = relative ? canvas.data.screen + number : number;
  canvas.button(
      canvas.body, jump_text(canvas), !relative && screen != 0 && screen == canvas.data.screen,
      [=, push = canvas.flag("push")](Operator& person, Point) {
        to == "back" ? person.go_back() : to == "system" ? person.show_system_screen() : person.go_to(screen, push);
      });
  canvas.drawing.spots.back().key = canvas.word("key");
}

void draw_button(Canvas& canvas) {
  canvas.button(canvas.body, jump_text(canvas), false, [](Operator&, Point) {});
  canvas.drawing.spots.back().key = canvas.word("key");
}

// It writes once, on letting go, so that a machine does not follow a finger that slips.
void draw_slider(Canvas& canvas) {
  const Rect body = canvas.body;
  const bool across = body.width >= body.height;
  const double radius = std::min(across ? body.height : body.width, 30.0) / 2 - 1,
               length = std::max((across ? body.width : body.height) - 2 * radius, 1.0);
  const auto at = [&](double part) {
    return across ? Point{body.x + radius + part * length, body.centre().y}
                  : Point{body.centre().x, body.bottom() - radius - part * length};
  };
  const Ink colour = canvas.flag("enabled") ? canvas.colour("fill", hue::blue) : hue::grey;
  canvas.scene.line(at(0), at(1), {hue::silver, radius / 2});
  canvas.scene.line(at(0), at(canvas.fraction()), {colour, radius / 2});
  canvas.ellipse(Rect::around(at(canvas.state.dragged.value_or(canvas.fraction())), radius), hue::white, {colour, 2});

  const double low = canvas.number("min"), high = canvas.number("max"), step = canvas.number("step");
  const auto drag = [=](Operator& person, Point point) {
    person.state().dragged =
        std::clamp((across ? point.x - body.x - radius : body.bottom() - radius - point.y) / length, 0.0, 1.0);
  };
  canvas.drawing.spots.push_back(
      {body, drag, drag, [=, name = canvas.target(), type = canvas.value().type](Operator& person, Point) {
         const std::optional<double> part = std::exchange(person.state().dragged, std::nullopt);
         if (!part) return;
         double value = *part * (high - low);
         value = std::clamp(low + (step > 0 ? std::round(value / step) * step : value), std::min(low, high),
                            std::max(low, high));
         if (is_integer(type))
           value =
               std::max(std::min(std::round(value), std::floor(std::max(low, high))), std::ceil(std::min(low, high)));
         person.write(
             {{name,
               format_literal(
                   type, convert(Scalar::Lreal, type, to_bits(type == Scalar::Time ? value * 1000 : value)).value)}});
       }});
  canvas.drawing.spots.back().start = at(canvas.fraction());
}

std::string user_text(Canvas& canvas) {
  return canvas.data.user && !canvas.data.user->name.empty() ? canvas.data.user->name : canvas.translated("Log in");
}

void draw_user(Canvas& canvas) {
  canvas.drawing.is_personal = true;
  canvas.button(canvas.body, user_text(canvas), false, [](Operator& person, Point) { person.log_in_or_out(); });
}

std::string language_text(Canvas& canvas) {
  return fold_case(canvas.data.language.empty() ? canvas.data.index.languages[0] : canvas.data.language);
}

void draw_language(Canvas& canvas) {
  const std::vector<std::string>& all = canvas.data.index.languages;
  const std::size_t now = std::find(all.begin(), all.end(), canvas.data.language) - all.begin();
  canvas.button(
      canvas.body, language_text(canvas), false,
      [next = all[(now % all.size() + 1) % all.size()]](Operator& person, Point) { person.set_language(next); });
}

}  // namespace

std::vector<PanelKind> control_objects() {
  const PropertyInfo key{"key",
                         "Soft key",
                         Takes::Word,
                         "",
                         "A function key that presses it too",
                         "F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 F11 F12"};
  return {{"switch",
           "Switch",
           "A button that writes a bit, and shows it.",
           {130, 48},
           {required({"value", "Value", Takes::Bit, "", "The bit that it writes"}, always),
            {"action", "Action", Takes::Choice, "momentary", "A momentary one is on while it is held",
             "momentary set reset toggle"},
            {"text", "Text", Takes::Text, "Switch", "Its caption"},
            {"on-text", "On text", Takes::Text, "", "Its caption while it is on"},
            {"on-fill", "On fill", Takes::Colour, "dark", "Its colour while it is on"},
            {"follows", "Follows", Takes::Bit, "", "It looks on while this holds, rather than its own bit"},
            key,
            {"trigger", "Trigger", Takes::Bit, "", "While its screen shows, this presses it too"},
            {"returns", "Returns", Takes::Flag, "false", "After a press, goes back to the screen before"}},
           draw_switch,
           switch_text},
          {"selector",
           "Selector",
           "Labelled positions that write 0, 1, 2 and so on.",
           {240, 44},
           {required({"value", "Value", Takes::Count, "", "The number that it writes"}, always),
            {"labels", "Labels", Takes::Text, "Off | Hand | Auto", "With | between them"},
            {"steps", "One position", Takes::Flag, "false", "It shows one position, and each press steps on"}},
           draw_selector,
           selector_text},
          {"slider",
           "Slider",
           "Writes a number when it is let go.",
           {220, 40},
           with_scale({required({"value", "Value", Takes::Analogue, "", "The number that it writes"}, always),
                       {"step", "Step", Takes::Number, "0", "0 for any value"}}),
           draw_slider},
          {"jump",
           "Screen jump",
           "Goes to another screen. It does nothing under an alarm screen.",
           {130, 44},
           {required({"to", "To", Takes::Text, "", "A screen's name or number, +1, -1, back, system, or =Tag"}),
            {"text", "Text", Takes::Text, "Next", "Its caption"},
            {"push", "Can return", Takes::Flag, "false", "Esc or a jump back then returns here"},
            key},
           draw_jump,
           jump_text},
          {"button",
           "Button",
           "Opens a pop-up, or runs Lua.",
           {130, 44},
           {{"text", "Text", Takes::Text, "Button", "Its caption"}, key},
           draw_button,
           jump_text},
          {"login", "Log in", "Shows who is logged in, and logs in or out.", {120, 36}, {}, draw_user, user_text},
          {"language",
           "Language",
           "Steps through the languages that have translations.",
           {56, 36},
           {},
           draw_language,
           language_text}};
}

}  // namespace stile
