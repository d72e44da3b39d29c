#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "project/origin.hpp"

// A chart as the user gave it, so that a half-drawn one can be saved. The compiler judges it.

namespace stile {

inline constexpr std::string_view sfc_language = "sfc", grafcet_language = "grafcet";
inline constexpr std::string_view on_activation = "activation", on_deactivation = "deactivation";

/// What a step does: to a `target`, by the ST in `code`, or by a forcing order.
struct StepAction {
  /// Empty means N.
  std::string qualifier;
  std::string time;
  /// A BOOL, the label of some of the chart's rungs, or the name of another action.
  std::string target;
  std::string code;
  /// Lets other steps name this action's code as their target.
  std::string name;
  /// GRAFCET: makes it a stored action. An event such as `RISE(x)`, or one of the two words above.
  std::string on;
  /// GRAFCET: the condition of a continuous action.
  std::string when;
  /// GRAFCET: an order such as `G2{INIT}`.
  std::string force;
  Origin origin;

  bool operator==(const StepAction&) const = default;
};

struct Step {
  std::string name;
  bool initial = false;
  std::vector<StepAction> actions;
  std::string comment;
  /// How long it should be active.
  std::string least;
  std::string most;
  /// While this condition holds, its network is held at this step.
  std::string preset;
  bool macro = false;
  bool enclosing = false;
  /// The macro-step or enclosing step that it is inside.
  std::string inside;
  /// Its part in a macro-step.
  bool entry = false;
  bool exit = false;
  /// It starts when its enclosing step does.
  bool starred = false;
  /// The name by which forcing orders know its network.
  std::string grafcet;
  Origin origin;

  bool has_inside() const { return macro || enclosing; }
  bool operator==(const Step&) const = default;
};

struct Transition {
  std::vector<std::string> from;
  std::vector<std::string> to;
  std::string condition;
  std::string name;
  /// A lower number is tested first.
  std::string priority;
  std::string comment;
  /// Drawn as an arrow with its target's name, even where a line would fit.
  bool jump = false;
  Origin origin;

  bool operator==(const Transition&) const = default;
};

struct ChartSettings {
  /// Conditions.
  std::string reset;
  std::string freeze;
  /// A BOOL that is on while any step is marked early or late.
  std::string alarm;
  /// SFC: an action's code runs once more after the action ends.
  bool final_scan = false;
  /// SFC: each scan runs the actions, and then tests the transitions.
  bool actions_first = false;

  bool operator==(const ChartSettings&) const = default;
};

struct Chart {
  ChartSettings settings;
  std::vector<Step> steps;
  /// Those that leave the same step are in order from left to right.
  std::vector<Transition> transitions;

  bool operator==(const Chart&) const = default;
};

/// Visits each field of a chart that holds ST.
template <typename ChartType, typename Visitor>
void for_each_code(ChartType& chart, Visitor&& visit) {
  for (auto* code : {&chart.settings.reset, &chart.settings.freeze, &chart.settings.alarm}) visit(*code);
  for (auto& step : chart.steps) {
    for (auto* code : {&step.least, &step.most, &step.preset}) visit(*code);
    for (auto& action : step.actions) {
      for (auto* code : {&action.time, &action.target, &action.code, &action.when}) visit(*code);
      if (action.on.find('(') != std::string::npos) visit(action.on);
    }
  }
  for (auto& transition : chart.transitions) visit(transition.condition);
}

}  // namespace stile
