#include "search/project_texts.hpp"

#include "common/text.hpp"
#include "project/chart_graph.hpp"
#include "runtime/screens/catalogue.hpp"

namespace stile {
namespace {

using Kind = ProjectText::Kind;

template <typename Item>
using TextFields = std::initializer_list<std::tuple<std::string Item::*, Kind, std::string_view>>;

Kind kind_in_panel(const PanelNode& node, std::string_view name, std::string_view value) {
  const PanelKind* const kind = find_panel_kind(node.kind);
  const PropertyInfo* const property = kind ? kind->find(name) : nullptr;
  if (property && property->type == PropertyInfo::Type::Lua) return Kind::Lua;
  return holds_expression(node, name, value) ? Kind::Code : Kind::Words;
}

Kind kind_in_connections(std::string_view name) {
  return name == "value" || name == "last" || name == "at" || name == "to" ? Kind::Code : Kind::Words;
}

class TextWalk {
 public:
  TextWalk(const Project& project, const TextVisitor& visitor) : project_(project), visitor_(visitor) {
    if (auto settings = changed<ProjectSettings>(
            project.settings, {},
            {{&ProjectSettings::name, Kind::Words, "name"}, {&ProjectSettings::comment, Kind::Words, "comment"}}))
      changes.emplace_back(std::move(*settings));
    hardware_and_tasks();
    tags(std::nullopt);
    for (std::uint32_t index = 0; index < project.programs.size(); ++index) {
      if (!project.programs[index].lock) program(index);
    }
    Place in_connections{.connection = PanelPath()}, in_panel{.panel = PanelPath()};
    if (PanelNode all = project.connections; connection(all, in_connections))
      changes.emplace_back(ConnectionSplice{{}, {0, all.children.size(), all.children}});
    panel(project.panel, in_panel);
    watches();
  }

  std::vector<Change> changes;

 private:
  std::optional<std::string> offer(const Place& place, Kind kind, std::string_view text, std::string_view field) const {
    std::optional<std::string> wanted = text.empty() ? std::nullopt : visitor_({place, kind, text, field});
    return wanted == text ? std::nullopt : std::move(wanted);
  }

  bool rewrite(std::string& text, const Place& place, Kind kind, std::string_view field) const {
    std::optional<std::string> wanted = offer(place, kind, text, field);
    if (wanted) text = std::move(*wanted);
    return wanted.has_value();
  }

  /// Nothing if it stays as it is, so that most items are never copied.
  template <typename Item>
  std::optional<Item> changed(const Item& item, const Place& place, TextFields<Item> fields) const {
    std::optional<Item> copy;
    for (const auto& [member, kind, field] : fields) {
      if (std::optional<std::string> wanted = offer(place, kind, item.*member, field))
        (copy ? *copy : copy.emplace(item)).*member = std::move(*wanted);
    }
    return copy;
  }

  template <typename Item>
  void rewrite(Item& item, const Place& place, TextFields<Item> fields) const {
    for (const auto& [member, kind, field] : fields) rewrite(item.*member, place, kind, field);
  }

  void hardware_and_tasks() {
    for (std::uint32_t index = 0; index < project_.modules.size(); ++index) {
      if (auto module = changed<IoModule>(project_.modules[index], {.module = index},
                                          {{&IoModule::address, Kind::Code, "address"},
                                           {&IoModule::device, Kind::Words, "device"},
                                           {&IoModule::comment, Kind::Words, "comment"}}))
        changes.emplace_back(ModuleSplice{index, 1, {std::move(*module)}});
    }
    for (std::uint32_t index = 0; index < project_.tasks.size(); ++index) {
      if (auto task = changed<CyclicTask>(
              project_.tasks[index], {.task = index},
              {{&CyclicTask::name, Kind::Words, "name"}, {&CyclicTask::interval, Kind::Words, "interval"}}))
        changes.emplace_back(TaskSplice{index, 1, {std::move(*task)}});
    }
  }

  void tags(std::optional<std::uint32_t> owner) {
    const std::vector<Tag>& all = project_.tags_of(owner);
    for (std::uint32_t index = 0; index < all.size(); ++index) {
      if (auto tag = changed<Tag>(all[index], {.program = owner, .tag = index},
                                  {{&Tag::name, Kind::Words, "name"},
                                   {&Tag::type, Kind::Code, "type"},
                                   {&Tag::address, Kind::Code, "address"},
                                   {&Tag::initial, Kind::Code, "initial value"},
                                   {&Tag::safe, Kind::Code, "safe state"},
                                   {&Tag::comment, Kind::Words, "comment"}}))
        changes.push_back(replace_tag(index, std::move(*tag), owner));
    }
  }

  void program(std::uint32_t index) {
    const Program& program = project_.programs[index];
    Place place{.program = index};
    // This comes first, because it replaces the whole program.
    if (auto headed = changed<Program>(program, place,
                                       {{&Program::name, Kind::Words, "name"},
                                        {&Program::returns, Kind::Code, "type"},
                                        {&Program::task, Kind::Words, "task"},
                                        {&Program::comment, Kind::Words, "comment"}}))
      changes.emplace_back(ProgramSplice{index, 1, {std::move(*headed)}});
    tags(index);
    const Kind body = program.is_script() ? Kind::Lua : program.has_known_language() ? Kind::Code : Kind::Words;
    if (const auto text = offer(place, body, program.text, ""))
      changes.emplace_back(text_change(index, program.text, *text));
    if (program.is_chart()) chart(index, program.chart);
    if (program.is_diagram()) diagram(index, program.diagram);
    for (std::uint32_t at = 0; at < program.rungs.size(); ++at) {
      const Rung& rung = program.rungs[at];
      place.rung = at;
      std::optional<Rung> copy = changed<Rung>(rung, place, {{&Rung::comment, Kind::Words, "comment"}});
      if (const auto text = offer(place, Kind::Code, rung.logic.text(), ""))
        (copy ? *copy : copy.emplace(rung)).logic = Logic(*text);
      if (copy) changes.push_back(replace_rung(index, at, std::move(*copy)));
    }
  }

  void chart(std::uint32_t program, const Chart& before) {
    Chart chart = before;
    rewrite<ChartSettings>(chart.settings, {.program = program},
                           {{&ChartSettings::reset, Kind::Code, "reset"},
                            {&ChartSettings::freeze, Kind::Code, "freeze"},
                            {&ChartSettings::alarm, Kind::Code, "alarm"}});
    for (std::uint32_t index = 0; index < chart.steps.size(); ++index) {
      Step& step = chart.steps[index];
      rewrite<Step>(step, {.program = program, .step = index},
                    {{&Step::name, Kind::Words, "name"},
                     {&Step::comment, Kind::Words, "comment"},
                     {&Step::least, Kind::Code, "time"},
                     {&Step::most, Kind::Code, "time"},
                     {&Step::preset, Kind::Code, "condition"},
                     {&Step::inside, Kind::Words, "step"},
                     {&Step::grafcet, Kind::Words, "network"}});
      for (std::uint32_t action = 0; action < step.actions.size(); ++action) {
        rewrite<StepAction>(step.actions[action], {.program = program, .step = index, .action = action},
                            {{&StepAction::name, Kind::Words, "name"},
                             {&StepAction::time, Kind::Code, "time"},
                             {&StepAction::target, Kind::Code, "action"},
                             {&StepAction::code, Kind::Code, "action"},
                             {&StepAction::on, Kind::Code, "condition"},
                             {&StepAction::when, Kind::Code, "condition"},
                             {&StepAction::force, Kind::Words, "action"}});
      }
    }
    for (std::uint32_t index = 0; index < chart.transitions.size(); ++index) {
      Transition& link = chart.transitions[index];
      const Place place{.program = program, .transition = index};
      rewrite<Transition>(link, place,
                          {{&Transition::name, Kind::Words, "name"},
                           {&Transition::condition, Kind::Code, "condition"},
                           {&Transition::comment, Kind::Words, "comment"}});
      for (std::vector<std::string>* const side : {&link.from, &link.to}) {
        if (const auto names = offer(place, Kind::Words, join(*side, " "), "step")) *side = step_list(*names);
      }
    }
    if (chart != before) changes.emplace_back(chart_change(program, before, std::move(chart)));
  }

  void diagram(std::uint32_t program, const Diagram& before) {
    Diagram diagram = before;
    for (std::uint32_t index = 0; index < diagram.size(); ++index) {
      DiagramNode& node = diagram[index];
      const Place place{.program = program, .node = index};
      rewrite(node.text, place, node.kind == DiagramNode::Kind::Note ? Kind::Words : Kind::Code, "");
      rewrite(node.instance, place, Kind::Code, "instance");
      for (DiagramPin& pin : node.pins) rewrite(pin.value, place, Kind::Code, "operand");
    }
    if (diagram != before) changes.emplace_back(diagram_change(program, before, std::move(diagram)));
  }

  bool connection(PanelNode& node, Place& place) const {
    bool is_changed = false;
    for (auto& [name, value] : node.properties) {
      if (name != "key" && name != "password") is_changed |= rewrite(value, place, kind_in_connections(name), name);
    }
    std::erase_if(node.properties, [](const auto& property) { return property.second.empty(); });
    place.connection->push_back(0);
    for (PanelNode& child : node.children) {
      is_changed |= connection(child, place);
      ++place.connection->back();
    }
    place.connection->pop_back();
    return is_changed;
  }

  void panel(const PanelNode& node, Place& place) {
    std::optional<PanelNode> copy;
    for (const auto& [name, value] : node.properties) {
      if (auto wanted = offer(place, kind_in_panel(node, name, value), value, name))
        (copy ? *copy : copy.emplace(PanelNode{node.kind, node.properties})).set(name, std::move(*wanted));
    }
    if (copy) changes.emplace_back(PanelProperties{*place.panel, std::move(copy->properties)});
    place.panel->push_back(0);
    for (const PanelNode& child : node.children) {
      panel(child, place);
      ++place.panel->back();
    }
    place.panel->pop_back();
  }

  void watches() {
    for (std::size_t index = 0; index < project_.watches.size(); ++index) {
      WatchList list = project_.watches[index];
      for (WatchItem& item : list.items) rewrite(item.name, {}, Kind::Code, "watch list");
      if (list != project_.watches[index]) changes.emplace_back(WatchSplice{index, 1, {std::move(list)}});
    }
  }

  const Project& project_;
  const TextVisitor& visitor_;
};

}  // namespace

std::vector<Change> visit_texts(const Project& project, const TextVisitor& visitor) {
  return TextWalk(project, visitor).changes;
}

}  // namespace stile
