#include "compiler/chart/checks/structure_checks.hpp"

#include <algorithm>
#include <set>

#include "common/text.hpp"
#include "compiler/chart/checks/concurrency.hpp"

namespace stile {
namespace {

class StructureChecker {
 public:
  StructureChecker(const ChartPlan& plan, const std::vector<bool>& splits, Reporter& reporter)
      : plan_(plan), reporter_(reporter), concurrency_(plan, splits), stuck_(plan.networks.size()) {}

  void check() {
    for (std::uint32_t transition = 0; transition < plan_.arcs.size(); ++transition) check_join(transition);
    for (std::uint32_t network = 0; network < plan_.networks.size(); ++network) {
      check_reach(network);
      check_safety(network);
    }
    for (const ChartPlan::Action& action : plan_.actions) check_timed(action);
  }

 private:
  std::string name(std::uint32_t step) const { return excerpt(plan_.chart.steps[step].name); }

  void check_join(std::uint32_t transition) {
    const Indices& from = plan_.arcs[transition].from;
    const auto reachable = [this](std::uint32_t step) { return concurrency_.reachable(step); };
    if (concurrency_.can_clear(transition) || !std::all_of(from.begin(), from.end(), reachable)) return;
    for (const std::uint32_t one : from) {
      for (const std::uint32_t other : from) {
        if (one == other || concurrency_.together(one, other)) continue;
        stuck_[plan_.network_of[one]] = true;
        return reporter_.add(
            {plan_.is_grafcet ? Code::DoubtfulChart : Code::StuckJoin,
             fmt::format("this join can never complete: {} and {} are never active together", name(one), name(other)),
             plan_.at_transition(transition),
             {plan_.at_step(one), plan_.at_step(other)}});
      }
    }
  }

  void check_reach(std::uint32_t index) {
    const ChartPlan::Network& network = plan_.networks[index];
    const std::vector<Step>& steps = plan_.chart.steps;
    if (!network.has_source && starting_situations(plan_, index).empty()) {
      const bool only = plan_.networks.size() == 1;
      return reporter_.add({only ? Code::BadChart : Code::UnreachableStep,
                            only ? "the chart has no initial step"
                                 : fmt::format("{} is unreachable: its network has no {} step", name(network.steps[0]),
                                               network.encloser ? "starred" : "initial"),
                            plan_.at_step(network.steps[0])});
    }
    const bool ended_from_outside = network.encloser || network.forced || plan_.reset ||
                                    (plan_.is_grafcet && network.steps.size() == 1) ||
                                    std::any_of(network.steps.begin(), network.steps.end(),
                                                [&](std::uint32_t step) { return plan_.presets[step]; });
    for (const std::uint32_t step : network.steps) {
      if (steps[step].macro) continue;
      if (!concurrency_.reachable(step) && !stuck_[index]) {
        reporter_.add({Code::UnreachableStep,
                       name(step) + " is unreachable: no path leads to it from where the chart starts",
                       plan_.at_step(step)});
      } else if (concurrency_.after(step).empty() && !ended_from_outside) {
        reporter_.add({Code::DeadEnd, name(step) + " is a dead end: no transition leaves it", plan_.at_step(step)});
      }
    }
  }

  // The pairs raise the suspicion, and a bounded walk through the situations confirms it or clears it.
  void check_safety(std::uint32_t index) {
    const ChartPlan::Network& network = plan_.networks[index];
    const auto suspect = std::find_if(network.steps.begin(), network.steps.end(),
                                      [this](std::uint32_t step) { return concurrency_.together(step, step); });
    const auto initial = std::count_if(network.steps.begin(), network.steps.end(),
                                       [this](std::uint32_t step) { return plan_.chart.steps[step].initial; });
    // Sources and several initial steps are how GRAFCET puts many tokens on one path on purpose.
    if (suspect == network.steps.end() || network.has_source || initial > 1) return;
    std::vector<Indices> waiting = starting_situations(plan_, index);
    for (Indices& situation : waiting) std::sort(situation.begin(), situation.end());
    std::set<Indices> seen(waiting.begin(), waiting.end());
    while (!waiting.empty() && effort_left_ > 0) {
      const Indices situation = std::move(waiting.back());
      waiting.pop_back();
      for (const std::uint32_t transition : enabled_in(situation)) {
        std::optional<Indices> next = after_clearing(situation, transition);
        if (!next) return;
        if (seen.insert(*next).second) waiting.push_back(std::move(*next));
      }
    }
    if (waiting.empty()) return;
    reporter_.add({Code::DoubtfulChart,
                   fmt::format("the structure may be unsafe: {} might be activated while it is active, and the chart "
                               "has too many situations to tell",
                               name(*suspect)),
                   plan_.at_step(*suspect)});
  }

  Indices enabled_in(const Indices& situation) {
    const auto active = [&](std::uint32_t step) {
      return std::binary_search(situation.begin(), situation.end(), step);
    };
    Indices enabled;
    for (const std::uint32_t step : situation) {
      for (const std::uint32_t transition : concurrency_.after(step)) {
        const Indices& from = plan_.arcs[transition].from;
        --effort_left_;
        if (from[0] == step && std::all_of(from.begin(), from.end(), active)) enabled.push_back(transition);
      }
    }
    return enabled;
  }

  /// Reports, and gives nothing, if a step is activated twice.
  std::optional<Indices> after_clearing(Indices situation, std::uint32_t transition) {
    const Link& arc = plan_.arcs[transition];
    effort_left_ -= static_cast<std::int64_t>(situation.size());
    for (const std::uint32_t step : arc.from) std::erase(situation, step);
    for (const std::uint32_t step : arc.to) {
      const auto place = std::lower_bound(situation.begin(), situation.end(), step);
      if (place == situation.end() || *place != step) {
        situation.insert(place, step);
        continue;
      }
      reporter_.add({plan_.is_grafcet ? Code::DoubtfulChart : Code::UnsafeChart,
                     fmt::format("the structure is unsafe: this can activate {} while it is still active, because "
                                 "parallel branches are left or merged without their join",
                                 name(step)),
                     plan_.at_transition(transition),
                     {plan_.at_step(step)}});
      return std::nullopt;
    }
    return situation;
  }

  void check_timed(const ChartPlan::Action& action) {
    std::vector<const ChartPlan::Use*> timed;
    for (const ChartPlan::Use& use : action.uses) {
      if (!is_timed(use.qualifier)) continue;
      for (const ChartPlan::Use* earlier : timed) {
        if (earlier->step != use.step && !concurrency_.together(earlier->step, use.step)) continue;
        return reporter_.add({Code::BadAction,
                              fmt::format("{} is timed here and at step {}, and both can be active together; an action "
                                          "has only one time at once",
                                          excerpt(action.is_bit() ? action.target : action.tag), name(earlier->step)),
                              plan_.at_action(use.step, use.index),
                              {plan_.at_action(earlier->step, earlier->index)}});
      }
      timed.push_back(&use);
    }
  }

  const ChartPlan& plan_;
  Reporter& reporter_;
  Concurrency concurrency_;
  /// By network.
  std::vector<bool> stuck_;
  std::int64_t effort_left_ = 500'000;
};

}  // namespace

void check_structure(const ChartPlan& plan, const std::vector<bool>& splits, Reporter& reporter) {
  StructureChecker(plan, splits, reporter).check();
}

}  // namespace stile
