#include "workbench/properties/properties.hpp"

#include <utility>

#include "common/text.hpp"
#include "compiler/hardware/profiles.hpp"
#include "compiler/ladder/pins.hpp"
#include "runtime/blocks/catalogue.hpp"
#include "workbench/project_edits.hpp"
#include "workbench/properties/chart_properties.hpp"

namespace stile {
namespace {

using Kind = Property::Kind;

Property heading(std::string label) { return {Kind::Heading, std::move(label)}; }

void append(Properties& properties, Properties more) {
  std::move(more.begin(), more.end(), std::back_inserter(properties));
}

/// The selection may have moved on by the time a property's editor lets go of its text.
template <typename Action>
auto at_selection(LadderTool& tool, std::size_t pin, Action action) {
  return [&tool, selection = tool.selection(), pin, action](const std::string& value) {
    if (selection.span) {
      tool.select(selection.rung, *selection.span, pin);
    } else {
      tool.select_rungs(selection.anchor_rung, selection.rung);
    }
    action(value);
  };
}

Properties element_properties(Document& document, LadderTool& tool) {
  const Element& element = *tool.current_element();
  const Block* block = tool.current_block();
  Properties properties{heading(block ? block->title : "Unknown instruction"),
                        {Kind::Choice, "Instruction", element.name,
                         at_selection(tool, 0, [&tool](const std::string& name) { tool.change_instruction(name); }),
                         block ? block->help : ""}};
  if (!block) return properties;
  for (const Block& other : catalogue()) {
    if (other.family == tool.names().find_instruction(element.name).block->family && other.listed)
      properties.back().choices.push_back(other.name);
  }
  const PinOperands operands = match_pins(*block, element);
  for (std::size_t index = 0; index < block->pins.size(); ++index) {
    const Pin& pin = block->pins[index];
    const std::string label = pin.takes == Pin::Takes::State ? "Instance" : pin.name == "x" ? "Operand" : pin.name;
    const std::string help =
        pin.need == Pin::Need::Power ? pin.help + ". Leave it empty to use the rung's power." : pin.help;
    properties.push_back({Kind::Text, label, std::string(operands.text(index)),
                          at_selection(tool, index, [&tool](const std::string& text) { tool.set_operand(text); }),
                          help});
  }
  const std::string_view operand = block->pins.empty() ? "" : operands.text(tool.selection().pin);
  const std::optional<Place> place =
      tool.names().find_tag(operand) ? tool.names().definition_of(operand) : std::nullopt;
  if (place && place->tag) append(properties, tag_properties(document, place->program, *place->tag));
  return properties;
}

}  // namespace

Properties project_properties(Document& document) {
  const auto setting = [&document](Kind kind, std::string label, std::string ProjectSettings::*field,
                                   std::string help) {
    return Property{kind, std::move(label), document.project().settings.*field,
                    [&document, field](const std::string& value) { set_project_setting(document, field, value); },
                    std::move(help)};
  };
  Properties properties{
      heading("Project"), setting(Kind::Text, "Name", &ProjectSettings::name, "The name that the controller reports"),
      setting(Kind::Text, "Comment", &ProjectSettings::comment, "What the project is for"),
      setting(Kind::Choice, "Controller", &ProjectSettings::target, "The model that the project is compiled for")};
  for (const TargetProfile& profile : hardware_catalogue().profiles) properties.back().choices.push_back(profile.name);
  return properties;
}

Properties program_properties(Document& document, std::size_t index) {
  const Program& program = document.project().programs[index];
  const auto field = [&](Kind kind, std::string label, std::string Program::*member, std::string help,
                         std::vector<std::string> choices = {}) {
    return Property{
        kind,
        std::move(label),
        program.*member,
        [&document, index, member](const std::string& value) { set_program_field(document, index, member, value); },
        std::move(help),
        std::move(choices)};
  };
  std::string noun(info(program.kind).noun);
  noun[0] = fold_case(noun)[0];
  Properties properties{
      heading(noun),
      {Kind::Text, "Name", program.name,
       [&document, index](const std::string& name) { rename_program(document, index, name); },
       "Calls and instances follow a new name"},
      field(Kind::Text, "Comment", &Program::comment, "The title of its drawing, and a block's help")};
  if (program.kind == Program::Kind::Function) {
    properties.push_back(field(Kind::Choice, "Returns", &Program::returns,
                               "The type of its result, which it assigns to its own name",
                               Names(document, std::nullopt).type_names()));
  } else if (program.kind == Program::Kind::Program) {
    std::vector<std::string> tasks{"", std::string(startup_task), std::string(idle_task)};
    for (const CyclicTask& task : document.project().tasks) tasks.push_back(task.name);
    properties.push_back(
        field(Kind::Choice, "Task", &Program::task,
              "Empty for every 10 ms; startup for once, before the first scan; never to keep it from running", tasks));
  }
  if (program.is_chart() && !program.lock) append(properties, chart_settings_properties(document, index));
  return properties;
}

Properties tag_properties(Document& document, TagOwner owner, std::size_t index) {
  Properties properties{heading("Tag")};
  for (const TagField* field : tag_fields(document.project(), owner)) {
    const std::vector<std::string> choices = field->text == &Tag::type ? Names(document, std::nullopt).type_names()
                                             : field->text == &Tag::direction ? direction_choices()
                                                                              : std::vector<std::string>();
    properties.push_back({field->flag       ? Kind::Flag
                          : choices.empty() ? Kind::Text
                                            : Kind::Choice,
                          std::string(field->label), field->get(document.project().tags_of(owner)[index]),
                          [&document, owner, index, field](const std::string& value) {
                            set_tag_field(document, owner, index, *field, value);
                          },
                          std::string(field->help), choices});
  }
  return properties;
}

Properties ladder_properties(Document& document, LadderTool& tool) {
  const Rung* rung = tool.current_rung();
  if (!rung) return program_properties(document, tool.program_index());
  Properties properties = tool.current_element() ? element_properties(document, tool) : Properties();
  const std::size_t pin = tool.selection().pin;
  append(properties, {heading("Rung"),
                      {Kind::Text, "Comment", rung->comment,
                       at_selection(tool, pin, [&tool](const std::string& text) { tool.set_comment(text); }),
                       "Shown above the rung"},
                      {Kind::Text, "Text", rung->logic.text(),
                       at_selection(tool, pin, [&tool](const std::string& text) { tool.set_rung_text(text); }),
                       "The whole rung, as it is saved"},
                      {Kind::Flag, "Disabled", rung->disabled ? "true" : "false",
                       at_selection(tool, pin, [&tool](const std::string&) { tool.toggle_disabled(); }),
                       "A disabled rung is left out of the program"}});
  return properties;
}

}  // namespace stile
