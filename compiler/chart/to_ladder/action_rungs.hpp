#pragma once

#include <unordered_map>

#include "compiler/chart/to_ladder/rung_writer.hpp"

namespace stile {

/// The rungs that stand for a chart's actions. Each output has one coil, behind the OR of its steps.
class ActionRungs {
 public:
  ActionRungs(const ChartPlan& plan, RungWriter& rungs);

  /// The tags of the SD and SL timers.
  Pieces timers() const;
  /// Legs that end whatever S, SD, DS and SL keep running.
  Pieces forgetting() const;
  /// Adds what must see every round of a GRAFCET: events, and the timers of conditional actions.
  void sense(const std::string& on_event);
  void write(bool stored);

 private:
  using Action = ChartPlan::Action;
  using Use = ChartPlan::Use;

  std::string flag(const Use& use, std::string_view member) const;
  std::string share_of(const Action& action, const Use& use, const Pieces& resets);
  void write(const Action& action);

  const ChartPlan& plan_;
  RungWriter& rungs_;
  std::unordered_map<const Action*, std::string> states_;
  std::unordered_map<const Use*, std::string> timers_;
  std::unordered_map<const Use*, std::string> conditions_;
};

}  // namespace stile
