#include "reports/scene_cuts.hpp"

namespace stile {
namespace {

Rect extent_of(const Shape& shape) {
  return std::visit(
      [](const auto& each) {
        if constexpr (requires { each.rect; }) {
          return each.rect;
        } else {
          Rect all = Rect::around(each.points.at(0), 0.5);
          for (const Point point : each.points) all = all.joined(Rect::around(point, 0.5));
          return all;
        }
      },
      shape);
}

}  // namespace

Scene cut_out(const Scene& scene, const Rect& window) {
  Scene piece(scene.metrics());
  piece.size = {window.width, window.height};
  const Point corner{window.x, window.y};
  const auto inside = [&](Point point) {
    return Point{std::clamp(point.x, window.x, window.right()), std::clamp(point.y, window.y, window.bottom())} -
           corner;
  };
  for (const Shape& whole : scene.shapes()) {
    const Rect extent = extent_of(whole);
    if (!extent.intersects(window)) continue;
    Shape shape = whole;
    if (auto* const path = std::get_if<Path>(&shape))
      std::transform(path->points.begin(), path->points.end(), path->points.begin(), inside);
    if (auto* const box = std::get_if<Box>(&shape))
      box->rect = Rect::between(inside({extent.x, extent.y}), inside({extent.right(), extent.bottom()}));
    if (auto* const picture = std::get_if<Picture>(&shape)) picture->rect = extent.moved(Point() - corner);
    if (auto* const text = std::get_if<Text>(&shape)) {
      if (!window.contains({text->align == Align::Left ? extent.x : extent.centre().x, extent.centre().y})) continue;
      text->rect = extent.moved(Point() - corner);
    }
    piece.add(std::move(shape));
  }
  return piece;
}

std::vector<double> cuts_along(const Scene& scene, bool downwards, double most) {
  std::vector<std::pair<double, double>> solids;
  for (const Shape& shape : scene.shapes()) {
    const Rect rect = extent_of(shape);
    const std::pair span = downwards ? std::pair(rect.y, rect.bottom()) : std::pair(rect.x, rect.right());
    if (!std::holds_alternative<Path>(shape) && span.second - span.first < most / 2) solids.push_back(span);
  }
  std::sort(solids.begin(), solids.end(), std::greater<>());
  const double end = downwards ? scene.size.y : scene.size.x;
  std::vector<double> cuts{0};
  while (end - cuts.back() > most) {
    double cut = cuts.back() + most;
    for (const auto& [start, stop] : solids) {
      if (start < cut && cut < stop) cut = start - 2;
    }
    cuts.push_back(cut > cuts.back() + most / 3 ? cut : cuts.back() + most);
  }
  cuts.push_back(end);
  return cuts;
}

}  // namespace stile
