#include "compiler/chart/to_ladder/action_rungs.hpp"

#include <algorithm>

#include "common/text.hpp"

namespace stile {

ActionRungs::ActionRungs(const ChartPlan& plan, RungWriter& rungs) : plan_(plan), rungs_(rungs) {
  for (const Action& action : plan.actions) {
    const std::string stem = is_name(action.target) ? std::string(action.target) : rungs.step(action.uses[0].step);
    if (!action.tag.empty())
      states_[&action] = is_name(action.tag) ? action.tag : rungs.declare(stem + "_Action", ladder_action_type);
    for (const Use& use : action.uses) {
      if (!use.timer.empty()) timers_[&use] = rungs.declare(stem + "_Timer", ladder_step_type);
    }
  }
}

Pieces ActionRungs::timers() const {
  Pieces tags;
  for (const Action& action : plan_.actions) {
    for (const Use& use : action.uses) {
      if (!use.timer.empty()) tags.push_back(timers_.at(&use));
    }
  }
  return tags;
}

Pieces ActionRungs::forgetting() const {
  Pieces legs;
  for (const Action& action : plan_.actions) {
    if (action.latches()) legs.push_back("RESET(" + states_.at(&action) + ".Stored)");
  }
  for (const std::string& timer : timers()) legs.push_back("RESET(" + timer + ".X)");
  return legs;
}

std::string ActionRungs::flag(const Use& use, std::string_view member) const {
  return fmt::format("NO({}.{})", rungs_.step(use.step), member);
}

void ActionRungs::sense(const std::string& on_event) {
  for (const Action& action : plan_.actions) {
    for (const Use& use : action.uses) {
      if (!use.condition) continue;
      std::string& condition = conditions_[&use] = in_series({flag(use, "X"), rungs_.contacts(*use.condition)});
      if (use.qualifier != Qualifier::Event) continue;
      const std::string event = rungs_.declare(rungs_.step(use.step) + "_Event");
      rungs_.add({std::exchange(condition, "NO(" + event + ")"), "OUT(" + event + ")", on_event});
    }
  }
}

std::string ActionRungs::share_of(const Action& action, const Use& use, const Pieces& resets) {
  const std::string active = flag(use, "X"), time = rungs_.time(plan_.written(use).time);
  const std::string& clock = use.timer.empty() ? rungs_.step(use.step) : timers_[&use];
  const std::string within = fmt::format("NO({0}.X) LT({0}.T, {1})", clock, time),
                    over = fmt::format("NO({0}.X) GE({0}.T, {1})", clock, time);
  const auto latch = [&](const std::string& setting) {
    rungs_.add({setting, "SET(" + states_[&action] + ".Stored)"});
    return std::string();
  };
  if (!use.timer.empty()) {
    const bool limits = use.qualifier == Qualifier::SL;
    rungs_.add({active, in_parallel({"NC(" + clock + ".X)", limits ? flag(use, "Entered") : ""}),
                fmt::format("SET({0}.X) MOV(T#0s, {0}.T)", clock)});
    Pieces ends = resets;
    if (limits) ends.push_back(fmt::format("{} NC({}.X)", over, rungs_.step(use.step)));
    if (!ends.empty()) rungs_.add({in_parallel(ends), "RESET(" + clock + ".X)"});
  }
  switch (use.qualifier) {
  case Qualifier::R: return "";
  case Qualifier::S: return latch(active);
  case Qualifier::DS:
  case Qualifier::SD: return latch(over);
  case Qualifier::L:
  case Qualifier::SL: return in_series({within});
  case Qualifier::D: return in_series({over});
  case Qualifier::P:
  case Qualifier::P1:
  case Qualifier::Activation: return in_series({active, flag(use, "Entered")});
  case Qualifier::P0:
  case Qualifier::Deactivation: return flag(use, "Left");
  default: return use.condition ? conditions_[&use] : active;
  }
}

void ActionRungs::write(const Action& action) {
  Pieces resets, shares, on;
  for (const Use& use : action.uses) {
    if (use.qualifier != Qualifier::R) continue;
    resets.push_back(flag(use, "X"));
    on.push_back("NC(" + rungs_.step(use.step) + ".X)");
  }
  for (const Use& use : action.uses) shares.push_back(share_of(action, use, resets));
  const std::string& state = states_[&action];
  if (action.latches()) shares.push_back("NO(" + state + ".Stored)");
  if (action.latches() && !resets.empty()) rungs_.add({in_parallel(resets), "RESET(" + state + ".Stored)"});
  const std::string any = in_parallel(shares);
  on.insert(on.begin(), any.empty() ? "NO(FALSE)" : any);
  if (action.is_bit()) return rungs_.add({in_series(on), "OUT(" + rungs_.code(action.target) + ")"});

  const bool final_scan = plan_.chart.settings.final_scan;
  if (final_scan) rungs_.add({fmt::format("NO({0}.Q) OUT({0}.Was)", state)});
  if (!state.empty()) {
    rungs_.add({in_series(on), "OUT(" + state + ".Q)"});
    on = {in_parallel({"NO(" + state + ".Q)", final_scan ? "NO(" + state + ".Was)" : ""})};
  }
  if (!action.section) return rungs_.add({in_series(on), "ST(" + rungs_.code(action.code) + ")"});
  rungs_.copy(*action.section, in_series({"NC(" + state + ".Q)", final_scan ? "NC(" + state + ".Was)" : ""}));
}

void ActionRungs::write(bool stored) {
  for (const Action& action : plan_.actions) {
    if (action.is_stored() == stored) write(action);
  }
}

}  // namespace stile
