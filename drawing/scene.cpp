#include "drawing/scene.hpp"

#include <utility>

namespace stile {

void Scene::insert(const Scene& other, double scale) {
  const auto placed = [&](Point point) { return origin + Point{point.x * scale, point.y * scale}; };
  const auto place = [&](auto& shape) {
    if constexpr (requires { shape.rect; })
      shape.rect =
          Rect::between(placed({shape.rect.x, shape.rect.y}), placed({shape.rect.right(), shape.rect.bottom()}));
    if constexpr (requires { shape.points; })
      std::transform(shape.points.begin(), shape.points.end(), shape.points.begin(), placed);
    if constexpr (requires { shape.stroke; }) shape.stroke.width *= scale;
    if constexpr (requires { shape.radius; }) shape.radius *= scale;
    if constexpr (requires { shape.font; }) shape.size = shape.shown_size() * scale;
  };
  for (const Shape& shape : other.shapes_) std::visit(place, shapes_.emplace_back(shape));
}

void Scene::path(Path path) {
  for (Point& point : path.points) point = point + origin;
  shapes_.emplace_back(std::move(path));
}

void Scene::box(const Rect& rect, Ink fill, Stroke stroke, double radius) {
  shapes_.emplace_back(Box{rect.moved(origin), fill, stroke, radius});
}

void Scene::text(std::string_view text, const Rect& rect, Font font, Ink ink, Align align) {
  if (text.empty()) return;
  std::string shown = metrics_->elide(text, font, rect.width);
  if (shown != text) tip(rect, std::string(text));
  shapes_.emplace_back(Text{std::move(shown), rect.moved(origin), font, ink, align});
}

void Scene::tip(const Rect& rect, std::string text) { tips_.push_back({rect.moved(origin), std::move(text)}); }

std::string Scene::tip_at(Point point) const {
  std::string lines;
  for (const Tip& tip : tips_) {
    if (tip.rect.contains(point) && lines.find(tip.text) == std::string::npos)
      lines += (lines.empty() ? "" : "\n") + tip.text;
  }
  return lines;
}

}  // namespace stile
