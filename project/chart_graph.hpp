#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "project/chart.hpp"

namespace stile {

using Indices = std::vector<std::uint32_t>;

/// The macro-step or enclosing step whose inside is meant; nothing for the top of a chart.
using ChartLevel = std::optional<std::uint32_t>;

/// The steps before and after a transition.
struct Link {
  Indices from;
  Indices to;
};

/// A chart with its names turned into indices. Names that lead nowhere are left out, so any chart has one.
class ChartGraph {
 public:
  explicit ChartGraph(const Chart& chart);

  std::optional<std::uint32_t> find_step(std::string_view name) const;
  ChartLevel level_of_link(std::uint32_t transition) const;
  bool is_within(std::uint32_t step, std::uint32_t outer) const;

  /// By transition.
  std::vector<Link> links;
  /// By step: the transitions after it and before it, from left to right.
  std::vector<Indices> leaving;
  std::vector<Indices> entering;
  /// By step. It never leads round in a circle.
  std::vector<ChartLevel> level;

 private:
  std::unordered_map<std::string, std::uint32_t> steps_;
};

/// The names under which a controller knows the transitions: their own, or such as `Idle_to_Fill`.
std::vector<std::string> transition_names(const Chart& chart);

/// "Idle to Fill", or its own name.
std::string describe(const Transition& transition);

/// The words of a `from` or `to` list, which spaces or commas separate.
std::vector<std::string> step_list(std::string_view text);

/// `G2{A, B}`, `G2{}`, `G2{*}` or `G2{INIT}`.
struct ForcingOrder {
  enum class Kind : std::uint8_t { Steps, Freeze, Initial };

  std::string grafcet;
  Kind kind = Kind::Steps;
  std::vector<std::string> steps;
};

std::optional<ForcingOrder> parse_forcing_order(std::string_view text);

}  // namespace stile
