#include "project/chart_graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "common/text.hpp"

namespace stile {

ChartGraph::ChartGraph(const Chart& chart)
    : leaving(chart.steps.size()), entering(chart.steps.size()), level(chart.steps.size()) {
  for (std::uint32_t step = 0; step < chart.steps.size(); ++step)
    steps_.emplace(fold_case(chart.steps[step].name), step);
  for (std::uint32_t step = 0; step < chart.steps.size(); ++step) {
    const ChartLevel outer = chart.steps[step].inside.empty() ? std::nullopt : find_step(chart.steps[step].inside);
    if (outer && *outer != step && chart.steps[*outer].has_inside() && !is_within(*outer, step)) level[step] = outer;
  }
  for (std::uint32_t index = 0; index < chart.transitions.size(); ++index) {
    const auto resolve = [&](const std::vector<std::string>& names, std::vector<Indices>& by_step) {
      Indices found;
      for (const std::string& name : names) {
        const std::optional<std::uint32_t> step = find_step(name);
        if (!step || (!by_step[*step].empty() && by_step[*step].back() == index)) continue;
        found.push_back(*step);
        by_step[*step].push_back(index);
      }
      return found;
    };
    links.push_back({resolve(chart.transitions[index].from, leaving), resolve(chart.transitions[index].to, entering)});
  }
}

std::optional<std::uint32_t> ChartGraph::find_step(std::string_view name) const {
  const auto found = steps_.find(fold_case(name));
  return found == steps_.end() ? std::nullopt : std::optional(found->second);
}

ChartLevel ChartGraph::level_of_link(std::uint32_t transition) const {
  const Link& link = links[transition];
  return !link.from.empty() ? level[link.from[0]] : !link.to.empty() ? level[link.to[0]] : std::nullopt;
}

bool ChartGraph::is_within(std::uint32_t step, std::uint32_t outer) const {
  ChartLevel around = level[step];
  while (around && *around != outer) around = level[*around];
  return around.has_value();
}

std::vector<std::string> transition_names(const Chart& chart) {
  constexpr std::size_t longest = 160;
  std::unordered_set<std::string> taken;
  for (const Step& step : chart.steps) taken.insert(fold_case(step.name));
  for (const Transition& transition : chart.transitions) taken.insert(fold_case(transition.name));
  std::unordered_map<std::string, int> copies;
  std::vector<std::string> names;
  for (const Transition& transition : chart.transitions) {
    std::string& name = names.emplace_back(transition.name);
    if (!name.empty()) continue;
    const auto &from = transition.from, &to = transition.to;
    std::string stem =
        to.empty() ? (from.empty() ? "" : "From_" + from[0]) : (from.empty() ? "To_" : from[0] + "_to_") + to[0];
    if (!is_name(stem) || stem.size() > longest) stem = "Transition";
    for (name = stem; !taken.insert(fold_case(name)).second;) name = fmt::format("{}_{}", stem, ++copies[stem] + 1);
  }
  return names;
}

std::string describe(const Transition& transition) {
  if (!transition.name.empty()) return excerpt(transition.name);
  const std::string from = excerpt(join(transition.from, " ")), to = excerpt(join(transition.to, " "));
  if (to.empty()) return from.empty() ? "with no steps" : "from " + from;
  return from.empty() ? "to " + to : from + " to " + to;
}

std::vector<std::string> step_list(std::string_view text) {
  std::vector<std::string> names;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end = std::min(text.find_first_of(" \t\r\n,", at), text.size());
    if (end > at) names.emplace_back(text.substr(at, end - at));
    at = end + 1;
  }
  return names;
}

std::optional<ForcingOrder> parse_forcing_order(std::string_view text) {
  text = trim(text);
  const std::size_t brace = text.find('{');
  if (brace == std::string_view::npos || !text.ends_with('}') || !is_name(trim(text.substr(0, brace))))
    return std::nullopt;
  ForcingOrder order{std::string(trim(text.substr(0, brace)))};
  const std::string_view inside = trim(text.substr(brace + 1, text.size() - brace - 2));
  if (inside == "*") {
    order.kind = ForcingOrder::Kind::Freeze;
  } else if (inside == "INIT" || inside == "init") {
    order.kind = ForcingOrder::Kind::Initial;
  } else {
    order.steps = step_list(inside);
  }
  return order;
}

}  // namespace stile
