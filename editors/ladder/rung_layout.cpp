#include "editors/ladder/rung_layout.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace stile {
namespace {

constexpr double rung_padding = 6;
constexpr double branch_margin = 7;
constexpr double empty_leg_width = 84;
constexpr double empty_leg_reach = 16;
constexpr double lead = 10;
constexpr double continuation_width = 34;
constexpr std::size_t most_text_lines = 40;

struct Extent {
  double width = 0;
  double above = 0;
  double below = 0;
};

/// A part with its size known.
struct Measured : Extent {
  std::optional<ElementFace> face;
  std::vector<std::vector<Measured>> legs;
};
using Parts = std::span<const Measured>;

Extent extent_of(Parts parts) {
  Extent extent{parts.empty() ? empty_leg_width : 0, empty_leg_reach, empty_leg_reach};
  for (const Measured& part : parts) {
    extent = {extent.width + part.width, std::max(extent.above, part.above), std::max(extent.below, part.below)};
  }
  return extent;
}

/// Coils and blocks that store a result sit against the right rail.
bool is_output(const Measured& part) {
  if (!part.face) {
    return std::all_of(part.legs.begin(), part.legs.end(),
                       [](const auto& leg) { return std::all_of(leg.begin(), leg.end(), is_output); });
  }
  const Block* block = part.face->block;
  return block && block->form != Block::Form::Instance && block->form != Block::Form::Label && !block->only_tests() &&
         block->power != Block::Power::Result;
}

bool ends_in_output(const Measured& part) {
  if (part.face) return is_output(part);
  return std::any_of(part.legs.begin(), part.legs.end(),
                     [](const auto& leg) { return !leg.empty() && ends_in_output(leg.back()); });
}

class Layouter {
 public:
  Layouter(RungLayout& layout, const Names& names, const TextMetrics& metrics)
      : layout_(layout), names_(names), metrics_(metrics) {}

  void lay_out(double width) {
    layout_.right_rail_x = width - right_margin;
    layout_.sources.emplace_back();
    y_ = rung_padding;
    add_lines(layout_.comment, layout_.rung.comment, Font::Body, 12);
    if (layout_.rung.logic.error()) {
      y_ += 10;
      layout_.wire_y = y_ + line_height(Font::Code) / 2;
      add_lines(layout_.raw_text, layout_.rung.logic.text(), Font::Code, 22);
      y_ += line_height(Font::Small) + 14;
    } else {
      lay_out_rows(measure(layout_.rung.logic.series()));
    }
    layout_.height = y_ + rung_padding;
  }

 private:
  void add_lines(std::vector<TextLine>& lines, const std::string& text, Font font, double indent) {
    const double room = layout_.right_rail_x - left_rail_x - 2 * indent;
    for (std::string& line : metrics_.wrap(text, font, room, most_text_lines)) {
      lines.push_back({std::move(line), {left_rail_x + indent, y_, room, line_height(font)}});
      y_ += line_height(font);
    }
  }

  std::vector<Measured> measure(const Series& series) const {
    std::vector<Measured> parts;
    for (const Part& part : series) {
      Measured& measured = parts.emplace_back();
      if (!part.is_branch()) {
        measured.face = face_of(part.element, names_, metrics_);
        static_cast<Extent&>(measured) = {measured.face->width, measured.face->above, measured.face->below};
      }
      for (const Series& leg : part.legs) {
        const Extent extent = extent_of(measured.legs.emplace_back(measure(leg)));
        measured.width = std::max(measured.width, extent.width + 2 * branch_margin);
        (measured.legs.size() == 1 ? measured.above : measured.below) += extent.above;
        measured.below += extent.below;
      }
    }
    return parts;
  }

  void lay_out_rows(const std::vector<Measured>& parts) {
    std::vector<Parts> rows;
    for (Parts rest = parts; rows.empty() || !rest.empty(); rest = rest.subspan(rows.back().size())) {
      const auto right_edge = [&](double used, std::size_t count) {
        return left_rail_x + (rows.empty() ? lead : continuation_width) + used +
               (count == rest.size() ? lead : continuation_width);
      };
      std::size_t count = 0;
      double used = 0;
      while (count < rest.size() &&
             (count == 0 || right_edge(used + rest[count].width, count + 1) <= layout_.right_rail_x)) {
        used += rest[count++].width;
      }
      layout_.right_rail_x = std::max(layout_.right_rail_x, right_edge(used, count));
      rows.push_back(rest.first(count));
    }

    std::size_t source = 0, first = 0;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      const Extent extent = extent_of(rows[row]);
      const bool last = row + 1 == rows.size();
      const double wire_y = y_ + extent.above;
      const double left = left_rail_x + (row == 0 ? lead : continuation_width);
      const double right = layout_.right_rail_x - (last ? lead : continuation_width);
      if (row == 0) {
        layout_.wire_y = wire_y;
        wire({left_rail_x, wire_y}, {left, wire_y}, source);
      } else {
        layout_.continuations.push_back({{left, wire_y}, row, false, source});
      }
      source = place_series(rows[row], first, {left, wire_y}, right, source, last);
      if (last) {
        wire({right, wire_y}, {layout_.right_rail_x, wire_y}, source);
      } else {
        layout_.continuations.push_back({{right, wire_y}, row + 1, true, source});
      }
      first += rows[row].size();
      y_ = wire_y + extent.below;
    }
  }

  void wire(Point from, Point to, std::size_t source) {
    if (from != to) layout_.wires.push_back({from, to, source});
  }

  std::size_t add_source(PowerSource source) {
    layout_.sources.push_back(std::move(source));
    return layout_.sources.size() - 1;
  }

  /// `first` is the index of the first part in its series. Returns the source of the power that leaves.
  std::size_t place_series(Parts parts, std::size_t first, Point at, double right, std::size_t source,
                           bool ends_series) {
    const double slack = parts.empty() ? 0 : right - at.x - extent_of(parts).width;
    std::size_t outputs = parts.size();
    while (ends_series && outputs > 0 && is_output(parts[outputs - 1])) --outputs;
    const bool stretch = ends_series && outputs == parts.size() && !parts.empty() && ends_in_output(parts.back());

    const double inset = path_.empty() ? 0 : branch_margin;
    for (std::size_t index = 0; index < parts.size(); ++index) {
      const Span before{path_, first + index, first + index};
      const double skip = index == outputs ? slack : 0;
      layout_.gaps.push_back(
          {before, {at.x + std::max(index == 0 ? inset : 0, std::min(skip, symbol_pitch) / 2), at.y}});
      wire(at, {at.x + skip, at.y}, source);
      at.x += skip;
      const double width = parts[index].width + (stretch && index + 1 == parts.size() ? slack : 0);
      const Rect bounds{at.x, at.y - parts[index].above, width, parts[index].above + parts[index].below};
      const Span span{path_, before.first, before.first + 1};
      source = parts[index].face ? place_element(*parts[index].face, span, bounds, at.y, source)
                                 : place_branch(parts[index], span, bounds, at.y, source);
      at.x += width;
    }
    if (ends_series) {
      const double x = parts.empty() ? at.x + empty_leg_width / 2 : std::min(at.x + inset, right - inset);
      layout_.gaps.push_back({{path_, first + parts.size(), first + parts.size()}, {x, at.y}});
    }
    wire(at, {right, at.y}, source);
    return source;
  }

  std::size_t place_element(const ElementFace& face, const Span& span, const Rect& bounds, double wire_y,
                            std::size_t source) {
    const std::size_t out = add_source({layout_.elements.size()});
    layout_.elements.push_back({face, span, bounds, wire_y, source, out});
    wire({bounds.x, wire_y}, {bounds.x + face.symbol.x, wire_y}, source);
    wire({bounds.x + face.symbol.right(), wire_y}, {bounds.right(), wire_y}, out);
    return out;
  }

  std::size_t place_branch(const Measured& branch, const Span& span, const Rect& bounds, double wire_y,
                           std::size_t source) {
    layout_.branches.push_back({span, bounds});
    const double left = bounds.x + branch_margin, right = bounds.right() - branch_margin;
    std::vector<double> levels;
    std::vector<std::size_t> outs;
    double top = bounds.y;
    for (std::size_t leg = 0; leg < branch.legs.size(); ++leg) {
      const Extent extent = extent_of(branch.legs[leg]);
      levels.push_back(top + extent.above);
      path_.push_back({span.first, leg});
      outs.push_back(place_series(branch.legs[leg], 0, {left, levels.back()}, right, source, true));
      path_.pop_back();
      top += extent.above + extent.below;
    }
    wire({bounds.x, wire_y}, {left, wire_y}, source);
    wire({left, wire_y}, {left, levels.back()}, source);
    // Power climbs the right side from whichever leg has it, so the path that conducts can be followed.
    std::size_t joined = outs.back();
    for (std::size_t leg = levels.size() - 1; leg > 0; --leg) {
      wire({right, levels[leg]}, {right, levels[leg - 1]}, joined);
      joined = add_source({.any_of = {joined, outs[leg - 1]}});
    }
    wire({right, wire_y}, {bounds.right(), wire_y}, joined);
    return joined;
  }

  static constexpr double symbol_pitch = 56;

  RungLayout& layout_;
  const Names& names_;
  const TextMetrics& metrics_;
  SeriesPath path_;
  double y_ = 0;
};

template <typename Item, typename Predicate>
const Item* first_where(const std::vector<Item>& items, Predicate predicate) {
  const auto found = std::find_if(items.begin(), items.end(), predicate);
  return found == items.end() ? nullptr : &*found;
}

}  // namespace

const PlacedElement* RungLayout::element_at(Point point) const {
  return first_where(elements, [&](const PlacedElement& element) { return element.bounds.contains(point); });
}

const PlacedElement* RungLayout::element_of(const Span& span) const {
  return first_where(elements, [&](const PlacedElement& element) { return element.span == span; });
}

const Gap* RungLayout::gap_of(const Span& span) const {
  return first_where(gaps, [&](const Gap& gap) { return gap.span == span; });
}

std::vector<Rect> RungLayout::outline_of(const Span& span) const {
  std::vector<Rect> rows;
  for (std::size_t index = span.first; index < span.last; ++index) {
    const Span one{span.path, index, index + 1};
    const PlacedElement* element = element_of(one);
    const PlacedBranch* branch = first_where(branches, [&](const PlacedBranch& placed) { return placed.span == one; });
    if (!element && !branch) continue;
    const Rect bounds = element ? element->bounds : branch->bounds;
    if (rows.empty() || bounds.y >= rows.back().bottom()) {
      rows.push_back(bounds);
    } else {
      rows.back() = rows.back().joined(bounds);
    }
  }
  return rows;
}

RungLayout lay_out_rung(const Rung& rung, const Names& names, const TextMetrics& metrics, double width) {
  constexpr double narrowest = 320;
  RungLayout layout{rung};
  Layouter(layout, names, metrics).lay_out(std::max(std::floor(width), narrowest));
  return layout;
}

}  // namespace stile
