#pragma once

#include <string>
#include <vector>

#include "compiler/chart/condition.hpp"
#include "editors/chart/chart_item.hpp"
#include "editors/ladder/rung_live.hpp"
#include "project/chart_graph.hpp"

namespace stile {

struct StepLive {
  /// The controller has no such step.
  bool edited = false;
  bool active = false;
  bool forced = false;
  bool early = false;
  bool late = false;
  /// Empty if it has never run for any time.
  std::string time;
  /// For each action, whether this step is making it run.
  std::vector<bool> running;
};

struct TransitionLive {
  enum class Leaf : std::uint8_t { Unknown, Off, On, Holding };

  bool edited = false;
  bool enabled = false;
  bool holds = false;
  bool forced = false;
  std::vector<Leaf> leaves;
};

/// The online side of one chart, or of one instance of a block that is a chart.
class ChartWatch {
 public:
  ChartWatch(const LiveValues& live, const Names& names, const ChartGraph& graph, const std::string& instance = "");

  bool online() const { return live_.online() && !owner_.empty(); }
  bool stale() const { return live_.stale(); }

  /// Each adds to a request what will be needed: for `active_steps`, and for all that is said of one item.
  void request_situation(SampleRequest& request) const;
  void request(const ChartItem& item, SampleRequest& request) const;
  void request_rung(std::uint32_t rung, SampleRequest& request) const { rungs_.request(program_.rungs[rung], request); }

  /// Without macro-steps.
  Indices active_steps() const;
  StepLive step(std::uint32_t index) const;
  TransitionLive transition(std::uint32_t index) const;
  /// A rung of the chart, without its label.
  RungLive rung(std::uint32_t index) const;
  /// What keeps an active step from being left, such as "Level >= 80.0 (Level = 42.0)". Empty if that is not known.
  std::string waiting_for(std::uint32_t step) const;

  /// The name of the item's flag in the controller, or of an action's target; empty if there is none.
  std::string variable(const ChartItem& item) const;
  /// Writes that clear a transition once. Throws Error unless it is enabled.
  std::vector<Assignment> clearing(std::uint32_t index) const;
  /// Writes that move the chart to a step: it turns on, and what cannot be active beside it turns off. Throws Error.
  std::vector<Assignment> moving_to(std::uint32_t step) const;

 private:
  std::string flag(std::string_view name, std::string_view member) const {
    return fmt::format("{}.{}.{}", owner_, name, member);
  }
  bool is_on(const std::string& name) const;
  const TransitionProbes* running_transition(std::uint32_t index) const;
  std::optional<ProbeRange> actions_of(std::uint32_t step) const;
  ProbeRange range(std::uint32_t first, std::uint32_t count) const;
  /// The step that must be active for what follows this one: itself, or a macro-step's exit.
  std::uint32_t last_of(std::uint32_t step) const;
  /// The transitions by which a step is left, from inside a macro-step too.
  Indices ways_out(std::uint32_t step) const;
  std::string obstacle(std::uint32_t index) const;
  /// The rung whose power a leaf is, if it names a ladder condition.
  std::optional<std::uint32_t> rung_of(const Term& leaf) const;
  std::string with_values(const Term& leaf) const;

  const LiveValues& live_;
  const Names& names_;
  const ChartGraph& graph_;
  const Program& program_;
  LadderWatch rungs_;
  std::string owner_;
  /// The chart's place in the build that the controller runs, if that is known.
  std::optional<std::size_t> running_;
};

}  // namespace stile
