#pragma once

#include <bitset>
#include <deque>
#include <vector>

#include "compiler/chart/chart_plan.hpp"

namespace stile {

/// The situations that a network can be put in without a transition: its start, each preset and each forcing order.
std::vector<Indices> starting_situations(const ChartPlan& plan, std::uint32_t network);

/// Which steps can be active, and which together, whatever the conditions. It works on pairs of steps rather than on
/// situations, so parallel branches do not multiply its cost. It may find too much, but never too little.
class Concurrency {
 public:
  /// `splits` says for each step whether several of the transitions after it may clear at once.
  Concurrency(const ChartPlan& plan, const std::vector<bool>& splits);

  bool reachable(std::uint32_t step) const { return reachable_[step]; }
  /// For one step twice, whether it may be activated while it is active.
  bool together(std::uint32_t one, std::uint32_t other) const;
  bool can_clear(std::uint32_t transition) const { return clears_[transition]; }
  /// The transitions after a step, with macro-steps looked through.
  const Indices& after(std::uint32_t step) const { return after_[step]; }

 private:
  using Steps = std::bitset<max_chart_steps>;

  void arrive(const Indices& steps, Steps beside);
  void follow(std::uint32_t transition, const std::vector<bool>& splits);
  void wake(std::uint32_t step);

  const ChartPlan& plan_;
  std::vector<Indices> after_;
  std::vector<Steps> beside_;
  Steps reachable_;
  std::vector<bool> clears_;
  std::deque<std::uint32_t> waiting_;
  std::vector<bool> is_waiting_;
};

}  // namespace stile
