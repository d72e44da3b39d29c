#include "project/summaries.hpp"

#include <fmt/core.h>

#include "common/text.hpp"

namespace stile {
namespace {

std::string labelled(std::initializer_list<std::pair<std::string_view, std::string_view>> values) {
  std::string text;
  for (const auto& [label, value] : values) {
    if (!value.empty()) text.append(label).append(value);
  }
  return text;
}

std::string flagged(std::initializer_list<std::pair<std::string_view, bool>> flags) {
  std::string text;
  for (const auto& [label, is_set] : flags) text += is_set ? label : "";
  return text;
}

std::string with_comment(const std::string& text, const std::string& comment) {
  return comment.empty() ? text : text + "  // " + join(split(comment, '\n'), " ");
}

std::string line_of(const Tag& tag) { return with_comment(tag.name + " : " + summary(tag), tag.comment); }
std::string line_of(const Step& step) { return with_comment(step.name + summary(step), step.comment); }
std::string line_of(const DiagramNode& node) { return summary(node); }
std::string line_of(const auto& item) { return with_comment(summary(item), item.comment); }

std::string text_of(const Program& program, bool whole) {
  const ChartSettings& chart = program.chart.settings;
  std::string text =
      with_comment(program.name + ", " + summary(program) +
                       labelled({{", reset=", chart.reset}, {", freeze=", chart.freeze}, {", alarm=", chart.alarm}}) +
                       flagged({{", final-scan", chart.final_scan},
                                {", actions-first", chart.actions_first},
                                {", locked", program.lock.has_value()}}),
                   program.comment);
  if (!whole) return text;
  const auto list = [&](const auto& items) {
    for (const auto& item : items) text += "\n" + line_of(item);
  };
  list(program.tags);
  list(program.chart.steps);
  list(program.chart.transitions);
  list(program.diagram);
  list(program.rungs);
  return program.text.empty() ? text : text + "\n" + program.text;
}

std::string text_of(const PanelNode& node, bool whole) {
  std::string text = summary(PanelNode{node.kind, node.properties});
  for (const PanelNode& child : whole ? node.children : std::vector<PanelNode>()) text += "\n  " + summary(child);
  return text;
}

std::string text_at(const Project& project, const Place& place, bool whole) {
  if (place.panel) return text_of(*find_node(project.panel, *place.panel), whole || place.panel->size() > 1);
  if (place.connection) return text_of(*find_node(project.connections, *place.connection), whole);
  if (place.module) return line_of(project.modules[*place.module]);
  if (place.task) return project.tasks[*place.task].name + ": " + summary(project.tasks[*place.task]);
  if (place.tag) return line_of(project.tags_of(place.program)[*place.tag]);
  if (!place.program) return line_of(project.settings);
  const Program& program = project.programs[*place.program];
  if (place.rung) return line_of(program.rungs[*place.rung]);
  if (place.step) return line_of(program.chart.steps[*place.step]);
  if (place.transition) return line_of(program.chart.transitions[*place.transition]);
  if (place.node) return line_of(program.diagram[*place.node]);
  if (!place.line) return text_of(program, whole);
  std::string_view rest = program.text;
  for (std::uint32_t line = 0; line < *place.line; ++line) rest.remove_prefix(rest.find('\n') + 1);
  return std::string(rest.substr(0, rest.find('\n')));
}

}  // namespace

std::string summary(const ProjectSettings& settings) { return settings.name + " on " + settings.target; }

std::string summary(const IoModule& module) {
  return module.type +
         labelled({{" ", module.address}, {" ", module.range}, {" on ", module.device}, {" from ", module.from}});
}

std::string summary(const CyclicTask& task) { return task.interval + ", priority " + task.priority; }

std::string summary(const Tag& tag) {
  return tag.type +
         labelled({{" ", tag.direction}, {" at ", tag.address}, {" := ", tag.initial}, {", safe ", tag.safe}}) +
         flagged({{", retained", tag.retain}, {", constant", tag.constant}});
}

std::string summary(const Program& program) {
  return fmt::format("a {} in {}{}", info(program.kind).noun, program.language,
                     labelled({{" of type ", program.returns}, {", task ", program.task}}));
}

std::string summary(const Rung& rung) { return (rung.disabled ? "(disabled) " : "") + rung.logic.text(); }

std::string summary(const Step& step) {
  std::string text = flagged({{", initial", step.initial},
                              {", macro", step.macro},
                              {", enclosing", step.enclosing},
                              {", entry", step.entry},
                              {", exit", step.exit},
                              {", starred", step.starred}}) +
                     labelled({{", in=", step.inside},
                               {", grafcet=", step.grafcet},
                               {", least=", step.least},
                               {", most=", step.most},
                               {", preset=", step.preset}});
  for (const StepAction& action : step.actions)
    text += "\n " + labelled({{" ", action.qualifier},
                              {" ", action.time},
                              {" on ", action.on},
                              {" ", action.target},
                              {" ", action.code},
                              {" ", action.force},
                              {" when ", action.when},
                              {", name=", action.name}});
  return text;
}

std::string summary(const Transition& transition) {
  return fmt::format("{}{} to {}: {}{}", transition.name.empty() ? "" : transition.name + ", ",
                     join(transition.from, " "), join(transition.to, " "), transition.condition,
                     labelled({{", priority ", transition.priority}}));
}

std::string summary(const DiagramNode& node) {
  return node.is_block() || node.is_value() ? logic_of(node) : "note " + node.text;
}

std::string summary(const PanelNode& node) {
  std::string text = node.kind;
  for (const auto& [name, value] : node.properties)
    text += fmt::format(" {}={}", name, node.kind == "network" && is_secret(name) ? "***" : value);
  for (const PanelNode& child : node.children) text += " (" + summary(child) + ")";
  return text;
}

std::vector<std::string> lines_at(const Project& project, const Place& place, bool whole) {
  return split(text_at(project, place, whole), '\n');
}

}  // namespace stile
