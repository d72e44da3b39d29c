#include "compiler/chart/checks/concurrency.hpp"

#include <map>

namespace stile {

std::vector<Indices> starting_situations(const ChartPlan& plan, std::uint32_t network) {
  std::map<std::string, Indices> by_cause;
  for (const std::uint32_t step : plan.networks[network].steps) {
    if (plan.chart.steps[step].initial) by_cause["initial"].push_back(step);
    if (plan.chart.steps[step].starred) by_cause["starred"].push_back(step);
    if (plan.presets[step]) by_cause["preset " + code_key(plan.presets[step]->text)].push_back(step);
  }
  for (std::size_t order = 0; order < plan.orders.size() && plan.networks[network].forced; ++order) {
    for (const std::uint32_t step : plan.orders[order].situation) {
      if (plan.network_of[step] == network) by_cause["order " + std::to_string(order)].push_back(step);
    }
  }
  std::vector<Indices> situations;
  for (auto& [cause, steps] : by_cause) situations.push_back(std::move(steps));
  return situations;
}

Concurrency::Concurrency(const ChartPlan& plan, const std::vector<bool>& splits)
    : plan_(plan),
      after_(plan.chart.steps.size()),
      beside_(after_.size()),
      clears_(plan.arcs.size()),
      is_waiting_(plan.arcs.size()) {
  for (std::uint32_t transition = 0; transition < plan.arcs.size(); ++transition) {
    for (const std::uint32_t step : plan.arcs[transition].from) after_[step].push_back(transition);
    if (plan.arcs[transition].from.empty()) waiting_.push_back(transition);
  }
  for (std::uint32_t network = 0; network < plan.networks.size(); ++network) {
    for (const Indices& situation : starting_situations(plan, network)) arrive(situation, {});
  }
  for (; !waiting_.empty(); waiting_.pop_front()) {
    is_waiting_[waiting_.front()] = false;
    follow(waiting_.front(), splits);
  }
}

bool Concurrency::together(std::uint32_t one, std::uint32_t other) const {
  const std::uint32_t network = plan_.network_of[one];
  const bool unrelated = network != plan_.network_of[other] || plan_.networks[network].has_source;
  return unrelated ? reachable_[one] && reachable_[other] : beside_[one][other];
}

void Concurrency::wake(std::uint32_t step) {
  for (const std::uint32_t transition : after_[step]) {
    if (!is_waiting_[transition]) waiting_.push_back(transition);
    is_waiting_[transition] = true;
  }
}

void Concurrency::arrive(const Indices& steps, Steps beside) {
  const Steps already = beside;
  for (const std::uint32_t step : steps) beside.set(step);
  for (const std::uint32_t step : steps) {
    Steps news = beside & ~beside_[step];
    if (!already[step]) news.reset(step);
    if (reachable_[step] && news.none()) continue;
    reachable_.set(step);
    beside_[step] |= news;
    wake(step);
    for (std::uint32_t other = 0; other < after_.size(); ++other) {
      if (!news[other]) continue;
      beside_[other].set(step);
      wake(other);
    }
  }
}

void Concurrency::follow(std::uint32_t transition, const std::vector<bool>& splits) {
  const Link& arc = plan_.arcs[transition];
  Steps beside = arc.from.empty() ? Steps() : beside_[arc.from[0]];
  for (const std::uint32_t step : arc.from) {
    if (!reachable_[step]) return;
    for (const std::uint32_t other : arc.from) {
      if (other != step && !together(step, other)) return;
    }
    beside &= beside_[step];
  }
  clears_[transition] = true;
  for (const std::uint32_t step : arc.from) {
    for (const std::uint32_t rival : splits[step] ? after_[step] : Indices()) {
      for (const std::uint32_t other : rival != transition && clears_[rival] ? plan_.arcs[rival].to : Indices())
        beside.set(other);
    }
  }
  arrive(arc.to, beside);
}

}  // namespace stile
