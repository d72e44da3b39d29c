#include "editors/chart/chart_edits.hpp"

#include <algorithm>
#include <map>

#include "common/text.hpp"

#include "project/references.hpp"

namespace stile {
namespace {

using Words = std::vector<std::string>;

Words::const_iterator find_in(const Words& names, const std::string& name) {
  return std::find_if(names.begin(), names.end(), [&](const std::string& each) { return same_name(each, name); });
}

bool holds(const Words& names, const std::string& name) { return find_in(names, name) != names.end(); }

void replace(Words& names, const std::string& name, const Words& others) {
  auto at = find_in(names, name);
  if (at == names.end()) return;
  at = names.erase(at);
  for (const std::string& other : others) {
    if (!holds(names, other)) at = names.insert(at, other) + 1;
  }
}

bool contains(const ChartItems& items, const ChartItem& item) {
  return std::find(items.begin(), items.end(), item) != items.end();
}

/// What marks where a network starts goes with whichever step comes first.
void pass_on_start(Step& from, Step& to) {
  for (bool Step::*flag : {&Step::initial, &Step::entry, &Step::starred})
    to.*flag = std::exchange(from.*flag, false) || to.*flag;
  if (to.grafcet.empty()) to.grafcet = std::exchange(from.grafcet, "");
}

/// The transitions met by always taking the first way on, starting with this one.
Indices walk(const ChartGraph& graph, std::uint32_t transition) {
  Indices path{transition};
  while (path.size() <= graph.links.size() && !graph.links[path.back()].to.empty()) {
    const Indices& next = graph.leaving[graph.links[path.back()].to[0]];
    if (next.empty() || graph.links[next[0]].from == graph.links[transition].from) break;
    path.push_back(next[0]);
  }
  return path;
}

/// Where two walks first come together, as a transition of the first. `key` says what counts as the same place.
template <typename Key>
std::optional<std::uint32_t> meeting(const Indices& one, const Indices& other, Key key) {
  std::map<decltype(key(0)), std::size_t> distances;
  for (std::size_t at = 0; at < other.size(); ++at) distances.try_emplace(key(other[at]), at);
  std::optional<std::uint32_t> nearest;
  for (std::size_t at = 0, least = SIZE_MAX; at < one.size() && at < least; ++at) {
    const auto found = distances.find(key(one[at]));
    if (found == distances.end() || at + found->second >= least) continue;
    least = at + found->second;
    nearest = one[at];
  }
  return nearest;
}

/// The transition that closes the parallel branches which this one opens.
std::optional<std::uint32_t> join_of(const ChartGraph& graph, std::uint32_t fork) {
  const auto branch = [&](std::uint32_t head) {
    return graph.leaving[head].empty() ? Indices() : walk(graph, graph.leaving[head][0]);
  };
  return meeting(branch(graph.links[fork].to.front()), branch(graph.links[fork].to.back()),
                 [](std::uint32_t link) { return link; });
}

/// The first and the last of a run of items.
std::pair<ChartItem, ChartItem> ends_of(const ChartItems& items, const ChartGraph& graph) {
  const auto end = [&](bool last) {
    const auto found = std::find_if(items.begin(), items.end(), [&](const ChartItem& item) {
      const Indices& next = item.is_transition() ? (last ? graph.links[item.index].to : graph.links[item.index].from)
                                                 : (last ? graph.leaving : graph.entering)[item.index];
      return std::none_of(next.begin(), next.end(), [&](std::uint32_t other) {
        return contains(items, item.is_transition() ? ChartItem::step(other) : ChartItem::transition(other));
      });
    });
    if (found == items.end()) fail("Select a run of steps that has a first and a last, rather than a whole loop.");
    return *found;
  };
  return {end(false), end(true)};
}

}  // namespace

ChartDraft::ChartDraft(const Names& names, const ChartGraph& graph, std::string inside)
    : chart(names.project().programs[*names.program()].chart),
      project_(names.project()),
      inside_(std::move(inside)),
      grafcet_(project_.programs[*names.program()].language == grafcet_language),
      graph_(graph),
      names_(names) {}

bool ChartDraft::take(const std::string& name) {
  const bool is_free = !names_.find_own(name) && !holds(given_, name);
  if (is_free) given_.push_back(name);
  return is_free;
}

// Numbers go on from the highest, so that a new step never takes over what still names a deleted one.
std::string ChartDraft::fresh_name(std::string_view stem) {
  while (stem.size() > 1 && is_digit(stem.back())) stem.remove_suffix(1);
  unsigned long number = 0;
  const auto note = [&](std::string_view name) {
    const std::string_view digits = name.substr(std::min(stem.size(), name.size()));
    if (same_name(name.substr(0, stem.size()), stem) && !digits.empty() && digits.size() < 7 &&
        std::all_of(digits.begin(), digits.end(), is_digit))
      number = std::max(number, std::stoul(std::string(digits)));
  };
  for (const Step& step : chart.steps) note(step.name);
  std::for_each(given_.begin(), given_.end(), note);
  std::string name;
  do name = std::string(stem) + std::to_string(++number);
  while (names_.find_tag(name) || !take(name));
  return name;
}

ChartItems ChartDraft::add(Chart piece, std::size_t step_at, std::size_t link_at) {
  const ChartGraph inner(piece);
  ChartItems added;
  const auto note = [&](const ChartItem& item) {
    if (!contains(added, item)) added.push_back(item);
  };
  for (std::uint32_t step = 0; step < piece.steps.size(); ++step) {
    if (inner.level[step]) continue;
    for (const std::uint32_t before : inner.entering[step]) {
      if (inner.links[before].from.empty()) note(ChartItem::transition(link_at + before));
    }
    note(ChartItem::step(step_at + step));
    for (const std::uint32_t after : inner.leaving[step]) note(ChartItem::transition(link_at + after));
  }
  for (std::uint32_t link = 0; link < piece.transitions.size(); ++link) {
    if (!inner.level_of_link(link)) note(ChartItem::transition(link_at + link));
  }
  chart.steps.insert(chart.steps.begin() + static_cast<std::ptrdiff_t>(step_at), piece.steps.begin(),
                     piece.steps.end());
  chart.transitions.insert(chart.transitions.begin() + static_cast<std::ptrdiff_t>(link_at), piece.transitions.begin(),
                           piece.transitions.end());
  return added;
}

ChartItems ChartDraft::add_network() {
  Step step = fresh_step();
  const std::optional<std::uint32_t> outer = inside_.empty() ? std::nullopt : graph_.find_step(inside_);
  if (outer && chart.steps[*outer].macro) return add({.steps = {step}}, chart.steps.size(), 0);
  step.starred = outer.has_value();
  step.initial = !outer || chart.steps[*outer].initial;
  return add({.steps = {step}, .transitions = {{{step.name}, {step.name}}}}, chart.steps.size(),
             chart.transitions.size());
}

/// The piece's open ends are its transitions with no step on one side, or else its steps with no transition there.
ChartItems ChartDraft::splice(Chart piece, const ChartItem& at, bool after) {
  const ChartGraph inner(piece);
  const bool link_first = at.is_transition() != after;
  Words ends;
  for (std::uint32_t step = 0; step < piece.steps.size(); ++step) {
    if (!inner.level[step] && (link_first ? inner.leaving : inner.entering)[step].empty())
      ends.push_back(piece.steps[step].name);
  }
  const auto near = link_first ? &Transition::from : &Transition::to;
  std::size_t step_at = at.index + (after ? 1 : 0), link_at = step_at;
  Words joined;
  if (at.is_transition()) {
    const Indices& before = graph_.links[at.index].from;
    step_at = before.empty() ? chart.steps.size() : before.back() + 1;
    joined = std::exchange(chart.transitions[at.index].*near, ends);
  } else {
    const Indices& moved = (after ? graph_.leaving : graph_.entering)[at.index];
    link_at = !graph_.leaving[at.index].empty() ? graph_.leaving[at.index][0] : chart.transitions.size();
    Step& old = chart.steps[at.index];
    Step& other = piece.steps[*inner.find_step(ends[0])];
    for (const std::uint32_t link : moved) replace(chart.transitions[link].*near, old.name, ends);
    after ? void(other.exit = std::exchange(old.exit, false)) : pass_on_start(old, other);
    joined = {old.name};
  }
  for (Transition& transition : piece.transitions) {
    if ((transition.*near).empty()) transition.*near = joined;
  }
  if (at.is_transition() && !after) std::swap(piece.transitions[0].priority, chart.transitions[at.index].priority);
  if (at.is_transition() && after) std::swap(piece.transitions.back().jump, chart.transitions[at.index].jump);
  return add(std::move(piece), step_at, link_at);
}

ChartItems ChartDraft::insert(const ChartItem& at, bool after) {
  const Step step = fresh_step();
  return splice(
      {.steps = {step},
       .transitions = {at.is_transition() != after ? Transition{{}, {step.name}} : Transition{{step.name}, {}}}},
      at, after);
}

ChartItems ChartDraft::add_selection(const ChartItems& around) {
  const auto [first, last] = around.size() > 1 ? ends_of(around, graph_) : std::pair{around[0], around[0]};
  if (around.size() == 1 && first.is_transition()) {
    const Transition& beside = chart.transitions[first.index];
    return add({.transitions = {{beside.from, beside.to}}}, 0, first.index + 1);
  }
  Words from, to;
  std::size_t link_at = 0;
  if (around.size() > 1) {
    const Indices &before = first.is_transition() ? Indices{first.index} : graph_.entering[first.index],
                  &after = last.is_transition() ? Indices{last.index} : graph_.leaving[last.index];
    if (before.empty() || after.empty())
      fail("A branch needs a transition before the selected steps and one after them.");
    from = chart.transitions[before[0]].from;
    to = chart.transitions[after[0]].to;
    link_at = before[0] + 1;
  } else {
    const Indices& ways = graph_.leaving[first.index];
    if (ways.empty()) return insert(first, true);
    // It rejoins where the other branches do; or else it stands beside the next step, or the next parallel branches.
    const Indices path = walk(graph_, ways[0]), &next = graph_.links[ways[0]].to;
    std::optional<std::uint32_t> rejoining;
    if (ways.size() > 1) {
      rejoining =
          meeting(path, walk(graph_, ways.back()), [this](std::uint32_t link) { return graph_.links[link].to; });
    } else if (next.size() > 1) {
      rejoining = join_of(graph_, ways[0]);
    } else if (path.size() > 1 && next.size() == 1 && graph_.links[path[1]].from == next &&
               graph_.entering[next[0]].size() == 1 && !chart.steps[next[0]].initial) {
      rejoining = path[1];
    }
    from = chart.transitions[ways.back()].from;
    to = chart.transitions[rejoining.value_or(ways.back())].to;
    link_at = ways.back() + 1;
  }
  const Step step = fresh_step();
  const std::size_t step_at =
      to.empty() ? chart.steps.size()
                 : std::max<std::size_t>(graph_.find_step(to[0]).value_or(0), first.is_step() ? first.index + 1 : 0);
  return add({.steps = {step}, .transitions = {{from, {step.name}}, {{step.name}, to}}}, step_at, link_at);
}

ChartItems ChartDraft::add_parallel(const ChartItems& around) {
  ChartItems steps;
  std::copy_if(around.begin(), around.end(), std::back_inserter(steps),
               [](const ChartItem& item) { return item.is_step(); });
  const Step added = fresh_step();
  if (steps.empty()) {
    const std::uint32_t fork = around.back().index;
    const Indices& heads = graph_.links[fork].to;
    if (heads.size() < 2) {
      const Step next = fresh_step();
      return splice({.steps = {added, next}, .transitions = {{{added.name, next.name}, {}}}}, around.back(), true);
    }
    const std::optional<std::uint32_t> join = join_of(graph_, fork);
    // Several transitions may open the same branches, and several may close them.
    for (std::uint32_t link = 0; link < graph_.links.size(); ++link) {
      if (graph_.links[link].to == heads) chart.transitions[link].to.push_back(added.name);
      if (join && graph_.links[link].from == graph_.links[*join].from)
        chart.transitions[link].from.push_back(added.name);
    }
    return add({.steps = {added}}, heads.back() + 1, 0);
  }
  auto [first, last] = around.size() > 1 ? ends_of(around, graph_) : std::pair{around[0], around[0]};
  if (first.is_transition() || last.is_transition())
    fail("A parallel branch runs beside steps, so the selection must start and end with a step.");
  const Step &head = chart.steps[first.index], &tail = chart.steps[last.index];
  if (graph_.entering[first.index].empty() || graph_.leaving[last.index].empty() || head.initial || head.entry ||
      head.starred || tail.exit)
    fail("A parallel branch starts and ends at transitions, so it cannot stand beside a first or a last step.");
  for (const std::uint32_t link : graph_.entering[first.index])
    replace(chart.transitions[link].to, head.name, {head.name, added.name});
  for (const std::uint32_t link : graph_.leaving[last.index])
    replace(chart.transitions[link].from, tail.name, {tail.name, added.name});
  return add({.steps = {added}}, last.index + 1, 0);
}

ChartItems ChartDraft::link(Words from, Words to) {
  const std::optional<std::uint32_t> step = from.empty() ? std::nullopt : graph_.find_step(from[0]);
  const std::size_t at =
      step && !graph_.leaving[*step].empty() ? graph_.leaving[*step].back() + 1 : chart.transitions.size();
  return add({.transitions = {{std::move(from), std::move(to)}}}, 0, at);
}

void ChartDraft::expand(std::uint32_t step, bool as_macro) {
  Step& outer = chart.steps[step];
  if (!grafcet_) fail("SFC has no macro-steps or enclosing steps. The chart's standard is in its properties.");
  if (outer.has_inside()) fail("{} already has an inside.", excerpt(outer.name));
  if (as_macro && outer.starred) fail("A starred step cannot be a macro-step.");
  (as_macro ? outer.macro : outer.enclosing) = true;
  Step first{
      .name = fresh_name("S"), .initial = outer.initial, .inside = outer.name, .entry = as_macro, .starred = !as_macro};
  const Step next{.name = fresh_name("S"), .inside = outer.name, .exit = as_macro};
  if (as_macro) {
    outer.initial = false;
    first.actions = std::exchange(outer.actions, {});
    first.preset = std::exchange(outer.preset, "");
  }
  add({.steps = {first, next}, .transitions = {{{first.name}, {next.name}}}}, step + 1, chart.transitions.size());
}

void ChartDraft::remove_step(const std::string& name, std::vector<bool>& doomed, std::vector<bool>& gone) {
  std::vector<Transition>& links = chart.transitions;
  Indices before, after;
  for (std::uint32_t link = 0; link < links.size(); ++link) {
    if (!gone[link] && holds(links[link].to, name)) before.push_back(link);
    if (!gone[link] && holds(links[link].from, name)) after.push_back(link);
  }
  const auto is_own = [&](const Indices& side, Words Transition::*end, Words Transition::*other) {
    return side.size() == 1 && (links[side[0]].*end).size() == 1 && !holds(links[side[0]].*other, name);
  };
  const bool own_after = is_own(after, &Transition::from, &Transition::to),
             own_before = is_own(before, &Transition::to, &Transition::from);
  const bool forward = own_after && (doomed[after[0]] || !own_before || !doomed[before[0]]);
  Step& step = chart.steps[*graph_.find_step(name)];
  const auto neighbour = [&](const Words& names) { return names.empty() ? std::nullopt : graph_.find_step(names[0]); };
  if (const auto next = own_after ? neighbour(links[after[0]].to) : std::nullopt)
    pass_on_start(step, chart.steps[*next]);
  if (const auto previous = own_before && step.exit ? neighbour(links[before[0]].from) : std::nullopt)
    chart.steps[*previous].exit = true;
  if (forward || own_before) gone[forward ? after[0] : before[0]] = true;
  for (const std::uint32_t link : before) {
    if (!gone[link]) replace(links[link].to, name, forward ? links[after[0]].to : Words());
    doomed[link] = doomed[link] || (links[link].to.empty() && !forward);
  }
  for (const std::uint32_t link : after) {
    if (!gone[link]) replace(links[link].from, name, !forward && own_before ? links[before[0]].from : Words());
    doomed[link] = doomed[link] || (links[link].from.empty() && (forward || !own_before));
  }
}

void ChartDraft::erase(const ChartItems& items) {
  std::vector<bool> doomed(chart.transitions.size()), gone = doomed, dropped(chart.steps.size());
  for (const ChartItem& item : items) (item.is_transition() ? doomed : dropped)[item.index] = true;
  for (const ChartItem& item : items) {
    if (item.is_step() && graph_.find_step(chart.steps[item.index].name) == item.index)
      remove_step(chart.steps[item.index].name, doomed, gone);
  }
  const auto inside_dropped = [&](ChartLevel level) {
    while (level && !dropped[*level]) level = graph_.level[*level];
    return level.has_value();
  };
  const Chart before = std::exchange(chart, {chart.settings});
  for (std::uint32_t step = 0; step < before.steps.size(); ++step) {
    if (!inside_dropped(step)) chart.steps.push_back(before.steps[step]);
  }
  for (std::uint32_t link = 0; link < before.transitions.size(); ++link) {
    if (!doomed[link] && !gone[link] && !inside_dropped(graph_.level_of_link(link)))
      chart.transitions.push_back(before.transitions[link]);
  }
}

Chart ChartDraft::extract(const ChartItems& items) const {
  std::vector<bool> chosen(chart.steps.size());
  for (const ChartItem& item : items) {
    if (item.is_step()) chosen[item.index] = true;
  }
  const auto within = [&](ChartLevel level) {
    while (level && !chosen[*level]) level = graph_.level[*level];
    return level.has_value();
  };
  Chart piece;
  for (std::uint32_t index = 0; index < chart.steps.size(); ++index) {
    if (!within(index)) continue;
    Step& step = piece.steps.emplace_back(chart.steps[index]);
    if (chosen[index]) step.inside.clear();
  }
  for (std::uint32_t index = 0; index < chart.transitions.size(); ++index) {
    if (!within(graph_.level_of_link(index)) && !contains(items, ChartItem::transition(index))) continue;
    Transition& link = piece.transitions.emplace_back(chart.transitions[index]);
    for (Words* side : {&link.from, &link.to})
      std::erase_if(*side, [&](const std::string& name) { return !within(graph_.find_step(name)); });
  }
  return piece;
}

ChartItems ChartDraft::paste(Chart piece, const std::optional<ChartItem>& at) {
  piece.settings = {};
  std::vector<bool> clashes;
  for (const Step& step : piece.steps) clashes.push_back(!take(step.name));
  for (std::size_t index = 0; index < piece.steps.size(); ++index) {
    if (const std::string name = piece.steps[index].name; clashes[index])
      rename_step(piece, name, fresh_name(name.empty() ? "S" : name), project_.tags);
  }
  for (Transition& link : piece.transitions) {
    if (!link.name.empty() && !take(link.name)) link.name = fresh_name(link.name);
  }
  for (Step& step : piece.steps) {
    for (StepAction& action : step.actions) {
      // The copy of a named action is one more use of it.
      if (action.name.empty() || take(action.name)) continue;
      action.code.clear();
      action.target = std::exchange(action.name, "");
    }
  }
  const ChartGraph inner(piece);
  const bool opens =
      std::any_of(inner.links.begin(), inner.links.end(), [](const Link& link) { return link.from.empty(); });
  const bool closes =
      std::any_of(inner.links.begin(), inner.links.end(), [](const Link& link) { return link.to.empty(); });
  Words heads, tails;
  for (std::uint32_t step = 0; step < piece.steps.size(); ++step) {
    if (inner.level[step]) continue;
    piece.steps[step].inside = inside_;
    if (inner.entering[step].empty()) heads.push_back(piece.steps[step].name);
    if (inner.leaving[step].empty()) tails.push_back(piece.steps[step].name);
  }
  if (!at || (!opens && heads.empty()) || (!closes && tails.empty()))
    return add(std::move(piece), chart.steps.size(), chart.transitions.size());

  for (std::uint32_t step = 0; step < piece.steps.size(); ++step) {
    Step& pasted = piece.steps[step];
    if (inner.level[step]) continue;
    pasted.initial = pasted.entry = pasted.exit = pasted.starred = false;
    pasted.grafcet.clear();
  }
  // Like ends get the one item more that keeps the alternation; unlike ends decide which side it goes on.
  bool link_first = opens;
  if (opens == closes) link_first = !at->is_transition();
  if (!opens && !closes)
    piece.transitions.insert(link_first ? piece.transitions.begin() : piece.transitions.end(),
                             link_first ? Transition{{}, heads} : Transition{tails, {}});
  if (opens && closes) {
    const Step& step = *piece.steps.insert(link_first ? piece.steps.end() : piece.steps.begin(), fresh_step());
    for (Transition& link : piece.transitions) {
      if (Words& side = link_first ? link.to : link.from; side.empty()) side = {step.name};
    }
  }
  const ChartGraph joined(piece);
  for (std::uint32_t step = 0; step < piece.steps.size(); ++step) {
    if (!joined.level[step] && (link_first ? joined.leaving : joined.entering)[step].empty())
      return splice(std::move(piece), *at, link_first != at->is_transition());
  }
  return add(std::move(piece), chart.steps.size(), chart.transitions.size());
}

}  // namespace stile
