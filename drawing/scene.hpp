#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "drawing/geometry.hpp"
#include "drawing/picture.hpp"
#include "drawing/text_metrics.hpp"
#include "drawing/theme.hpp"

namespace stile {

struct Stroke {
  Ink ink = Ink::None;
  double width = 1;
  bool dashed = false;
};

struct Path {
  /// Straight lines from point to point; or, if curved, a start and then three points for each Bézier arc.
  std::vector<Point> points;
  Stroke stroke;
  Ink fill = Ink::None;
  bool curved = false;
};

struct Box {
  Rect rect;
  Ink fill = Ink::None;
  Stroke stroke;
  double radius = 0;
};

enum class Align : std::uint8_t { Left, Centre, Right };

/// One line that fits its rectangle, centred from top to bottom.
struct Text {
  std::string text;
  Rect rect;
  Font font = Font::Body;
  Ink ink = Ink::Text;
  Align align = Align::Left;
  /// In place of the font's own, unless it is 0.
  double size = 0;
  /// It reads from the bottom up, and is centred.
  bool vertical = false;

  double shown_size() const { return size > 0 ? size : size_of(font); }
};

struct Picture {
  Rect rect;
  std::shared_ptr<const PictureData> data;
  /// Without colour.
  bool mono = false;
};

using Shape = std::variant<Path, Box, Text, Picture>;

struct Tip {
  Rect rect;
  std::string text;
};

/// A drawing that belongs to no toolkit: shapes from back to front, and what to say about a point.
class Scene {
 public:
  explicit Scene(const TextMetrics& metrics) : metrics_(&metrics) {}

  Point size;
  /// Added to everything that is drawn from here on.
  Point origin;

  /// As it is, without the origin.
  void add(Shape shape) { shapes_.push_back(std::move(shape)); }
  /// All of another scene's shapes, scaled and then moved to the origin.
  void insert(const Scene& other, double scale = 1);
  void path(Path path);
  void line(Point from, Point to, Stroke stroke) { path({{from, to}, stroke}); }
  void box(const Rect& rect, Ink fill, Stroke stroke = {}, double radius = 0);
  /// Text that is too wide gets an ellipsis, and a tip that gives all of it.
  void text(std::string_view text, const Rect& rect, Font font, Ink ink, Align align = Align::Left);
  void tip(const Rect& rect, std::string text);

  const TextMetrics& metrics() const { return *metrics_; }
  const std::vector<Shape>& shapes() const { return shapes_; }
  const std::vector<Tip>& tips() const { return tips_; }
  /// Every tip that covers the point, a line each.
  std::string tip_at(Point point) const;

 private:
  const TextMetrics* metrics_;
  std::vector<Shape> shapes_;
  std::vector<Tip> tips_;
};

}  // namespace stile
