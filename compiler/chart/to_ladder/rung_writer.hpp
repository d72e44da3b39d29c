#pragma once

#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "compiler/chart/chart_plan.hpp"
#include "compiler/chart/to_ladder/contacts.hpp"

namespace stile {

inline constexpr std::string_view ladder_step_type = "Chart_Step", ladder_action_type = "Chart_Action";

/// Builds the ladder program that stands for a chart: its tags, its rungs, and the chart's own code reworded for them.
class RungWriter {
 public:
  /// Without `compare_blocks`, a comparison stays an expression in a contact.
  RungWriter(const Project& project, const ChartPlan& plan, bool compare_blocks);

  Program program;

  /// The comment goes on the next rung that is added.
  void heading(std::string comment) { heading_ = std::move(comment); }
  void add(const Pieces& pieces);
  /// Rungs that give the power of `source` to each leg. Nothing if there are no legs.
  void fan_out(const std::string& source, Pieces legs);
  /// Copies a run of the chart's own rungs. `gate` passes power when they are to be skipped.
  void copy(const RungSection& section, const std::string& gate, const std::string& result = "");

  /// A name like `wanted` that nothing else has.
  std::string free_name(const std::string& wanted);
  std::string declare(const std::string& wanted, std::string_view type = "BOOL", const std::string& comment = "");
  const std::string& step(std::uint32_t index) const { return steps_[index]; }

  /// ST of the chart as ST of the ladder. Throws Error if it cannot be that.
  std::string code(std::string_view text) const;
  std::string time(std::string_view text) const { return code(time_text(text)); }
  /// Contacts that pass power when the condition holds. It first adds the rungs of any timers that they read.
  std::string contacts(const Term& condition) const { return contacts_.contacts(condition); }

 private:
  std::string sensor_flag(const Term& term);

  const Project& project_;
  const ChartPlan& plan_;
  ContactWriter contacts_;
  std::unordered_set<std::string> taken_;
  std::vector<std::string> steps_;
  /// Named actions and sections.
  std::unordered_set<std::string> flags_;
  std::unordered_set<std::string> links_;
  std::string heading_;
};

}  // namespace stile
