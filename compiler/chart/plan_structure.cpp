// The part of ChartPlan that is about steps, the links between them and the hierarchy above them.

#include <algorithm>
#include <map>
#include <numeric>

#include "common/text.hpp"
#include "compiler/chart/chart_plan.hpp"
#include "runtime/memory/scalar_text.hpp"

namespace stile {
namespace {

const Chart& chart_if_it_fits(const Chart& chart) {
  static const Chart empty;
  return chart.steps.size() <= max_chart_steps && chart.transitions.size() <= max_chart_transitions ? chart : empty;
}

std::size_t depth_of(const ChartGraph& graph, std::uint32_t step) {
  std::size_t depth = 0;
  for (ChartLevel outer = graph.level[step]; outer; outer = graph.level[*outer]) ++depth;
  return depth;
}

std::string hint_for_step(const Chart& chart, std::string_view name) {
  NearestName nearest(name);
  for (const Step& step : chart.steps) nearest.offer(step.name);
  return nearest.hint();
}

}  // namespace

ChartPlan::ChartPlan(const Project& project, std::uint32_t program_index)
    : program(project.programs[program_index]),
      chart(chart_if_it_fits(program.chart)),
      index(program_index),
      is_grafcet(program.language == grafcet_language),
      graph(chart),
      link_names(transition_names(chart)),
      sections(rung_sections(program)) {
  hidden_tags.push_back({std::string(chart_clock_tag), "TIME"});
  if (!within_limits()) return;
  for (std::uint32_t step = 0; step < chart.steps.size(); ++step) check_step(step);
  resolve_arcs();
  find_networks();
  for (const Network& network : networks) check_network(network);
  sort_by_priority();
  read_conditions();
  read_actions(project);
  sort_orders();
  place_sections();
}

bool ChartPlan::within_limits() {
  const Place whole{.program = index};
  if (&chart != &program.chart) {
    report(Code::TooLarge, whole, "a chart holds at most {} steps and {} transitions", max_chart_steps,
           max_chart_transitions);
    return false;
  }
  if (program.kind == Program::Kind::Function)
    report(Code::Misplaced, whole, "a function remembers nothing, so it cannot be a chart; make it a function block");
  if (is_grafcet && (chart.settings.final_scan || chart.settings.actions_first))
    report(Code::OtherStandard, whole, "only an SFC can have a final scan, or run its actions first");
  if (chart.steps.empty()) report(Code::BadChart, whole, "the chart has no steps");
  return true;
}

Indices ChartPlan::inside(std::uint32_t outer) const {
  Indices found;
  for (std::uint32_t step = 0; step < chart.steps.size(); ++step) {
    if (graph.level[step] == outer) found.push_back(step);
  }
  return found;
}

std::optional<std::uint32_t> ChartPlan::network_of_link(std::uint32_t transition) const {
  const Link& link = graph.links[transition];
  if (link.from.empty() && link.to.empty()) return std::nullopt;
  return network_of[link.from.empty() ? link.to[0] : link.from[0]];
}

void ChartPlan::check_step(std::uint32_t at) {
  const Step& step = chart.steps[at];
  const Step* outer = graph.level[at] ? &chart.steps[*graph.level[at]] : nullptr;
  const auto refuse = [&](bool wrong, std::string_view cause) {
    if (wrong) report(Code::BadChart, at_step(at), "{}", cause);
  };
  if (!is_grafcet && (step.has_inside() || !step.grafcet.empty())) {
    report(Code::OtherStandard, at_step(at),
           "SFC has no macro-steps, enclosing steps or forcing; make the chart a GRAFCET");
  }
  if (!step.inside.empty() && !outer)
    report(Code::BadChart, at_step(at), "'{}' is not a macro-step or an enclosing step that this step can be inside",
           excerpt(step.inside));
  if (depth_of(graph, at) == max_chart_depth + 1)
    report(Code::TooLarge, at_step(at), "steps nest at most {} deep", max_chart_depth);
  refuse(step.macro && step.enclosing, "a step is either a macro-step or an enclosing step");
  refuse((step.entry || step.exit) && !(outer && outer->macro),
         "only a step inside a macro-step can be its entry or its exit");
  refuse(step.starred && (step.macro || !(outer && outer->enclosing)),
         "only a plain or enclosing step directly inside an enclosing step can be starred");
  if (!step.macro) return;
  refuse(step.initial || !trim(step.preset).empty() || !step.actions.empty(),
         "a macro-step cannot be initial, be preset or have actions; the steps inside it can");
  const Indices members = inside(at);
  for (const auto& [role, word] : {std::pair{&Step::entry, "entry"}, {&Step::exit, "exit"}}) {
    const auto count = std::count_if(members.begin(), members.end(),
                                     [&, flag = role](std::uint32_t member) { return chart.steps[member].*flag; });
    if (count != 1)
      report(Code::BadChart, at_step(at), "a macro-step needs one {} step inside it, and this has {}", word, count);
  }
}

void ChartPlan::resolve_arcs() {
  std::vector<ChartLevel> entries(chart.steps.size()), exits(chart.steps.size());
  for (std::uint32_t step = 0; step < chart.steps.size(); ++step) {
    const ChartLevel outer = graph.level[step];
    if (outer && chart.steps[*outer].macro && chart.steps[step].entry) entries[*outer] = step;
    if (outer && chart.steps[*outer].macro && chart.steps[step].exit) exits[*outer] = step;
  }
  std::size_t hints = 0;
  for (std::uint32_t at = 0; at < chart.transitions.size(); ++at) {
    const Transition& transition = chart.transitions[at];
    const auto resolve = [&](const std::vector<std::string>& names, Indices steps,
                             const std::vector<ChartLevel>& ends) {
      for (const std::string& name : names) {
        constexpr std::size_t most_hints = 50;
        if (!graph.find_step(name))
          report(Code::BadChart, at_transition(at), "there is no step '{}'{}", excerpt(name),
                 ++hints <= most_hints ? hint_for_step(chart, name) : "");
      }
      for (std::uint32_t& step : steps) {
        if (graph.level[step] != graph.level_of_link(at))
          report(Code::BadChart, at_transition(at),
                 "a link cannot cross the edge of a macro-step or an enclosing step, as it does at {}",
                 excerpt(chart.steps[step].name));
        while (ends[step]) step = *ends[step];
      }
      return steps;
    };
    arcs.push_back(
        {resolve(transition.from, graph.links[at].from, exits), resolve(transition.to, graph.links[at].to, entries)});
    if (transition.from.empty() && transition.to.empty()) {
      report(Code::BadChart, at_transition(at), "the transition is linked to no step");
    } else if (!is_grafcet && (transition.from.empty() || transition.to.empty())) {
      report(Code::OtherStandard, at_transition(at),
             "in SFC a transition needs a step {} it; only GRAFCET has {} transitions",
             transition.to.empty() ? "after" : "before", transition.to.empty() ? "sink" : "source");
    }
  }
}

void ChartPlan::find_networks() {
  Indices leader(chart.steps.size());
  std::iota(leader.begin(), leader.end(), 0);
  Indices outer_first = leader;
  const auto find = [&](std::uint32_t step) {
    while (leader[step] != step) step = leader[step] = leader[leader[step]];
    return step;
  };
  const auto unite = [&](std::uint32_t one, std::uint32_t other) { leader[find(one)] = find(other); };
  for (const Link& link : graph.links) {
    for (const Indices* side : {&link.from, &link.to}) {
      for (const std::uint32_t step : *side) unite(step, link.from.empty() ? link.to[0] : link.from[0]);
    }
  }
  Indices depths;
  for (std::uint32_t step = 0; step < chart.steps.size(); ++step) {
    if (const ChartLevel outer = graph.level[step]; outer && chart.steps[*outer].macro) unite(step, *outer);
    depths.push_back(static_cast<std::uint32_t>(depth_of(graph, step)));
  }
  std::stable_sort(outer_first.begin(), outer_first.end(),
                   [&](std::uint32_t a, std::uint32_t b) { return depths[a] < depths[b]; });

  network_of.resize(chart.steps.size());
  std::map<std::uint32_t, std::uint32_t> by_leader;
  for (const std::uint32_t step : outer_first) {
    const auto [entry, added] = by_leader.try_emplace(find(step), static_cast<std::uint32_t>(networks.size()));
    if (added) networks.push_back({.encloser = graph.level[step]});
    Network& network = networks[network_of[step] = entry->second];
    network.steps.push_back(step);
    const std::string& name = chart.steps[step].grafcet;
    if (!name.empty() && !network.grafcet.empty() && !same_name(name, network.grafcet))
      report(Code::BadChart, at_step(step), "this network is already named {}", excerpt(network.grafcet));
    if (network.grafcet.empty()) network.grafcet = name;
    if (chart.steps[step].macro) macros.insert(macros.begin(), step);
  }
  for (const Link& link : graph.links) {
    if (link.from.empty() && !link.to.empty()) networks[network_of[link.to[0]]].has_source = true;
  }
}

void ChartPlan::check_network(const Network& network) {
  Indices initial;
  std::copy_if(network.steps.begin(), network.steps.end(), std::back_inserter(initial),
               [&](std::uint32_t step) { return chart.steps[step].initial; });
  if (!is_grafcet && initial.size() > 1) {
    report(Code::OtherStandard, at_step(initial[1]),
           "an SFC network has exactly one initial step, and this one already has {}",
           excerpt(chart.steps[initial[0]].name));
  }
  if (!network.encloser) return;
  const Step& outer = chart.steps[*network.encloser];
  if (outer.initial && initial.empty())
    report(Code::BadChart, at_step(network.steps[0]), "{} is initial, so each network inside it needs an initial step",
           excerpt(outer.name));
  if (!outer.initial && !initial.empty())
    report(Code::BadChart, at_step(initial[0]),
           "a step cannot be initial unless its enclosing step {} is; star it instead", excerpt(outer.name));
}

void ChartPlan::sort_by_priority() {
  std::vector<Wide> ranks;
  for (std::uint32_t at = 0; at < chart.transitions.size(); ++at) {
    const std::string_view text = trim(chart.transitions[at].priority);
    const std::optional<Wide> rank = text.empty() ? std::nullopt : parse_integer(text);
    if (!text.empty() && is_grafcet) {
      report(Code::OtherStandard, at_transition(at),
             "GRAFCET has no priorities: every transition that can clear does; make the conditions exclusive");
    } else if (!text.empty() && (!rank || *rank < 0 || *rank > INT32_MAX)) {
      report(Code::BadChart, at_transition(at), "the priority '{}' is not a whole number from 0 to {}", excerpt(text),
             INT32_MAX);
    }
    ranks.push_back(rank.value_or(INT64_MAX));
    by_priority.push_back(at);
  }
  std::stable_sort(by_priority.begin(), by_priority.end(),
                   [&](std::uint32_t a, std::uint32_t b) { return ranks[a] < ranks[b]; });
}

void ChartPlan::read_order(std::uint32_t step, std::uint32_t action) {
  const Place place = at_action(step, action);
  const std::string& text = chart.steps[step].actions[action].force;
  const std::optional<ForcingOrder> given = parse_forcing_order(text);
  if (!given)
    return report(Code::BadForcing, place,
                  "'{}' is not a forcing order such as G2{{A, B}}, G2{{}}, G2{{*}} or G2{{INIT}}", excerpt(text));
  Order order{step, action, given->kind};
  for (std::uint32_t network = 0; network < networks.size(); ++network) {
    if (!same_name(networks[network].grafcet, given->grafcet)) continue;
    order.networks.push_back(network);
    networks[network].forced = true;
    for (const std::uint32_t member : networks[network].steps) {
      if (given->kind == ForcingOrder::Kind::Initial && chart.steps[member].initial) order.situation.push_back(member);
    }
  }
  if (order.networks.empty())
    return report(Code::BadForcing, place,
                  "no network is named '{}'; give that name to one of its steps, as its grafcet",
                  excerpt(given->grafcet));
  for (const std::string& name : given->steps) {
    const std::optional<std::uint32_t> member = graph.find_step(name);
    if (!member || !same_name(networks[network_of[*member]].grafcet, given->grafcet))
      return report(Code::BadForcing, place, "{} has no step '{}'", excerpt(given->grafcet), excerpt(name));
    if (chart.steps[*member].macro)
      return report(Code::BadForcing, place, "{} is a macro-step; name a step inside it", excerpt(name));
    order.situation.push_back(*member);
  }
  orders.push_back(std::move(order));
}

// A network ranks below those that force it or enclose it. Whatever never gets a rank is in a circle or below one.
void ChartPlan::sort_orders() {
  std::vector<Indices> below(networks.size());
  Indices above(networks.size()), ranked, rank(networks.size(), UINT32_MAX);
  const auto rules = [&](std::uint32_t step, std::uint32_t network) {
    below[network_of[step]].push_back(network);
    ++above[network];
  };
  for (const Order& order : orders) {
    for (const std::uint32_t network : order.networks) rules(order.step, network);
  }
  for (std::uint32_t network = 0; network < networks.size(); ++network) {
    if (networks[network].encloser) rules(*networks[network].encloser, network);
    if (above[network] == 0) ranked.push_back(network);
  }
  for (std::uint32_t next = 0; next < ranked.size(); ++next) {
    rank[ranked[next]] = next;
    for (const std::uint32_t network : below[ranked[next]]) {
      if (--above[network] == 0) ranked.push_back(network);
    }
  }
  for (const Order& order : orders) {
    if (rank[network_of[order.step]] != UINT32_MAX) continue;
    report(Code::BadForcing, at_action(order.step, order.index),
           "forcing goes round in a circle: a network may force only those below it");
  }
  std::stable_sort(orders.begin(), orders.end(),
                   [&](const Order& a, const Order& b) { return rank[network_of[a.step]] < rank[network_of[b.step]]; });
}

}  // namespace stile
