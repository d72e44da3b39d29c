#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "drawing/geometry.hpp"
#include "drawing/text_metrics.hpp"
#include "editors/ladder/element_face.hpp"
#include "editors/names.hpp"

namespace stile {

/// The room at the left for a rung's number, and at the right of the other rail.
inline constexpr double left_rail_x = 54;
inline constexpr double right_margin = 16;

/// Where a wire's power comes from: the left rail, an element, or any of several earlier sources.
struct PowerSource {
  std::optional<std::size_t> element;
  std::vector<std::size_t> any_of;
};

struct Wire {
  Point from;
  Point to;
  /// An index into the rung's sources; 0 is the rail.
  std::size_t source = 0;
};

struct PlacedElement {
  ElementFace face;
  Span span;
  Rect bounds;
  double wire_y = 0;
  std::size_t power_in = 0;
  std::size_t power_out = 0;

  Point origin() const { return {bounds.x, wire_y}; }
};

struct PlacedBranch {
  Span span;
  Rect bounds;
};

/// A place on a wire where something can be put.
struct Gap {
  Span span;
  Point point;
};

/// Where a rung that is too long breaks off, or goes on.
struct Continuation {
  Point point;
  std::size_t number = 0;
  bool leaves = false;
  std::size_t source = 0;
};

struct TextLine {
  std::string text;
  Rect rect;
};

/// A rung with everything in its place, measured from its top left corner.
struct RungLayout {
  /// Keeps alive the elements that the faces point to.
  Rung rung;
  double height = 0;
  double right_rail_x = 0;
  std::vector<TextLine> comment;
  /// The text of a rung that does not parse.
  std::vector<TextLine> raw_text;
  /// By element number.
  std::vector<PlacedElement> elements;
  std::vector<PlacedBranch> branches;
  std::vector<Gap> gaps;
  std::vector<Wire> wires;
  std::vector<PowerSource> sources;
  std::vector<Continuation> continuations;
  /// Where the first wire leaves the left rail.
  double wire_y = 0;

  const PlacedElement* element_at(Point point) const;
  const PlacedElement* element_of(const Span& span) const;
  const Gap* gap_of(const Span& span) const;
  /// A rectangle for each row that the span's parts lie on.
  std::vector<Rect> outline_of(const Span& span) const;
};

/// `width` is the room there is. A rung wraps to fit it, and is wider only where one part alone does not fit.
RungLayout lay_out_rung(const Rung& rung, const Names& names, const TextMetrics& metrics, double width);

}  // namespace stile
