#pragma once

#include <map>
#include <string>

#include "compiler/code/code_writer.hpp"
#include "compiler/panel/binder.hpp"

namespace stile {

/// The code that ends every task, so that the panel misses nothing that lasts one scan: alarms and triggers.
class ScanWatch {
 public:
  ScanWatch(ExpressionChecker& checker, Binder& binder, Image& image)
      : checker_(checker), binder_(binder), image_(image), code_(unit_, checker.storage) {}

  /// Each returns the binding of an AlarmState, or `unbound` after a problem. `place` names it in a fault.
  std::int32_t add_alarm(const PanelPart& alarm, const std::string& place);
  std::int32_t add_trigger(std::string_view condition, const std::string& place);
  /// Adds the code to the image, if there is any.
  void finish();

 private:
  struct Conditions {
    Expr raise;
    Expr may_clear;
  };

  Conditions limits_of(const PanelPart& alarm);
  std::int32_t watch(Conditions conditions, Duration delay, Bits group, Symbol symbol, const std::string& place);

  ExpressionChecker& checker_;
  Binder& binder_;
  Image& image_;
  Unit unit_{.name = "Panel (alarms)", .counts = "part"};
  CodeWriter code_;
  bool has_alarms_ = false;
  std::map<std::string, std::int32_t> triggers_;
};

}  // namespace stile
