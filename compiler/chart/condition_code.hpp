#pragma once

#include <deque>
#include <unordered_map>

#include "compiler/chart/chart_code.hpp"

namespace stile {

/// Compiles a chart's conditions, and runs the edges and timers in them.
class ConditionCode {
 public:
  explicit ConditionCode(const ChartCode& code) : code_(code) {}

  /// Brings the early sensors up to date, or the others. It comes before any value that holds one of them.
  void sense(bool early);
  /// FALSE for no condition. With `probed`, each leaf takes the unit's next probe.
  Expr value(const Term* condition, bool probed = false);

  /// A condition that has been compiled, in a form to reason about: its edges and timers are spelt out in terms of
  /// their operands. Invalid if that cannot be done.
  Expr model(const Term& term);

 private:
  Expr leaf(const Term& term);
  void time(const ChartPlan::Sensor& sensor, const Expr& flag);
  Expr unknown(Scalar type, std::string meaning);
  Expr model_of_section(const RungSection& section);

  const ChartCode& code_;
  std::unordered_map<const Term*, Expr> leaves_;
  std::unordered_map<const Term*, Expr> on_delays_;
  /// The texts that models point into.
  std::deque<std::string> texts_;
};

/// Whether evaluating it can neither fault nor change anything.
bool is_harmless(const Expr& expr);

}  // namespace stile
