#pragma once

#include <string>
#include <vector>

#include "editors/chart/chart_item.hpp"
#include "project/chart_graph.hpp"

namespace stile {

/// What goes where in one connected drawing, before anything has a size. A track is a vertical line that
/// symbols sit on; no two links ever cross, because a link that would have to is drawn as a jump.
struct Routing {
  /// What a row has on one track.
  struct Cell {
    enum class Kind : std::uint8_t {
      Passing,
      Symbol,
      /// The top of a loop's way back, which joins the step beside it.
      LoopTop,
      /// The bottom of one.
      LoopBottom,
    };

    Kind kind = Kind::Passing;
    std::uint32_t track = 0;
    ChartItem item;
    /// The tracks that come together here, from left to right. None for a symbol that nothing leads down to.
    Indices merged;
    /// For a loop's top, the step's track; for its bottom, the track that goes back up.
    std::uint32_t partner = 0;
    /// The tracks that leave the symbol.
    Indices forked;
    /// The names of what jumps to it.
    std::vector<std::string> arrivals;
  };

  /// What there is on one track beneath a row.
  struct Slot {
    std::uint32_t track = 0;
    /// If the track ends here in a jump, its label.
    std::string jump;
    std::optional<ChartItem> target;
  };

  struct Row {
    std::vector<Cell> cells;
    std::vector<Slot> slots;
  };

  /// Rows of transitions and of steps in turn.
  std::vector<Row> rows;
  std::uint32_t tracks = 0;
};

/// One routing for each connected drawing at that level, in the order of their first steps.
std::vector<Routing> route_chart(const Chart& chart, const ChartGraph& graph, ChartLevel level);

}  // namespace stile
