#include "editors/chart/chart_layout.hpp"

#include <algorithm>

#include "common/text.hpp"
#include "common/translation.hpp"
#include "editors/chart/chart_routing.hpp"

namespace stile {
namespace {

using Cell = Routing::Cell;
using Kind = Cell::Kind;

constexpr double margin = 28, column_gap = 26, double_line_gap = 4, overhang = 20, widest_label = 180;

/// Gives one routing its sizes. Each row is a stack of bands, and a band takes room only if the row needs it:
/// merging lines, loops coming in, jumps coming in, symbols, forking lines, jumps going out.
class DrawingLayout {
 public:
  DrawingLayout(const Program& program, const Routing& routing, const ChartFaces& faces, const TextMetrics& metrics,
                ChartLayout& layout)
      : chart_(program.chart),
        routing_(routing),
        faces_(faces),
        metrics_(metrics),
        layout_(layout),
        next_step_(layout.steps.size()),
        next_transition_(layout.transitions.size()),
        x_(routing.tracks),
        open_since_(routing.tracks),
        neighbours_(routing.tracks),
        goes_up_on_the_left_(routing.tracks) {}

  /// Returns its bottom right corner.
  Point place(Point corner) {
    measure();
    const double right = space_tracks(corner.x);
    y_ = corner.y;
    for (std::size_t row = 0; row < routing_.rows.size(); ++row) place_row(routing_.rows[row], reaches_[row]);
    return {right, y_};
  }

 private:
  /// A track that must be at least so far to the right of another.
  struct Neighbour {
    std::uint32_t track;
    double distance;
  };

  double label_width(const std::string& text, Font font) const {
    return std::min(std::ceil(metrics_.width(text, font)) + 1, widest_label);
  }

  static std::string arrival_text(const Cell& cell) {
    return tr((cell.item.is_step() || cell.merged.empty() ? "from " : "with ") + join(cell.arrivals, ", "));
  }

  Extent add_face(const Cell& cell, double step_width) {
    const std::uint32_t index = cell.item.index;
    Extent reach =
        cell.item.is_step()
            ? layout_.steps.emplace_back(PlacedStep{index, {}, faces_.step(chart_.steps[index], step_width)}).face.reach
            : layout_.transitions
                  .emplace_back(PlacedTransition{index, {}, faces_.transition(chart_.transitions[index])})
                  .face.reach;
    if (!cell.arrivals.empty()) reach.right = std::max(reach.right, 22 + label_width(arrival_text(cell), Font::Small));
    if (!cell.item.is_step()) reach.left = std::max(reach.left, overhang);
    return reach;
  }

  void measure() {
    double step_width = 0;
    for (const Routing::Row& row : routing_.rows) {
      for (const Cell& cell : row.cells) {
        if (cell.kind == Kind::Symbol && cell.item.is_step())
          step_width = std::max(step_width, faces_.step_width(chart_.steps[cell.item.index]));
      }
    }
    widths_.resize(routing_.tracks);
    for (const Routing::Row& row : routing_.rows) {
      Extent& tallest = reaches_.emplace_back();
      std::vector<std::pair<std::uint32_t, Extent>> line;
      for (const Cell& cell : row.cells) {
        const Extent& reach =
            line.emplace_back(cell.track, cell.kind == Kind::Symbol ? add_face(cell, step_width) : Extent()).second;
        tallest = {0, 0, std::max(tallest.above, reach.above), std::max(tallest.below, reach.below)};
        if (cell.kind == Kind::LoopBottom && cell.partner == cell.track) goes_up_on_the_left_[cell.track] = true;
      }
      keep_apart(std::exchange(line, {}));
      for (const Routing::Slot& slot : row.slots) {
        // Even a bare track leaves room for the ends of two double lines.
        const double half = std::max(slot.jump.empty() ? 0 : label_width(slot.jump, Font::Strong) / 2, overhang / 2);
        line.emplace_back(slot.track, Extent{half, half});
      }
      keep_apart(line);
    }
  }

  void keep_apart(const std::vector<std::pair<std::uint32_t, Extent>>& line) {
    for (std::size_t at = 0; at < line.size(); ++at) {
      const auto& [track, reach] = line[at];
      widths_[track] = {std::max(widths_[track].left, reach.left), std::max(widths_[track].right, reach.right)};
      if (at + 1 == line.size()) break;
      const Neighbour next{line[at + 1].first, std::ceil(reach.right + column_gap + line[at + 1].second.left)};
      std::vector<Neighbour>& known = neighbours_[track];
      if (known.empty() || known.back().track != next.track) known.push_back(next);
      known.back().distance = std::max(known.back().distance, next.distance);
    }
  }

  /// Each track goes as far left as it can; then a loop's way back moves up close to what it goes round.
  double space_tracks(double left) {
    Indices waiting_for(routing_.tracks), order;
    for (const std::vector<Neighbour>& list : neighbours_) {
      for (const Neighbour& next : list) ++waiting_for[next.track];
    }
    for (std::uint32_t track = 0; track < routing_.tracks; ++track) {
      x_[track] = std::ceil(left + widths_[track].left);
      if (waiting_for[track] == 0) order.push_back(track);
    }
    double right = left;
    for (std::size_t at = 0; at < order.size(); ++at) {
      const std::uint32_t track = order[at];
      right = std::max(right, x_[track] + std::max(widths_[track].right, overhang));
      for (const Neighbour& next : neighbours_[track]) {
        x_[next.track] = std::max(x_[next.track], x_[track] + next.distance);
        if (--waiting_for[next.track] == 0) order.push_back(next.track);
      }
    }
    for (std::size_t at = order.size(); at-- > 0;) {
      const auto track = order[at];
      if (!goes_up_on_the_left_[track]) continue;
      x_[track] = right;
      for (const Neighbour& next : neighbours_[track]) x_[track] = std::min(x_[track], x_[next.track] - next.distance);
    }
    return right;
  }

  void run_down(std::uint32_t track, double to, double resume) {
    if (to > open_since_[track]) layout_.lines.push_back({{x_[track], open_since_[track]}, {x_[track], to}});
    open_since_[track] = resume;
  }

  /// A single line across the tracks, or a double one that overhangs them.
  void bar(const Indices& tracks, bool parallel) {
    const double extra = parallel ? overhang : 0, left = x_[tracks.front()] - extra, right = x_[tracks.back()] + extra;
    layout_.lines.push_back({{left, y_}, {right, y_}});
    if (parallel) layout_.lines.push_back({{left, y_ + double_line_gap}, {right, y_ + double_line_gap}});
  }

  template <typename Needs, typename Place>
  void band(const Routing::Row& row, double before, double after, Needs needs, Place place) {
    if (std::none_of(row.cells.begin(), row.cells.end(), needs)) return;
    y_ += before;
    for (const Cell& cell : row.cells) {
      if (needs(cell)) place(cell);
    }
    y_ += after;
  }

  void place_row(const Routing::Row& row, const Extent& tallest) {
    for (const Cell& cell : row.cells) {
      if (cell.kind == Kind::Symbol && cell.merged.empty()) open_since_[cell.track] = unopened;
    }
    const auto joins = [](const Cell& cell) {
      return cell.kind == Kind::Symbol && cell.item.is_transition() && cell.merged.size() + cell.arrivals.size() > 1;
    };
    const auto arrives = [](const Cell& cell) { return !cell.arrivals.empty(); };

    band(
        row, 12, 2, [&](const Cell& cell) { return cell.merged.size() > 1 || joins(cell); },
        [&](const Cell& cell) { merge(cell, joins(cell)); });
    band(
        row, 12, 2, [](const Cell& cell) { return cell.kind == Kind::LoopTop; },
        [this](const Cell& cell) {
          open_since_[cell.track] = y_;
          open_since_[cell.partner] = std::min(open_since_[cell.partner], y_);
          layout_.lines.push_back({{x_[cell.track], y_}, {x_[cell.partner], y_}});
        });
    band(row, 14, 4, arrives, [this](const Cell& cell) { arrive(cell); });
    band(
        row, 11 + tallest.above, tallest.below, [](const Cell& cell) { return cell.kind == Kind::Symbol; },
        [this](const Cell& cell) { put_symbol(cell); });
    band(
        row, 10, 4, [](const Cell& cell) { return cell.forked.size() > 1; },
        [this](const Cell& cell) {
          const bool parallel = cell.item.is_transition();
          run_down(cell.track, y_, y_);
          bar(cell.forked, parallel);
          for (const std::uint32_t track : cell.forked) open_since_[track] = y_ + (parallel ? double_line_gap : 0);
        });
    jump_out(row);
  }

  void merge(const Cell& cell, bool parallel) {
    if (cell.kind == Kind::LoopBottom)
      layout_.arrows.push_back({{x_[cell.partner], std::round((open_since_[cell.partner] + y_) / 2) - 5}, {0, -1}});
    const Indices tracks = cell.merged.empty() ? Indices{cell.track} : cell.merged;
    for (const std::uint32_t track : tracks) run_down(track, y_, y_ + (parallel ? double_line_gap : 0));
    bar(tracks, parallel);
  }

  void arrive(const Cell& cell) {
    const double x = x_[cell.track];
    open_since_[cell.track] = std::min(open_since_[cell.track], y_);
    layout_.arrows.push_back({{x + 1, y_}, {-1, 0}});
    layout_.lines.push_back({{x, y_}, {x + 18, y_}});
    const std::string text = arrival_text(cell);
    layout_.jumps.push_back(
        {{text, {x + 22, y_ - 7, label_width(text, Font::Small), line_height(Font::Small)}}, false});
  }

  void put_symbol(const Cell& cell) {
    const Point origin{x_[cell.track], y_};
    if (cell.item.is_step()) {
      PlacedStep& step = layout_.steps[next_step_++];
      step.origin = origin;
      run_down(cell.track, y_, y_ + step_height);
      layout_.items.emplace_back(cell.item, step.face.box.moved(origin));
      for (std::uint32_t action = 0; action < step.face.actions.size(); ++action)
        layout_.items.emplace_back(ChartItem{ChartItem::Kind::Step, step.index, action},
                                   step.face.actions[action].box.moved(origin));
      return;
    }
    PlacedTransition& transition = layout_.transitions[next_transition_++];
    transition.origin = origin;
    open_since_[cell.track] = std::min(open_since_[cell.track], y_ - 9);
    run_down(cell.track, y_, y_);
    if (cell.forked.empty()) run_down(cell.track, y_ + 9, unopened);
    const Extent& reach = transition.face.reach;
    layout_.items.emplace_back(
        cell.item, covered_by(origin, {transition_half_width + 3, reach.right + 3, reach.above + 1, reach.below + 1}));
  }

  void jump_out(const Routing::Row& row) {
    if (std::all_of(row.slots.begin(), row.slots.end(), [](const Routing::Slot& slot) { return slot.jump.empty(); }))
      return;
    y_ += 18;
    for (const Routing::Slot& slot : row.slots) {
      if (slot.jump.empty()) continue;
      run_down(slot.track, y_ - 2, unopened);
      layout_.arrows.push_back({{x_[slot.track], y_}, {0, 1}});
      const double width = label_width(slot.jump, Font::Strong);
      layout_.jumps.push_back(
          {{slot.jump, {x_[slot.track] - width / 2, y_ + 2, width, line_height(Font::Strong)}}, true, slot.target});
    }
    y_ += line_height(Font::Strong) + 2;
  }

  static constexpr double unopened = 1e12;

  const Chart& chart_;
  const Routing& routing_;
  const ChartFaces& faces_;
  const TextMetrics& metrics_;
  ChartLayout& layout_;
  std::size_t next_step_;
  std::size_t next_transition_;
  /// By row.
  std::vector<Extent> reaches_;
  /// By track: where it is, from where down its line is yet to be drawn, and what must be to the right of it.
  std::vector<double> x_;
  std::vector<double> open_since_;
  std::vector<std::vector<Neighbour>> neighbours_;
  std::vector<Extent> widths_;
  std::vector<bool> goes_up_on_the_left_;
  double y_ = 0;
};

std::string grafcet_name(const Chart& chart, const Routing& routing) {
  for (const Routing::Row& row : routing.rows) {
    for (const Cell& cell : row.cells) {
      if (cell.kind == Kind::Symbol && cell.item.is_step() && !chart.steps[cell.item.index].grafcet.empty())
        return chart.steps[cell.item.index].grafcet;
    }
  }
  return "";
}

}  // namespace

std::optional<ChartItem> ChartLayout::item_at(Point point) const {
  const auto found =
      std::find_if(items.begin(), items.end(), [&](const auto& entry) { return entry.second.contains(point); });
  return found == items.end() ? std::nullopt : std::optional(found->first);
}

std::optional<Rect> ChartLayout::rect_of(const ChartItem& item) const {
  const auto found = std::find_if(items.begin(), items.end(), [&](const auto& entry) { return entry.first == item; });
  return found == items.end() ? std::nullopt : std::optional(found->second);
}

ChartLayout lay_out_chart(const Program& program, const ChartGraph& graph, ChartLevel level, const Names& names,
                          const TextMetrics& metrics) {
  ChartLayout layout;
  const ChartFaces faces(program, names, metrics);
  layout.steps.reserve(program.chart.steps.size());
  layout.transitions.reserve(program.chart.transitions.size());
  // Drawings stand side by side; but short ones go beneath each other, as long as that makes nothing taller.
  Point corner{margin, margin / 2};
  std::size_t most_rows = 0, rows_in_column = 0;
  double last_bottom = 0;
  for (const Routing& routing : route_chart(program.chart, graph, level)) {
    const bool beneath = rows_in_column > 0 && rows_in_column + routing.rows.size() + 1 <= most_rows;
    corner = beneath ? Point{corner.x, last_bottom + margin} : Point{layout.size.x + margin, margin / 2};
    rows_in_column = (beneath ? rows_in_column + 1 : 0) + routing.rows.size();
    most_rows = std::max(most_rows, rows_in_column);
    const std::string name = grafcet_name(program.chart, routing);
    const Point border = name.empty() ? Point() : Point{16, 22};
    Point end = DrawingLayout(program, routing, faces, metrics, layout).place(corner + border);
    if (!name.empty()) {
      end = end + Point{16, 16};
      layout.frames.push_back({Rect::between(corner, end),
                               {name, {corner.x + 8, corner.y + 4, end.x - corner.x - 16, line_height(Font::Strong)}}});
    }
    last_bottom = end.y;
    layout.size = {std::max(layout.size.x, end.x + margin), std::max(layout.size.y, end.y + margin)};
  }
  return layout;
}

}  // namespace stile
