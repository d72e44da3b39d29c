#include "workbench/properties.hpp"

#include <utility>

#include "compiler/ladder/pins.hpp"
#include "compiler/tags.hpp"
#include "runtime/blocks/catalogue.hpp"
#include "workbench/project_edits.hpp"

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
    if (other.family == block->family) properties.back().choices.push_back(other.name);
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
  const Tag* tag = block->pins.empty() ? nullptr : document.find_tag(operands.text(tool.selection().pin));
  if (tag) append(properties, tag_properties(document, tag - document.project().tags.data()));
  return properties;
}

}  // namespace

Properties project_properties(Document& document) {
  const auto setting = [&document](std::string label, std::string ProjectSettings::*field, std::string help) {
    const auto set = [&document, field](const std::string& value) {
      ProjectSettings settings = document.project().settings;
      settings.*field = value;
      if (settings != document.project().settings) document.commit({"Change project", {settings}});
    };
    return Property{Kind::Text, std::move(label), document.project().settings.*field, set, std::move(help)};
  };
  return {heading("Project"), setting("Name", &ProjectSettings::name, "The name that the controller reports"),
          setting("Controller", &ProjectSettings::target, "The model that the project is compiled for"),
          setting("Comment", &ProjectSettings::comment, "What the project is for")};
}

Properties program_properties(Document& document, std::size_t index) {
  const Program& program = document.project().programs[index];
  return {heading("Program"),
          {Kind::Text, "Name", program.name,
           [&document, index](const std::string& name) { rename_program(document, index, name); },
           "Programs run in the order that the navigator lists them"},
          {Kind::Text, "Comment", program.comment,
           [&document, index](const std::string& comment) {
             Program changed = document.project().programs[index];
             changed.comment = comment;
             document.commit({"Comment program", {ProgramSplice{index, 1, {std::move(changed)}}}});
           },
           "Shown as the title of the program's drawing"}};
}

Properties tag_properties(Document& document, std::size_t index) {
  Properties properties{heading("Tag")};
  for (const TagField& field : tag_fields()) {
    properties.push_back(
        {field.flag                 ? Kind::Flag
         : field.text == &Tag::type ? Kind::Choice
                                    : Kind::Text,
         std::string(field.label), field.get(document.project().tags[index]),
         [&document, index, &field](const std::string& value) { set_tag_field(document, index, field, value); },
         std::string(field.help)});
    if (field.text == &Tag::type) properties.back().choices = built_in_type_names();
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
