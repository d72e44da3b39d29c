#include <algorithm>

#include "common/text.hpp"
#include "runtime/screens/canvas.hpp"

namespace stile {
namespace {

using Takes = PropertyInfo::Type;

Stroke edge_of(const Canvas& canvas) {
  return {canvas.colour("border"), std::clamp(canvas.number("width"), 0.1, 100.0), canvas.flag("dashed")};
}

void draw_line(Canvas& canvas) {
  const Rect& at = canvas.body;
  const std::string run = canvas.word("run");
  if (run == "rising" || run == "falling")
    return canvas.scene.line({at.x, run == "rising" ? at.bottom() : at.y},
                             {at.right(), run == "rising" ? at.y : at.bottom()}, edge_of(canvas));
  at.width >= at.height ? canvas.scene.line({at.x, at.centre().y}, {at.right(), at.centre().y}, edge_of(canvas))
                        : canvas.scene.line({at.centre().x, at.y}, {at.centre().x, at.bottom()}, edge_of(canvas));
}

void draw_rectangle(Canvas& canvas) {
  canvas.scene.box(canvas.body, canvas.colour("fill"), edge_of(canvas),
                   std::clamp(canvas.number("radius"), 0.0, Display::largest));
}

void draw_ellipse(Canvas& canvas) { canvas.ellipse(canvas.body, canvas.colour("fill"), edge_of(canvas)); }

void place_picture(Canvas& canvas, std::string_view name) {
  const std::shared_ptr<const PictureData> picture = canvas.data.index.picture(name);
  if (const Ink fill = canvas.colour("fill"); fill != Ink::None) canvas.scene.box(canvas.body, fill);
  if (!picture) {
    canvas.scene.box(canvas.body, Ink::None, {hue::grey, 1, true});
    return canvas.label("No picture " + std::string(name), canvas.body, hue::dim, Align::Centre, 0.8);
  }
  const Rect& body = canvas.body;
  const double scale =
      canvas.word("size") == "natural" ? 1 : std::min(body.width / picture->size.x, body.height / picture->size.y);
  canvas.scene.add(Picture{
      Rect::around(body.centre(), 0).inset(-scale * picture->size.x / 2, -scale * picture->size.y / 2), picture});
}

void draw_image(Canvas& canvas) { place_picture(canvas, canvas.word("picture")); }

void draw_animation(Canvas& canvas) {
  const std::vector<std::string> frames = split(canvas.word("pictures"), ',');
  if (frames.empty()) return place_picture(canvas, "");
  const double frame = canvas.value().number();
  place_picture(
      canvas,
      trim(frames[frame > 0 ? static_cast<std::size_t>(std::min(frame, static_cast<double>(frames.size() - 1))) : 0]));
}

std::vector<PropertyInfo> outlined(std::vector<PropertyInfo> more = {}) {
  more.insert(more.end(), {{"border", "Line", Takes::Colour, "grey", "The colour of its line"},
                           {"width", "Line width", Takes::Number, "1", "In pixels"},
                           {"dashed", "Dashed", Takes::Flag, "false", "Its line is dashed"}});
  return more;
}

}  // namespace

std::vector<PanelKind> shape_objects() {
  const PropertyInfo size{"size", "Size", Takes::Choice, "fit", "Scaled to fit, or as it is", "fit natural"};
  return {{"line",
           "Line",
           "A straight line.",
           {160, 10},
           outlined({{"run", "Runs", Takes::Choice, "straight", "Along its longer side, or from corner to corner",
                      "straight rising falling"}}),
           draw_line},
          {"rectangle",
           "Rectangle",
           "With a radius, a rounded one.",
           {160, 100},
           outlined({{"radius", "Radius", Takes::Number, "0", "Of its corners"}}),
           draw_rectangle},
          {"ellipse", "Ellipse", "Or a circle.", {100, 100}, outlined(), draw_ellipse},
          {"image",
           "Image",
           "One of the project's pictures.",
           {120, 120},
           {required({"picture", "Picture", Takes::Choice, "", "Which one"}), size},
           draw_image},
          {"animation",
           "Animation",
           "The picture whose number is the value, held at the last.",
           {120, 120},
           {required({"value", "Frame", Takes::Quantity, "", "From 0"}),
            required({"pictures", "Pictures", Takes::Text, "", "With commas between them"}), size},
           draw_animation}};
}

}  // namespace stile
