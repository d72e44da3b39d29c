#include "compiler/chart/checks/condition_checks.hpp"

#include <algorithm>
#include <set>

#include "common/text.hpp"
#include "compiler/chart/checks/witness.hpp"

namespace stile {
namespace {

class ConditionChecker {
 public:
  ConditionChecker(const ChartCode& code, ConditionCode& conditions)
      : splits(code.plan.chart.steps.size()),
        code_(code),
        plan_(code.plan),
        conditions_(conditions),
        reporter_(code.checker.reporter),
        after_(splits.size()),
        before_(splits.size()),
        models_(plan_.arcs.size()) {
    for (const std::uint32_t transition : plan_.by_priority) {
      for (const std::uint32_t step : plan_.arcs[transition].from) after_[step].push_back(transition);
      for (const std::uint32_t step : plan_.arcs[transition].to) before_[step].push_back(transition);
    }
  }

  void check() {
    for (std::uint32_t step = 0; step < splits.size(); ++step) {
      check_selection(step);
      check_repetition(step);
    }
    for (std::uint32_t transition = 0; transition < plan_.arcs.size(); ++transition) {
      const Term& condition = *plan_.conditions[transition];
      if (!plan_.arcs[transition].from.empty() || condition.has_edge()) continue;
      reporter_.add(
          {Code::DoubtfulChart,
           fmt::format(
               "a source transition is always enabled, so the chart cannot settle while '{0}' holds; use RISE({0})",
               excerpt(condition.text)),
           plan_.at_transition(transition)});
    }
  }

  std::vector<bool> splits;

 private:
  const Expr& model(std::uint32_t transition) {
    if (!models_[transition]) models_[transition] = conditions_.model(*plan_.conditions[transition]);
    return *models_[transition];
  }

  void check_selection(std::uint32_t step) {
    const Indices& ways = after_[step];
    for (std::size_t later = 1; later < ways.size(); ++later) {
      for (std::size_t earlier = 0; earlier < later; ++earlier) {
        if (!plan_.is_grafcet && ranked_apart(ways[earlier], ways[later])) continue;
        const Witness witness = overlap(ways[earlier], ways[later]);
        splits[step] = splits[step] || (plan_.is_grafcet && witness.verdict != Witness::Verdict::None);
        if (effort_left_ <= 0) return;
        if (witness.verdict != Witness::Verdict::Found) continue;
        if (reported_.insert(ways[later]).second) report_overlap(step, ways[earlier], ways[later], witness.values);
        break;
      }
    }
  }

  bool ranked_apart(std::uint32_t earlier, std::uint32_t later) const {
    return trim(plan_.chart.transitions[earlier].priority) != trim(plan_.chart.transitions[later].priority);
  }

  Witness overlap(std::uint32_t one, std::uint32_t other) {
    if (effort_left_ <= 0) return {};
    std::vector<Expr> given;
    for (const std::uint32_t transition : {one, other}) {
      for (const std::uint32_t step : plan_.arcs[transition].from) given.push_back(code_.active(step));
    }
    return find_witness(all_of({model(one), model(other)}), given, code_.checker.storage, effort_left_);
  }

  void report_overlap(std::uint32_t step, std::uint32_t earlier, std::uint32_t later, const std::string& values) {
    const std::string first = excerpt(plan_.conditions[earlier]->text);
    reporter_.add({Code::OpenSelection,
                   fmt::format("after {}, '{}' and '{}' are both true{}; {}", excerpt(plan_.chart.steps[step].name),
                               first, excerpt(plan_.conditions[later]->text), values.empty() ? "" : " with " + values,
                               plan_.is_grafcet ? "both branches then start" : "'" + first + "' then wins"),
                   plan_.at_transition(later),
                   {plan_.at_transition(earlier)}});
  }

  // TRUE twice is plainly meant, and an edge does not last.
  void check_repetition(std::uint32_t step) {
    std::unordered_map<std::string, std::uint32_t> leading;
    for (const std::uint32_t transition : before_[step])
      leading.emplace(code_key(plan_.conditions[transition]->text), transition);
    for (const std::uint32_t transition : after_[step]) {
      const Term& condition = *plan_.conditions[transition];
      const auto same = leading.find(code_key(condition.text));
      if (same == leading.end() || same->second == transition || same->first == "TRUE" || condition.has_edge() ||
          plan_.arcs[transition].from.size() > 1)
        continue;
      reporter_.add(
          {Code::RepeatedCondition,
           fmt::format("'{}' both leads into {} and leaves it, so the step {}", excerpt(condition.text),
                       excerpt(plan_.chart.steps[step].name), plan_.is_grafcet ? "is skipped" : "lasts only one scan"),
           plan_.at_transition(transition),
           {plan_.at_transition(same->second)}});
    }
  }

  const ChartCode& code_;
  const ChartPlan& plan_;
  ConditionCode& conditions_;
  Reporter& reporter_;
  std::vector<Indices> after_;
  std::vector<Indices> before_;
  std::vector<std::optional<Expr>> models_;
  std::set<std::uint32_t> reported_;
  std::int64_t effort_left_ = 2'000'000;
};

}  // namespace

std::vector<bool> check_conditions(const ChartCode& code, ConditionCode& conditions) {
  ConditionChecker checker(code, conditions);
  checker.check();
  return std::move(checker.splits);
}

}  // namespace stile
