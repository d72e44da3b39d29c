#pragma once

#include <string>

#include <vector>

#include "editors/chart/chart_item.hpp"
#include "editors/names.hpp"
#include "project/chart_graph.hpp"

namespace stile {

using ChartItems = std::vector<ChartItem>;

/// Changes to the structure of a copy of a chart. Each keeps steps and transitions alternating, returns what it has
/// added in the order to fill it in, and throws Error if it cannot be made.
class ChartDraft {
 public:
  /// New steps go inside the step named `inside`, if that is not empty.
  ChartDraft(const Names& names, const ChartGraph& graph, std::string inside);

  Chart chart;

  /// A step that starts by itself, with a loop round it.
  ChartItems add_network();
  /// A step and a transition.
  ChartItems insert(const ChartItem& at, bool after);
  /// Another way out of a step; a second transition beside one; or a way round a run of items.
  ChartItems add_selection(const ChartItems& around);
  /// A step that runs beside the selected ones. For a transition, one more branch or two new ones.
  ChartItems add_parallel(const ChartItems& around);
  /// No step before it makes a source, and none after it a sink.
  ChartItems link(std::vector<std::string> from, std::vector<std::string> to);
  /// Gives a step an inside, with what it must have there.
  void expand(std::uint32_t step, bool as_macro);
  /// What was before a deleted step leads to what was after it, wherever that is clear.
  void erase(const ChartItems& items);

  /// The items, with the insides of their steps and without links to other steps.
  Chart extract(const ChartItems& items) const;
  /// Joins a piece in at an item. One that is a whole network, or has no item to go to, stands by itself.
  ChartItems paste(Chart piece, const std::optional<ChartItem>& at);

 private:
  /// Takes the name for this draft, unless the chart already has it.
  bool take(const std::string& name);
  std::string fresh_name(std::string_view stem);
  Step fresh_step(std::string_view stem = "S") { return {.name = fresh_name(stem), .inside = inside_}; }
  ChartItems add(Chart piece, std::size_t step_at, std::size_t link_at);
  ChartItems splice(Chart piece, const ChartItem& at, bool after);
  void remove_step(const std::string& name, std::vector<bool>& doomed, std::vector<bool>& gone);

  const Project& project_;
  std::string inside_;
  bool grafcet_;
  /// Of the chart as it was.
  const ChartGraph& graph_;
  const Names& names_;
  /// Names that this draft has given out.
  std::vector<std::string> given_;
};

}  // namespace stile
