#include "workbench/properties/chart_properties.hpp"

#include "common/text.hpp"
#include "compiler/chart/chart_plan.hpp"
#include "workbench/project_edits.hpp"

namespace stile {
namespace {

using Kind = Property::Kind;

/// Lists the fields of one part of a chart. `locate` finds that part in any copy of the chart.
template <typename Part>
class FieldList {
 public:
  FieldList(Document& document, std::size_t program, std::string noun, std::function<Part&(Chart&)> locate,
            const Part& part)
      : properties{{Kind::Heading, noun}},
        part_(part),
        change_([&document, program, label = "Change " + std::move(noun),
                 locate = std::move(locate)](const std::function<void(Part&)>& how) {
          const Chart& before = document.project().programs[program].chart;
          Chart after = before;
          how(locate(after));
          if (after != before) document.commit({label, {chart_change(program, before, std::move(after))}});
        }) {}

  Properties properties;

  void add(Kind kind, std::string label, std::string value, std::string help,
           const std::function<void(Part&, const std::string&)>& set) {
    properties.push_back({kind, std::move(label), std::move(value),
                          [change = change_, set](const std::string& text) {
                            change([&](Part& part) { set(part, std::string(trim(text))); });
                          },
                          std::move(help)});
  }

  /// A field that this standard lacks still shows while it has a value, so that it can be cleared.
  void text(std::string label, std::string Part::*field, std::string help, bool applies = true,
            std::vector<std::string> choices = {}) {
    if (!applies && (part_.*field).empty()) return;
    add(choices.empty() ? Kind::Text : Kind::Choice, std::move(label), part_.*field, std::move(help),
        [field](Part& part, const std::string& value) { part.*field = value; });
    properties.back().choices = std::move(choices);
  }

  void time(std::string label, std::string Part::*field, std::string help, bool applies = true) {
    if (applies || !(part_.*field).empty())
      add(Kind::Text, std::move(label), part_.*field, std::move(help),
          [field](Part& part, const std::string& value) { part.*field = time_text(value); });
  }

  void flag(std::string label, bool Part::*field, std::string help, bool applies = true) {
    if (applies || part_.*field)
      add(Kind::Flag, std::move(label), part_.*field ? "true" : "false", std::move(help),
          [field](Part& part, const std::string& value) { part.*field = value == "true"; });
  }

 private:
  const Part& part_;
  std::function<void(const std::function<void(Part&)>&)> change_;
};

Properties step_properties(Document& document, ChartTool& tool, std::uint32_t index) {
  const Step& step = tool.chart().steps[index];
  const Step* outer = tool.level() ? &tool.chart().steps[*tool.level()] : nullptr;
  FieldList<Step> list(
      document, tool.program_index(), "Step", [index](Chart& chart) -> Step& { return chart.steps[index]; }, step);
  list.properties.push_back({Kind::Text, "Name", step.name,
                             [&tool, index](const std::string& name) {
                               tool.select({ChartItem::step(index)});
                               tool.set_text(name);
                             },
                             "Links, conditions and other programs follow a new name"});
  list.text("Comment", &Step::comment, "Shown beside the step");
  list.flag("Initial", &Step::initial, "Active at the start, and during a reset", !step.macro);
  list.flag("Entry", &Step::entry, "The macro-step starts here", outer && outer->macro);
  list.flag("Exit", &Step::exit, "The macro-step can be left only from here", outer && outer->macro);
  list.flag("Starred", &Step::starred, "Starts whenever its enclosing step does", outer && outer->enclosing);
  list.time("Least time", &Step::least, "If it is left sooner, its Early flag and the chart's alarm turn on");
  list.time("Most time", &Step::most, "If it stays longer, its Late flag and the chart's alarm turn on");
  list.text("Preset by", &Step::preset, "While this condition holds, the network is held at this step", !step.macro);
  list.text("Grafcet", &Step::grafcet, "A name for this step's whole network, which forcing orders use",
            tool.is_grafcet());
  // Only once nothing is inside it can a step become a plain one again.
  if (std::find(tool.graph().level.begin(), tool.graph().level.end(), index) == tool.graph().level.end()) {
    list.flag("Macro-step", &Step::macro, "It stands for the steps inside it", false);
    list.flag("Enclosing", &Step::enclosing, "The steps inside it run while it is active", false);
  }
  if (!outer) list.text("Inside", &Step::inside, "The macro-step or enclosing step that it belongs to", false);
  return std::move(list.properties);
}

Properties action_properties(Document& document, const ChartTool& tool, const ChartItem& at) {
  const bool grafcet = tool.is_grafcet();
  const StepAction& action = tool.chart().steps[at.index].actions[*at.action];
  FieldList<StepAction> list(
      document, tool.program_index(), "Action",
      [at](Chart& chart) -> StepAction& { return chart.steps[at.index].actions[*at.action]; }, action);
  list.text(
      "Qualifier", &StepAction::qualifier,
      "N while active, S set, R reset, L limited, D delayed, P and P1 on entry, P0 on exit; SD, DS and SL combine them",
      !grafcet, {qualifier_names.begin(), qualifier_names.end()});
  list.time("Time", &StepAction::time, "For L, D, SD, DS and SL",
            is_timed(qualifier_named(action.qualifier).value_or(Qualifier::N)));
  list.text("Target", &StepAction::target,
            "A BOOL, the label of some of the chart's rungs, or the name of another action");
  list.text("ST", &StepAction::code, "Statements to run, in place of a target");
  list.text("Name", &StepAction::name, "Lets other steps name this ST as their target", !action.code.empty());
  list.text("Stored on", &StepAction::on,
            "Makes it run once: on activation, on deactivation, or on an event such as RISE(Eye)", grafcet,
            {"", std::string(on_activation), std::string(on_deactivation)});
  list.text("Condition", &StepAction::when, "Such as Ready, 2s/Fill for a delay, or NOT 2s/Fill for a limit", grafcet);
  list.text("Forces", &StepAction::force, "G2{A, B} those steps, G2{} none, G2{*} as it is, G2{INIT} its initial steps",
            grafcet);
  return std::move(list.properties);
}

Properties transition_properties(Document& document, const ChartTool& tool, std::uint32_t index) {
  const Transition& transition = tool.chart().transitions[index];
  FieldList<Transition> list(
      document, tool.program_index(), "Transition",
      [index](Chart& chart) -> Transition& { return chart.transitions[index]; }, transition);
  list.text("Condition", &Transition::condition, "An ST expression, or the label of some of the chart's rungs");
  list.add(Kind::Text, "From", join(transition.from, " "), "The steps before it. Several make a join",
           [](Transition& link, const std::string& names) { link.from = step_list(names); });
  list.add(Kind::Text, "To", join(transition.to, " "), "The steps after it. Several start parallel branches",
           [](Transition& link, const std::string& names) { link.to = step_list(names); });
  list.text("Priority", &Transition::priority, "In a selection the lowest number wins, and then the leftmost",
            !tool.is_grafcet());
  list.text("Name", &Transition::name, "What watches and forces call it");
  list.text("Comment", &Transition::comment, "Shown beneath the condition");
  list.flag("As a jump", &Transition::jump, "Draws an arrow and a name in place of a line");
  return std::move(list.properties);
}

}  // namespace

Properties chart_settings_properties(Document& document, std::size_t program) {
  const Program& shown = document.project().programs[program];
  FieldList<ChartSettings> list(
      document, program, "Chart", [](Chart& chart) -> ChartSettings& { return chart.settings; }, shown.chart.settings);
  list.properties.push_back({Kind::Choice,
                             "Standard",
                             shown.language,
                             [&document, program](const std::string& value) {
                               const bool grafcet = same_name(trim(value), grafcet_language);
                               if (!grafcet && !same_name(trim(value), sfc_language))
                                 fail("Not changed: a chart is sfc or grafcet.");
                               set_program_field(document, program, &Program::language,
                                                 grafcet ? grafcet_language : sfc_language);
                             },
                             "sfc is IEC 61131-3, and grafcet is IEC 60848. They evolve by different rules",
                             {std::string(sfc_language), std::string(grafcet_language)}});
  list.text("Reset by", &ChartSettings::reset, "While this condition holds, the chart is held at its initial steps");
  list.text("Freeze by", &ChartSettings::freeze,
            "While this condition holds, no transition clears. Actions and times go on");
  list.text("Alarm", &ChartSettings::alarm, "A BOOL that is on while any step is marked early or late");
  list.flag("Final scan", &ChartSettings::final_scan, "An action's code runs once more after the action ends",
            shown.language == sfc_language);
  list.flag("Actions first", &ChartSettings::actions_first,
            "Each scan runs the actions before it tests the transitions", shown.language == sfc_language);
  return std::move(list.properties);
}

Properties chart_properties(Document& document, ChartTool& tool) {
  const std::optional<ChartItem> at = tool.cursor();
  if (!at) return program_properties(document, tool.program_index());
  if (at->action) return action_properties(document, tool, *at);
  return at->is_step() ? step_properties(document, tool, at->index) : transition_properties(document, tool, at->index);
}

}  // namespace stile
