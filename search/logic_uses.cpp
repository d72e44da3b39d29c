#include "search/logic_uses.hpp"

#include "common/text.hpp"
#include "compiler/il/il_parser.hpp"
#include "compiler/ladder/pins.hpp"
#include "compiler/locked/section.hpp"
#include "compiler/st/declaration_parser.hpp"
#include "editors/diagram/diagram_layout.hpp"
#include "runtime/memory/scalar_text.hpp"

namespace stile {
namespace {

/// How many items a block's ranges have; 1 if that is known only when it runs.
std::uint64_t range_length(const Block& block, const std::function<std::string_view(std::size_t)>& operand) {
  for (const char* const name : {"LEN", "N", "BYTES"}) {
    const Pin* const pin = block.find_pin(name);
    if (!pin || pin->takes != Pin::Takes::Count) continue;
    const auto count = static_cast<std::uint64_t>(
        std::clamp<Wide>(parse_integer(operand(pin - block.pins.data())).value_or(1), 1, MemoryMap::max_count));
    return pin->name == "BYTES" ? (count + 1) / 2 : count;
  }
  return 1;
}

void pin_uses(CodeUses& uses, const BlockUse& use, std::size_t index,
              const std::function<std::string_view(std::size_t)>& operand) {
  const Block& block = *use.block;
  const Pin& pin = block.pins[index];
  if (pin.takes == Pin::Takes::Label || operand(index).empty()) return;
  CodeUses::Operand whole{block.form == Block::Form::Coil ? Access::Write : CodeUses::access_through(pin)};
  if (pin.takes == Pin::Takes::Fixed) whole.type = scalar_named(pin.type);
  if (pin.takes == Pin::Takes::Data || pin.takes == Pin::Takes::Code || pin.is_range()) whole.type = use.suffix;
  if (!whole.type && pin.takes == Pin::Takes::Data && block.raw_type != Scalar::Bool &&
      block.form == Block::Form::Function)
    whole.type = block.raw_type;
  if (whole.type == Scalar::Bool) whole.type.reset();
  if (pin.takes == Pin::Takes::State && operand(index).starts_with('%'))
    whole.count = (register_form_of(block) ? *register_form_of(block) : block).register_words;
  if (pin.is_range()) whole.count = range_length(block, operand);
  uses.expression(operand(index), whole);
}

void element_uses(CodeUses& uses, const Element& element) {
  BlockUse use = uses.names.find_instruction(element.name);
  uses.by = element.name;
  if (!use.block || use.block->family == "This project") uses.instruction(element.name);
  const bool is_bit = use.block && (use.block->form == Block::Form::Contact || use.block->form == Block::Form::Coil);
  if (!use.block || is_bit) {
    for (const Argument& argument : element.arguments)
      uses.expression(argument.text, !use.block                             ? Access::Named
                                     : use.block->form == Block::Form::Coil ? Access::Write
                                                                            : Access::Read);
    return;
  }
  use.block = uses.names.block_of(element);
  const PinOperands operands = match_pins(*use.block, element);
  for (std::size_t pin = 0; pin < use.block->pins.size(); ++pin)
    pin_uses(uses, use, pin, [&](std::size_t at) { return operands.text(at); });
  for (const Argument& argument : element.arguments) {
    if (!operands.faults.empty() && std::count(operands.arguments.begin(), operands.arguments.end(), &argument) == 0)
      uses.expression(argument.text, Access::Named);
  }
}

void chart_uses(CodeUses& uses, std::uint32_t index, const Program& program) {
  const Chart& chart = program.chart;

  uses.place = {.program = index};
  uses.expression(chart.settings.reset);
  uses.expression(chart.settings.freeze);
  uses.expression(chart.settings.alarm, Access::Write);
  for (std::uint32_t at = 0; at < chart.steps.size(); ++at) {
    const Step& step = chart.steps[at];
    uses.place = {.program = index, .step = at};
    uses.by = "";
    for (const std::string* const code : {&step.least, &step.most, &step.preset}) uses.expression(*code);
    for (std::uint32_t number = 0; number < step.actions.size(); ++number) {
      const StepAction& action = step.actions[number];
      uses.place.action = number;
      uses.by = "action";
      uses.expression(action.target, Access::Write);
      for (const std::string* const code : {&action.time, &action.code, &action.when}) uses.expression(*code);
      if (action.on.find('(') != std::string::npos) uses.expression(action.on);
    }
  }
  uses.by = "";
  for (std::uint32_t at = 0; at < chart.transitions.size(); ++at) {
    uses.place = {.program = index, .transition = at};
    uses.expression(chart.transitions[at].condition);
  }
}

Access access_to_value(const DiagramGraph& graph, const NodeShape& value) {
  const bool is_written = !value.inputs.empty() && value.inputs[0].given && !value.inputs[0].given->from.empty();
  bool is_read = false;
  for (const Terminal target : value.outputs.empty() ? std::vector<Terminal>() : value.outputs[0].targets) {
    const Pin* const pin = graph.input(target).pin;
    if (pin && CodeUses::access_through(*pin) != Access::Read) return Access::Both;
    is_read = true;
  }
  return !is_written ? Access::Read : is_read ? Access::Both : Access::Write;
}

void diagram_uses(CodeUses& uses, std::uint32_t index, const Diagram& diagram) {
  const DiagramGraph graph = graph_of(diagram, uses.names);
  for (std::uint32_t at = 0; at < diagram.size(); ++at) {
    const DiagramNode& node = diagram[at];
    uses.place = {.program = index, .node = at};
    uses.by = node.is_block() ? std::string_view(node.text) : "";
    if (node.is_value()) uses.expression(node.text, access_to_value(graph, graph.nodes[at]));
    if (!node.is_block()) continue;
    uses.instruction(node.text);
    uses.expression(node.instance, Access::Both);
    const BlockUse& use = graph.nodes[at].use;
    const auto operand = [&](std::size_t pin) {
      const DiagramPin* const given = node.find_pin(use.block->pins[pin].name);
      return given ? std::string_view(given->value) : "";
    };
    for (const DiagramPin& given : node.pins) {
      const Pin* const pin = use.block ? use.block->find_pin(given.name) : nullptr;
      pin ? pin_uses(uses, use, pin - use.block->pins.data(), operand) : uses.expression(given.value);
    }
  }
}

void instruction_list_uses(CodeUses& uses, std::string_view body) {
  using Kind = IlInstruction::Kind;
  for (const IlInstruction& each : parse_instruction_list(body).instructions) {
    if (each.kind == Kind::Label || each.kind == Kind::Jump) continue;
    uses.by = each.word;
    const bool sets_input =
        each.kind == Kind::Function && each.operands.size() == 1 && !uses.names.find_instruction(each.word).block;
    if (each.kind == Kind::Function && !sets_input) uses.instruction(each.word);
    for (const std::string_view operand : each.operands)
      uses.expression(operand, each.kind == Kind::Store || each.kind == Kind::Set || each.kind == Kind::Reset
                                   ? Access::Write
                               : each.kind == Kind::Call || sets_input ? Access::Both
                                                                       : Access::Read);
  }
}

/// A locked program says what it needs, but not what it does with it.
void locked_uses(CodeUses& uses, const Lock& lock) {
  const Section section = readable_section(lock);
  uses.by = "locked";
  for (const Section::Need& need : section.needs) {
    const std::string_view name = std::string_view(need.key).substr(need.key.rfind(' ') + 1);
    if (!need.key.starts_with("end ")) uses.expression(name, Access::Named);
  }
}

void text_uses(CodeUses& uses, const Program& program) {
  const LineIndex lines(program.text);
  uses.lines = &lines;
  if (program.is_script()) {
    uses.script(program.text);
  } else if (program.kind == Program::Kind::Types) {
    const ParsedTypes parsed = parse_types(program.text);
    const Place whole = uses.place;
    for (const TextType& type : parsed.types) {
      if (!type.is_struct && !type.declared.tag.type.starts_with('('))
        declaration_uses(uses, type.declared.tag, lines.narrow(whole, type.declared.where));
      for (const TextTag& field : type.fields) declaration_uses(uses, field.tag, lines.narrow(whole, field.where));
    }
  } else if (program.language == il_language) {
    instruction_list_uses(uses, parse_header(program.text).body);
  } else {
    uses.expression(parse_header(program.text).body);
  }
  uses.lines = nullptr;
}

}  // namespace

void declaration_uses(CodeUses& uses, const Tag& tag, const Place& place) {
  const bool is_plain = scalar_named(tag.type) || find_block(tag.type);
  if (is_plain && tag.initial.empty()) return;
  uses.place = place;
  uses.by = "declaration";
  if (!is_plain) uses.expression(tag.type, Access::Named);
  uses.expression(tag.initial);
}

void program_uses(CodeUses& uses, std::uint32_t index) {
  const Program& program = uses.names.project().programs[index];
  for (const OwnTag& own : uses.names.own()) {
    if (!own.place.step && !own.place.transition) declaration_uses(uses, own.tag, own.place);
  }
  uses.place = {.program = index};
  uses.by = "";
  if (program.lock) return locked_uses(uses, *program.lock);
  if (program.is_textual() || program.is_script()) return text_uses(uses, program);
  if (program.is_chart()) chart_uses(uses, index, program);
  if (program.is_diagram()) diagram_uses(uses, index, program.diagram);
  for (std::uint32_t at = 0; at < program.rungs.size(); ++at) {
    uses.place = {.program = index, .rung = at, .element = 0};
    for_each_element(program.rungs[at].logic.series(), [&](const Element& element) {
      element_uses(uses, element);
      ++*uses.place.element;
    });
    // A rung that does not parse still keeps its tags from counting as unused.
    uses.by = "";
    if (program.rungs[at].logic.error()) uses.expression(program.rungs[at].logic.text(), Access::Named);
  }
}

}  // namespace stile
