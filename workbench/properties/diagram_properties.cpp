#include "workbench/properties/diagram_properties.hpp"

#include "editors/instruction_help.hpp"

namespace stile {

Properties diagram_properties(Document& document, DiagramTool& tool) {
  using Kind = Property::Kind;
  if (tool.selection().size() != 1) return program_properties(document, tool.program_index());
  const std::uint32_t index = *tool.cursor();
  const DiagramNode& node = tool.diagram()[index];
  const NodeShape& shape = tool.graph().nodes[index];
  const Block* const block = shape.use.block;
  // The selection may have moved on by the time a property's editor lets go of its text.
  const auto on_node = [&tool, index](const std::function<void(const std::string&)>& action) {
    return [&tool, index, action](const std::string& value) {
      tool.select({index});
      action(value);
    };
  };
  const auto set_text = on_node([&tool](const std::string& text) { tool.set_text(text); });

  Properties properties{{Kind::Heading, node.is_value()    ? "Value"
                                        : !node.is_block() ? "Note"
                                        : block            ? block->title
                                                           : "Unknown instruction"}};
  if (node.is_block()) {
    properties.push_back({Kind::Choice, "Instruction", node.text,
                          on_node([&tool](const std::string& name) { tool.change_instruction(name); }),
                          block ? block->help : ""});
    for (const Block& other : catalogue()) {
      if (block && other.family == block->family && other.listed && fits_diagram(other))
        properties.back().choices.push_back(other.name);
    }
  } else {
    properties.push_back({Kind::Text, "Text", node.text, set_text,
                          node.is_value() ? "A tag, an address or any ST expression" : "It has no effect"});
  }
  if (shape.is_instance()) properties.push_back({Kind::Text, "Instance", node.instance, set_text, block->pins[0].help});
  for (const NodePort& input : block ? shape.inputs : std::vector<NodePort>()) {
    const std::string help = input.pin ? input.pin->help + " (" + pin_kind(*block, *input.pin) + ")" : "Runs the block";
    const std::string wired = input.source ? "(wired)" : "";
    properties.push_back({Kind::Text, input.name,
                          input.source  ? wired
                          : input.given ? input.given->value
                                        : "",
                          on_node([&tool, name = input.name, wired](const std::string& text) {
                            tool.set_operand(name, text == wired ? "" : text);
                          }),
                          help});
  }
  const std::string& named = node.is_value() ? node.text : node.instance;
  const std::optional<Place> place = tool.names().find_tag(named) ? tool.names().definition_of(named) : std::nullopt;
  for (Property& each : place && place->tag ? tag_properties(document, place->program, *place->tag) : Properties())
    properties.push_back(std::move(each));
  return properties;
}

}  // namespace stile
