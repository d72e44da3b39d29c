#include "editors/chart/chart_live.hpp"

#include <algorithm>

#include "common/text.hpp"
#include "common/translation.hpp"
#include "compiler/chart/checks/concurrency.hpp"
#include "runtime/memory/scalar_text.hpp"

namespace stile {
namespace {

using Leaf = TransitionLive::Leaf;

/// The elements of a rung that stop its power, or would. `element` moves on past those of the series.
std::string open_contacts(const Series& series, const Names& names, std::vector<ElementLive>::const_iterator& element,
                          bool powered) {
  std::vector<std::string> open;
  for (const Part& part : series) {
    std::vector<std::string> legs;
    for (const Series& leg : part.legs) legs.push_back(open_contacts(leg, names, element, powered));
    if (part.is_branch() && std::find(legs.begin(), legs.end(), "") == legs.end())
      open.push_back("(" + join(legs, " or ") + ")");
    if (!part.is_branch()) {
      const Block* block = names.block_of(part.element);
      const bool is_contact = block && block->form == Block::Form::Contact;
      if (is_contact ? !element->active : powered && !element->powered) open.push_back(excerpt(rung_text({part})));
      ++element;
    }
    powered = powered && open.empty();
  }
  return join(open, " and ");
}

/// The last of a transition's probes is its own.
std::vector<Leaf> leaves_in(const ProbeValues& values) {
  std::vector<Leaf> leaves;
  std::transform(values.begin(), values.end() - 1, std::back_inserter(leaves), [](const std::optional<Bits>& value) {
    return !value ? Leaf::Unknown : *value != 0 ? Leaf::On : Leaf::Off;
  });
  return leaves;
}

void add_paths(const Syntax& syntax, std::vector<std::string_view>& paths) {
  if (syntax.kind == Syntax::Kind::Name || syntax.kind == Syntax::Kind::Member || syntax.kind == Syntax::Kind::Address)
    return paths.push_back(syntax.text);
  const bool named = syntax.kind == Syntax::Kind::Call || syntax.kind == Syntax::Kind::Index;
  std::for_each(syntax.children.begin() + (named ? 1 : 0), syntax.children.end(),
                [&](const Syntax& child) { add_paths(child, paths); });
}

/// The tags whose values explain a leaf. A plain BOOL explains itself.
std::vector<std::string_view> paths_in(const Term& leaf) {
  std::vector<std::string_view> paths;
  if (leaf.kind == Term::Kind::Value && leaf.value.kind != Syntax::Kind::Member && !leaf.value.children.empty())
    add_paths(leaf.value, paths);
  return paths;
}

/// Finds the leaves that keep a condition false, from the values that the controller saw.
class Blame {
 public:
  Blame(const Term& condition, std::vector<Leaf>& states) : leaves_(leaves_of(condition)), states_(states) {}

  /// Marks them, and words what is lacking. `word` gives a leaf's text.
  template <typename Word>
  std::string lacking(const Term& term, bool wanted, Word word) {
    if (value(term) != !wanted) return "";
    if (term.is_leaf()) {
      state(term) = Leaf::Holding;
      return (wanted ? "" : "NOT ") + word(term);
    }
    if (term.kind == Term::Kind::Not) return lacking(term.operands[0], !wanted, word);
    const bool every = term.kind != Term::Kind::Xor && (term.kind == Term::Kind::And) == wanted;
    std::vector<std::string> parts;
    for (const Term& operand : term.operands) {
      std::string part =
          lacking(operand, term.kind == Term::Kind::Xor ? !value(operand).value_or(false) : wanted, word);
      if (!part.empty())
        parts.push_back(every && operand.kind != term.kind && part.find(" or ") != std::string::npos ? "(" + part + ")"
                                                                                                     : part);
    }
    return join(parts, every ? " and " : " or ");
  }

 private:
  Leaf& state(const Term& leaf) { return states_[std::find(leaves_.begin(), leaves_.end(), &leaf) - leaves_.begin()]; }

  std::optional<bool> value(const Term& term) {
    const auto [entry, added] = values_.try_emplace(&term);
    std::optional<bool>& known = entry->second;
    if (!added) return known;
    if (term.is_leaf())
      return known = state(term) == Leaf::Unknown ? std::nullopt : std::optional(state(term) == Leaf::On);
    const std::optional<bool> left = value(term.operands.front()), right = value(term.operands.back());
    const bool decisive = term.kind == Term::Kind::Or;
    if ((decisive || term.kind == Term::Kind::And) && (left == decisive || right == decisive)) return known = decisive;
    if (left && right)
      known = term.kind == Term::Kind::Not ? !*left : term.kind == Term::Kind::Xor ? *left != *right : !decisive;
    return known;
  }

  std::vector<const Term*> leaves_;
  std::vector<Leaf>& states_;
  std::unordered_map<const Term*, std::optional<bool>> values_;
};

}  // namespace

ChartWatch::ChartWatch(const LiveValues& live, const Names& names, const ChartGraph& graph, const std::string& instance)
    : live_(live),
      names_(names),
      graph_(graph),
      program_(names.project().programs[*names.program()]),
      rungs_(live, names, instance),
      owner_(live.owner_for(program_, instance)) {
  if (live.running() && live.running()->fingerprint == live.status().fingerprint)
    running_ = find_named(live.running()->project.programs, program_.name);
  if (running_ && live.running()->probes[*running_].actions.empty()) running_.reset();
}

bool ChartWatch::is_on(const std::string& name) const {
  const Reading* reading = live_.reading(name);
  return reading && reading->is_on();
}

ProbeRange ChartWatch::range(std::uint32_t first, std::uint32_t count) const {
  return {program_.name, first, count, program_.is_callable() ? owner_ : ""};
}

const TransitionProbes* ChartWatch::running_transition(std::uint32_t index) const {
  if (!running_) return nullptr;
  const Transition& shown = program_.chart.transitions[index];
  const std::vector<Transition>& running = live_.running()->project.programs[*running_].chart.transitions;
  const auto same = [&](const Transition& other) {
    return other.condition == shown.condition && other.from == shown.from && other.to == shown.to;
  };
  const std::size_t found = index < running.size() && same(running[index])
                                ? index
                                : std::find_if(running.begin(), running.end(), same) - running.begin();
  return found < running.size() ? &live_.running()->probes[*running_].transitions[found] : nullptr;
}

std::optional<ProbeRange> ChartWatch::actions_of(std::uint32_t step) const {
  if (!running_) return std::nullopt;
  const Step& shown = program_.chart.steps[step];
  const std::vector<Step>& running = live_.running()->project.programs[*running_].chart.steps;
  const auto found =
      std::find_if(running.begin(), running.end(), [&](const Step& other) { return other.name == shown.name; });
  if (found == running.end() || found->actions != shown.actions) return std::nullopt;
  return range(live_.running()->probes[*running_].actions[found - running.begin()],
               static_cast<std::uint32_t>(shown.actions.size()));
}

std::uint32_t ChartWatch::last_of(std::uint32_t step) const {
  const std::vector<Step>& steps = program_.chart.steps;
  for (std::uint32_t inner = 0; inner < steps.size() && steps[step].macro; ++inner) {
    if (steps[inner].exit && graph_.level[inner] == step) return last_of(inner);
  }
  return step;
}

Indices ChartWatch::ways_out(std::uint32_t step) const {
  Indices ways = graph_.leaving[step];
  for (; program_.chart.steps[step].exit && graph_.level[step]; step = *graph_.level[step])
    ways.insert(ways.end(), graph_.leaving[*graph_.level[step]].begin(), graph_.leaving[*graph_.level[step]].end());
  return ways;
}

void ChartWatch::request_situation(SampleRequest& request) const {
  if (owner_.empty() || program_.chart.steps.size() > max_chart_steps) return;
  for (const Step& step : program_.chart.steps) request.names.push_back(flag(step.name, "X"));
}

void ChartWatch::request(const ChartItem& item, SampleRequest& request) const {
  if (owner_.empty() || item.action) return;
  if (item.is_step()) {
    const Step& step = program_.chart.steps[item.index];
    request.names.push_back(flag(step.name, "T"));
    if (!step.least.empty()) request.names.push_back(flag(step.name, "Early"));
    if (!step.most.empty()) request.names.push_back(flag(step.name, "Late"));
    if (const std::optional<ProbeRange> actions = actions_of(item.index); actions && actions->count > 0)
      request.probes.push_back(*actions);
    if (!is_on(flag(step.name, "X"))) return;
    for (const std::uint32_t way : ways_out(item.index)) {
      this->request(ChartItem::transition(way), request);
      const std::optional<Term> condition = try_parse_condition(program_.chart.transitions[way].condition);
      for (const Term* leaf : condition ? leaves_of(*condition) : std::vector<const Term*>()) {
        if (const std::optional<std::uint32_t> rung = rung_of(*leaf)) request_rung(*rung, request);
        for (const std::string_view path : paths_in(*leaf)) request.names.push_back(names_.qualified(path, owner_));
      }
    }
  } else if (const TransitionProbes* probes = running_transition(item.index)) {
    request.names.push_back(flag(probes->name, "Q"));
    request.probes.push_back(range(probes->first, probes->leaves + 1));
  }
}

Indices ChartWatch::active_steps() const {
  Indices active;
  for (std::uint32_t index = 0; index < program_.chart.steps.size() && online(); ++index) {
    if (!program_.chart.steps[index].macro && is_on(flag(program_.chart.steps[index].name, "X")))
      active.push_back(index);
  }
  return active;
}

StepLive ChartWatch::step(std::uint32_t index) const {
  const Step& step = program_.chart.steps[index];
  const Reading* active = online() ? live_.reading(flag(step.name, "X")) : nullptr;
  if (!active) return {};
  const std::optional<ProbeRange> actions = actions_of(index);
  StepLive shown{!active->error.empty() || !actions, active->is_on(), active->forced, is_on(flag(step.name, "Early")),
                 is_on(flag(step.name, "Late"))};
  const Reading* time = live_.reading(flag(step.name, "T"));
  if (time && time->error.empty() && (shown.active || parse_duration(time->value) != 0))
    shown.time = display_value(time->type, time->value);
  if (const ProbeValues* values = actions && actions->count > 0 ? live_.probe_values(*actions) : nullptr) {
    for (const std::optional<Bits>& value : *values) shown.running.push_back(value.value_or(0) != 0);
  }
  return shown;
}

TransitionLive ChartWatch::transition(std::uint32_t index) const {
  if (!online()) return {};
  const TransitionProbes* probes = running_transition(index);
  if (!probes) return {.edited = true};
  const Indices& from = graph_.links[index].from;
  const Reading* reading = live_.reading(flag(probes->name, "Q"));
  TransitionLive shown{.enabled = std::all_of(from.begin(), from.end(),
                                              [this](std::uint32_t step) {
                                                return is_on(flag(program_.chart.steps[last_of(step)].name, "X"));
                                              }),
                       .forced = reading && reading->forced};
  const ProbeValues* values = live_.probe_values(range(probes->first, probes->leaves + 1));
  shown.holds = values && values->back() ? (*values->back() & 2) != 0 : shown.forced && reading->is_on();
  if (values) shown.leaves = leaves_in(*values);
  const std::optional<Term> condition = values && shown.enabled && !shown.holds
                                            ? try_parse_condition(program_.chart.transitions[index].condition)
                                            : std::nullopt;
  if (condition) Blame(*condition, shown.leaves).lacking(*condition, true, [](const Term&) { return std::string(); });
  return shown;
}

RungLive ChartWatch::rung(std::uint32_t index) const {
  RungLive shown = rungs_.of(program_.rungs[index]);
  if (!shown.elements.empty()) shown.elements.erase(shown.elements.begin());
  return shown;
}

std::optional<std::uint32_t> ChartWatch::rung_of(const Term& leaf) const {
  for (const RungSection& section : rung_sections(program_)) {
    if (same_name(section.name, leaf.text)) return section.result;
  }
  return std::nullopt;
}

std::string ChartWatch::with_values(const Term& leaf) const {
  std::vector<std::string> values;
  const std::optional<std::uint32_t> rung = rung_of(leaf);
  if (const RungLive shown = rung ? rungs_.of(program_.rungs[*rung]) : RungLive();
      shown.state == RungLive::State::Ran) {
    auto element = shown.elements.begin();
    if (std::string open = open_contacts(program_.rungs[*rung].logic.series(), names_, element, true); !open.empty())
      values.push_back(tr("open at " + open));
  }
  for (const std::string_view path : paths_in(leaf)) {
    const Reading* reading = live_.reading(names_.qualified(path, owner_));
    if (reading && reading->error.empty())
      values.push_back(tr(fmt::format("{} is {}", path, display_value(reading->type, reading->value))));
  }
  return excerpt(leaf.text) + (values.empty() ? "" : " (" + join(values, ", ") + ")");
}

std::string ChartWatch::obstacle(std::uint32_t index) const {
  const TransitionProbes* probes = running_transition(index);
  const ProbeValues* values = probes ? live_.probe_values(range(probes->first, probes->leaves + 1)) : nullptr;
  if (!values || !values->back() || (*values->back() & 1) != 0) return "";
  std::vector<std::string> needs;
  const Link& link = graph_.links[index];
  for (const Indices* side : {&link.from, &link.to}) {
    for (const std::uint32_t end : *side) {
      const std::string& name = program_.chart.steps[side == &link.from ? last_of(end) : end].name;
      const Reading* reading = live_.reading(flag(name, "X"));
      if (!reading) continue;
      if (side == &link.from && !reading->is_on()) needs.push_back("step " + name);
      if (reading->forced && reading->is_on() == (side == &link.from))
        needs.push_back("the release of the force on " + name);
    }
  }
  const bool holds = (*values->back() & 2) != 0;
  if (const Reading* reading = live_.reading(flag(probes->name, "Q")); !holds && reading && reading->forced) {
    needs.push_back("the release of the force on " + probes->name);
  } else if (const std::optional<Term> condition =
                 holds ? std::nullopt : try_parse_condition(program_.chart.transitions[index].condition)) {
    std::vector<Leaf> leaves = leaves_in(*values);
    const std::string lacking =
        Blame(*condition, leaves).lacking(*condition, true, [this](const Term& leaf) { return with_values(leaf); });
    if (!lacking.empty())
      needs.push_back(!needs.empty() && lacking.find(" or ") != std::string::npos ? "(" + lacking + ")" : lacking);
  }
  const Chart& chart = program_.chart;
  const bool may_be_held = !chart.settings.reset.empty() || !chart.settings.freeze.empty() ||
                           std::any_of(chart.steps.begin(), chart.steps.end(),
                                       [](const Step& step) { return !step.preset.empty() || !step.grafcet.empty(); });
  return needs.empty() && holds && may_be_held ? "the end of a reset, a freeze, a preset or a forcing order"
                                               : join(needs, " and ");
}

std::string ChartWatch::waiting_for(std::uint32_t step) const {
  // Within a scan, the transitions' flags may be from before the step was entered.
  if (live_.status().halt && !live_.status().halt->stack.empty()) return "";
  std::vector<std::string> ways;
  for (const std::uint32_t way : ways_out(step)) {
    if (std::string lacking = obstacle(way); !lacking.empty()) ways.push_back(std::move(lacking));
  }
  return join(ways, "; or ");
}

std::string ChartWatch::variable(const ChartItem& item) const {
  if (owner_.empty()) return "";
  if (item.is_step()) return flag(program_.chart.steps[item.index].name, "X");
  if (item.is_transition()) {
    const TransitionProbes* probes = running_transition(item.index);
    return probes ? flag(probes->name, "Q") : "";
  }
  const StepAction& action = program_.chart.steps[item.index].actions[*item.action];
  const std::string_view name = trim(action.name.empty() ? action.target : action.name);
  return name.empty() ? "" : names_.qualified(name, owner_);
}

std::vector<Assignment> ChartWatch::clearing(std::uint32_t index) const {
  const TransitionProbes* probes = running_transition(index);
  if (!probes) fail("The controller does not have this transition yet.");
  if (!transition(index).enabled) fail("Only an enabled transition can clear: the steps before it must be active.");
  return {{flag(probes->name, "Fire"), "TRUE"}};
}

std::vector<Assignment> ChartWatch::moving_to(std::uint32_t step) const {
  if (!running_) fail("The controller is not running this chart.");
  const ChartPlan plan(live_.running()->project, static_cast<std::uint32_t>(*running_));
  std::optional<std::uint32_t> target = plan.graph.find_step(program_.chart.steps[step].name);
  if (!target) fail("The controller does not have this step yet.");
  while (plan.chart.steps[*target].macro) {
    const Indices inside = plan.inside(*target);
    target =
        *std::find_if(inside.begin(), inside.end(), [&](std::uint32_t inner) { return plan.chart.steps[inner].entry; });
  }
  const Concurrency concurrency(plan, std::vector<bool>(plan.chart.steps.size()));
  std::vector<Assignment> writes;
  for (; target; target = plan.networks[plan.network_of[*target]].encloser) {
    for (const std::uint32_t other : plan.networks[plan.network_of[*target]].steps) {
      if (!plan.chart.steps[other].macro && (other == target || !concurrency.together(*target, other)))
        writes.push_back({flag(plan.chart.steps[other].name, "X"), other == target ? "TRUE" : "FALSE"});
    }
  }
  return writes;
}

}  // namespace stile
