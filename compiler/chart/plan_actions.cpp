// The part of ChartPlan that is about conditions and actions.

#include <algorithm>
#include <unordered_set>

#include "common/text.hpp"
#include "compiler/chart/chart_plan.hpp"
#include "compiler/outline.hpp"
#include "project/references.hpp"
#include "runtime/memory/address.hpp"

namespace stile {
namespace {

bool given(std::string_view text) { return !trim(text).empty(); }

/// Tells targets apart, and knows a tag and its address for one and the same.
class TargetKeys {
 public:
  TargetKeys(const Project& project, const Program& program) : lists_{&program.tags, &project.tags} {}

  std::string of(std::string_view target) {
    for (const std::vector<Tag>* tags : std::exchange(lists_, {})) {
      for (const Tag& tag : *tags) addresses_.emplace(fold_case(tag.name), tag.address);
    }
    const auto tag = addresses_.find(fold_case(target));
    const std::optional<Address> address = try_parse_address(tag == addresses_.end() ? target : tag->second);
    return address ? to_string(*address) : code_key(target);
  }

 private:
  std::vector<const std::vector<Tag>*> lists_;
  std::unordered_map<std::string, std::string_view> addresses_;
};

int turn_of(const ChartPlan::Action& action) {
  const auto only = [&](Qualifier one, Qualifier other) {
    return std::all_of(action.uses.begin(), action.uses.end(),
                       [&](const ChartPlan::Use& use) { return use.qualifier == one || use.qualifier == other; });
  };
  return action.is_bit()                                   ? 0
         : only(Qualifier::P0, Qualifier::Deactivation)    ? 1
         : only(Qualifier::Event, Qualifier::Deactivation) ? 2
                                                           : 3;
}

}  // namespace

std::optional<Qualifier> qualifier_named(std::string_view name) {
  for (std::size_t index = 0; index < qualifier_names.size(); ++index) {
    if (same_name(qualifier_names[index], given(name) ? trim(name) : "N")) return static_cast<Qualifier>(index);
  }
  return std::nullopt;
}

bool ChartPlan::Action::has(Qualifier qualifier) const {
  return std::any_of(uses.begin(), uses.end(), [&](const Use& use) { return use.qualifier == qualifier; });
}

std::size_t ChartPlan::edge_count() const {
  return std::count_if(sensors.begin(), sensors.end(), [](const Sensor& sensor) { return sensor.term->is_edge(); });
}

std::vector<bool> ChartPlan::steps_with(std::initializer_list<Qualifier> qualifiers) const {
  std::vector<bool> found(chart.steps.size());
  for (const Action& action : actions) {
    for (const Use& use : action.uses) {
      if (std::find(qualifiers.begin(), qualifiers.end(), use.qualifier) != qualifiers.end()) found[use.step] = true;
    }
  }
  return found;
}

// The name is the state's identity in an online change, so it says what the state is for and holds no position.
std::string ChartPlan::hidden_tag(const std::string& meaning, std::string_view type) {
  const int copy = ++hidden_copies_[fold_case(meaning)];
  return hidden_tags
      .emplace_back(Tag{fmt::format("({}{})", meaning, copy > 1 ? fmt::format(", {}", copy) : ""), std::string(type)})
      .name;
}

const Term* ChartPlan::read_condition(std::string_view text, const Place& place, const std::string& owner, bool early) {
  if (!given(text)) return nullptr;
  try {
    terms.push_back(parse_condition(text));
  } catch (const SyntaxError& error) {
    report(error.code, place, "in '{}': {}", excerpt(trim(text)), error.message);
    return nullptr;
  }
  for (const Term* term : sensors_of(terms.back())) {
    Sensor& sensor = sensors.emplace_back(Sensor{term, place, early});
    const std::string subject = fmt::format("of {} at {}", excerpt(term->operands[0].text), owner);
    if (!term->on_delay.empty()) sensor.on_timer = hidden_tag("on-delay " + subject, "TON");
    if (!term->off_delay.empty()) sensor.off_timer = hidden_tag("off-delay " + subject, "TOF");
  }
  return &terms.back();
}

void ChartPlan::read_conditions() {
  reset = read_condition(chart.settings.reset, {.program = index}, "reset", true);
  freeze = read_condition(chart.settings.freeze, {.program = index}, "freeze", true);
  for (std::uint32_t step = 0; step < chart.steps.size(); ++step)
    presets.push_back(read_condition(chart.steps[step].preset, at_step(step), chart.steps[step].name, true));
  for (std::uint32_t at = 0; at < chart.transitions.size(); ++at) {
    const Transition& transition = chart.transitions[at];
    if (!given(transition.condition))
      report(Code::MissingOperand, at_transition(at), "the transition needs a condition; TRUE always holds");
    conditions.push_back(read_condition(transition.condition, at_transition(at),
                                        transition.from.empty() ? link_names[at] : transition.from[0]));
  }
}

std::optional<ChartPlan::Use> ChartPlan::read_use(std::uint32_t step, std::uint32_t action) {
  const StepAction& written = chart.steps[step].actions[action];
  const Place place = at_action(step, action);
  const auto refuse = [&](Code code, const std::string& cause) {
    report(code, place, "{}", cause);
    return std::nullopt;
  };
  const std::optional<Qualifier> qualifier = qualifier_named(written.qualifier);
  if (!qualifier)
    return refuse(Code::BadAction, fmt::format("'{}' is not a qualifier: use N, S, R, L, D, P, P1, P0, SD, DS or SL",
                                               excerpt(written.qualifier)));
  if (!is_grafcet && (given(written.on) || given(written.when) || given(written.force)))
    return refuse(Code::OtherStandard,
                  "SFC has no stored actions, conditional actions or forcing orders; use P1, P0 and ST, or make the "
                  "chart a GRAFCET");
  if (is_grafcet && qualifier != Qualifier::N)
    return refuse(Code::OtherStandard, "GRAFCET has no qualifiers; use a stored action, or a condition such as 2s/" +
                                           excerpt(chart.steps[step].name));
  if (is_timed(*qualifier) != given(written.time))
    return refuse(Code::BadAction,
                  fmt::format("the qualifier {} {}", qualifier_names[static_cast<std::size_t>(*qualifier)],
                              is_timed(*qualifier) ? "needs a time" : "takes no time"));
  if (given(written.target) + given(written.code) + given(written.force) != 1)
    return refuse(Code::BadAction, is_grafcet ? "an action needs one of these: a target, ST or a forcing order"
                                              : "an action needs either a target or ST");
  if (given(written.name) && !given(written.code))
    return refuse(Code::BadAction, "only an action that holds ST can have a name");
  if (given(written.on) + given(written.when) + given(written.force) > 1)
    return refuse(Code::BadAction, "an action is stored, conditional or a forcing order, and never two of these");
  if (given(written.force)) {
    read_order(step, action);
    return std::nullopt;
  }

  Use use{step, action, *qualifier};
  const std::string& owner = chart.steps[step].name;
  if (same_name(trim(written.on), on_activation)) {
    use.qualifier = Qualifier::Activation;
  } else if (same_name(trim(written.on), on_deactivation)) {
    use.qualifier = Qualifier::Deactivation;
  } else if (given(written.on)) {
    use.qualifier = Qualifier::Event;
    use.condition = read_condition(written.on, place, owner);
    if (use.condition && !use.condition->has_edge())
      return refuse(
          Code::BadAction,
          fmt::format("a stored action runs on activation, on deactivation or on an event such as RISE(x), not on '{}'",
                      excerpt(written.on)));
  } else {
    use.condition = read_condition(written.when, place, owner);
    if (use.condition && use.condition->has_edge())
      return refuse(Code::BadAction, "the condition of a continuous action cannot hold an edge; use a stored action");
  }
  return use;
}

void ChartPlan::read_actions(const Project& project) {
  std::unordered_map<std::string, Action> named;
  for (const RungSection& section : sections) {
    if (!section.name.empty())
      named.try_emplace(fold_case(section.name), Action{.section = &section, .tag = section.name});
  }
  for (std::uint32_t step = 0; step < chart.steps.size(); ++step) {
    for (std::uint32_t at = 0; at < chart.steps[step].actions.size(); ++at) {
      const StepAction& written = chart.steps[step].actions[at];
      if (given(written.name))
        named.try_emplace(fold_case(written.name),
                          Action{.code = written.code, .tag = written.name, .place = at_action(step, at)});
    }
  }
  TargetKeys keys(project, program);
  std::unordered_map<std::string, std::size_t> known;
  for (std::uint32_t step = 0; step < chart.steps.size(); ++step) {
    for (std::uint32_t at = 0; at < chart.steps[step].actions.size(); ++at) {
      const std::optional<Use> use = read_use(step, at);
      if (!use) continue;
      const StepAction& written = chart.steps[step].actions[at];
      const std::string_view target = trim(written.target);
      const auto body = named.find(fold_case(target.empty() ? written.name : target));
      const std::string key = body != named.end() ? "body " + body->first : target.empty() ? "" : keys.of(target);
      const std::size_t slot = key.empty() ? actions.size() : known.try_emplace(key, actions.size()).first->second;
      if (slot == actions.size()) actions.push_back(body != named.end() ? body->second : Action{target, written.code});
      if (!actions[slot].place.program) actions[slot].place = at_action(step, at);
      actions[slot].uses.push_back(*use);
    }
  }
  for (Action& action : actions) finish_action(action);
  std::stable_sort(actions.begin(), actions.end(),
                   [](const Action& a, const Action& b) { return turn_of(a) < turn_of(b); });
}

void ChartPlan::finish_action(Action& action) {
  const std::string subject = action.is_bit()      ? std::string(action.target)
                              : action.tag.empty() ? "ST at " + chart.steps[action.uses[0].step].name
                                                   : action.tag;
  for (Use& use : action.uses) {
    const Place place = at_action(use.step, use.index);
    const bool stored = use.qualifier >= Qualifier::Activation;
    if (stored && action.is_bit()) {
      report(Code::BadAction, place, "a stored action assigns a value, as in {} := TRUE", excerpt(action.target));
    } else if (stored != action.is_stored() && !action.is_bit()) {
      report(Code::BadAction, place, "{} cannot be both a stored and a continuous action", excerpt(subject));
    }
    if (use.qualifier == Qualifier::SD || use.qualifier == Qualifier::SL)
      use.timer = hidden_tag(fmt::format("timer of {} at {}", subject, chart.steps[use.step].name), step_type_name);
  }
  const bool remembers = action.latches() || (chart.settings.final_scan && !action.is_bit());
  if (remembers && action.tag.empty()) action.tag = hidden_tag("action " + subject, action_type_name);
}

void ChartPlan::place_sections() {
  std::unordered_set<std::string> tested;
  const auto note = [&](const Term* term) {
    map_tag_names(term && !sections.empty() ? term->text : "",
                  [&](std::string_view name) { return *tested.insert(fold_case(name)).first; });
  };
  std::for_each(conditions.begin(), conditions.end(), note);
  std::unordered_set<const RungSection*> bodies;
  for (const Action& action : actions) {
    bodies.insert(action.section);
    for (const Use& use : action.uses) note(use.condition);
  }
  for (const RungSection& section : sections) {
    if (section.name.empty() || bodies.contains(&section)) continue;
    const Place place{.program = index, .rung = section.first};
    if (!tested.contains(fold_case(section.name))) {
      report(Code::NoEffect, place, "no action or transition names {}, so its rungs never run", excerpt(section.name));
    } else if (!section.result) {
      report(Code::MissingOperand, place, "the condition {} has no contact yet", excerpt(section.name));
    } else {
      condition_sections.push_back(&section);
    }
  }
}

}  // namespace stile
