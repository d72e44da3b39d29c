#include "tests/support/drawings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace stile::test {
namespace {

Rect ink_of(const Text& text) {
  const double width = estimated_metrics().width(text.text, text.font), spare = text.rect.width - width,
               height = size_of(text.font);
  return {text.rect.x + (text.align == Align::Left     ? 0
                         : text.align == Align::Centre ? spare / 2
                                                       : spare),
          text.rect.centre().y - height / 2, width, height};
}

bool is_inside(const Rect& inner, const Rect& outer) {
  return inner.x >= outer.x - 0.01 && inner.y >= outer.y - 0.01 && inner.right() <= outer.right() + 0.01 &&
         inner.bottom() <= outer.bottom() + 0.01;
}

struct Mark {
  enum class Kind : std::uint8_t { Line, Arrow, Box, Text };

  Kind kind;
  Rect rect;
  std::string text;
};

bool clash(const Mark& a, const Mark& b) {
  using Kind = Mark::Kind;
  if (a.kind > b.kind) return clash(b, a);
  const Rect &one = a.rect, &other = b.rect;
  if (b.kind == Kind::Line) {
    const bool along =
        (one.width == 0 && other.width == 0 && one.x == other.x && one.y < other.bottom() && other.y < one.bottom()) ||
        (one.height == 0 && other.height == 0 && one.y == other.y && one.x < other.right() && other.x < one.right());
    return along || one.intersects(other);
  }
  // An arrowhead sits on its line, and a box may hold things.
  if (b.kind == Kind::Arrow) return a.kind == Kind::Arrow && one.intersects(other);
  if ((b.kind == Kind::Box && is_inside(one, other)) || (a.kind == Kind::Box && is_inside(other, one))) return false;
  return one.intersects(other.inset(0.01, 0.01));
}

}  // namespace

std::string fault_in_text(const Scene& scene) {
  std::vector<std::pair<Rect, const Text*>> texts;
  for (const Shape& shape : scene.shapes()) {
    if (const auto* text = std::get_if<Text>(&shape)) texts.emplace_back(ink_of(*text), text);
  }
  for (const auto& [ink, text] : texts) {
    if (ink.width > text->rect.width + 0.1 || !is_inside(ink, Rect::between({}, scene.size)))
      return text->text + " does not fit";
    if (text->text.ends_with("\u2026") && scene.tip_at(ink.centre()).empty()) return text->text + " has no tip";
    for (const auto& [other_ink, other] : texts) {
      if (other != text && ink.intersects(other_ink)) return text->text + " is on " + other->text;
    }
  }
  return "";
}

std::string fault_in_lines(const Scene& scene) {
  std::vector<Mark> marks;
  for (const Shape& shape : scene.shapes()) {
    if (const auto* text = std::get_if<Text>(&shape)) marks.push_back({Mark::Kind::Text, ink_of(*text), text->text});
    if (const auto* box = std::get_if<Box>(&shape); box && box->stroke.ink != Ink::None)
      marks.push_back({Mark::Kind::Box, box->rect, "a box"});
    const auto* path = std::get_if<Path>(&shape);
    if (!path || path->curved) continue;
    Rect rect = Rect::between(path->points[0], path->points[1]);
    for (const Point point : path->points) rect = rect.joined(Rect::around(point, 0));
    const bool straight = rect.width == 0 || rect.height == 0;
    if (straight || path->fill != Ink::None)
      marks.push_back({straight ? Mark::Kind::Line : Mark::Kind::Arrow, rect, straight ? "a line" : "an arrow"});
  }
  std::sort(marks.begin(), marks.end(), [](const Mark& a, const Mark& b) { return a.rect.y < b.rect.y; });
  for (auto mark = marks.begin(); mark != marks.end(); ++mark) {
    for (auto other = mark + 1; other != marks.end() && other->rect.y <= mark->rect.bottom(); ++other) {
      if (clash(*mark, *other))
        return fmt::format("{} at {}, {} meets {} at {}, {}", mark->text, mark->rect.x, mark->rect.y, other->text,
                           other->rect.x, other->rect.y);
    }
  }
  return "";
}

}  // namespace stile::test
