// The part of LadderImport that is about blocks. A function whose result has one use becomes part of that operand.
#include <algorithm>

#include "common/error.hpp"
#include "common/text.hpp"
#include "compiler/chart/to_ladder/contacts.hpp"
#include "compiler/typed/conversions.hpp"
#include "interchange/import/ladder_import.hpp"
#include "interchange/rewriter.hpp"
#include "runtime/blocks/catalogue.hpp"

namespace stile {
namespace {

using Kind = Shape::Kind;
using Binding = Argument::Binding;

/// Among the values of a function: its call, once its inputs have been followed. No pin has this name.
constexpr const char* whole_call = "(call)";
constexpr std::size_t longest_call = 400;

std::string_view operator_of(const Shape& shape) {
  static const std::map<std::string, std::string_view> signs{
      {"ADD", "+"},   {"SUB", "-"}, {"MUL", "*"}, {"DIV", "/"}, {"MOD", "MOD"}, {"AND", "AND"}, {"OR", "OR"},
      {"XOR", "XOR"}, {"EQ", "="},  {"NE", "<>"}, {"LT", "<"},  {"LE", "<="},   {"GT", ">"},    {"GE", ">="}};
  const auto found =
      shape.block && shape.block->form == Block::Form::Function ? signs.find(fold_case(shape.text)) : signs.end();
  return found == signs.end() ? "" : found->second;
}

bool is_built_in(const Shape& shape) { return shape.block && shape.block->form == Block::Form::Function; }

/// Whether it changes more than its result.
bool has_effects(const Shape& shape) {
  return !shape.block || (!shape.block->find_pin(shape.result()) && shape.block->power != Block::Power::Result) ||
         std::any_of(shape.block->pins.begin(), shape.block->pins.end(),
                     [&](const Pin& pin) { return pin.role != Role::Input && pin.name != shape.result(); });
}

/// Whether working out its result can. Only such a block has a form that wraps.
bool can_fail(const Block& block) {
  const std::optional<Scalar> from = scalar_named(block.pins[0].type), to = scalar_named(block.pins.back().type);
  const bool only_widens =
      block.lowering == Block::Lowering::Convert && from && to && (from == Scalar::Bool || widens(*from, *to));
  return block.result_pin() && block.lowering != Block::Lowering::Copy && !only_widens;
}

Series contacts_of(const std::string& condition) {
  try {
    if (ParsedRung parsed = parse_rung(as_contacts(condition)); !parsed.error) return std::move(parsed.series);
  } catch (const Error&) {
    // The compiler will say what is wrong with it.
  }
  return {{{"NO", {{condition}}}}};
}

}  // namespace

bool LadderImport::is_bool(const Outlet& outlet) const { return same_name(drawing_.type_at(context_, outlet), "BOOL"); }

bool LadderImport::is_read_only_when_enabled(std::uint32_t index) const {
  const Shape& shape = shapes_[index];
  return !shape.enable() || std::all_of(shape.readers.begin(), shape.readers.end(), [&](const WireEnd& reader) {
    const Shape& other = shapes_[reader.shape];
    if (reader.pin == "ENO") return true;
    if (other.kind == Kind::Write) return other.sense == Block::Sense::Plain && other.inputs[0].sources.size() == 1;
    return other.enable() && reader.input != 0 && !other.enable()->negated &&
           other.enable()->sources == std::vector<Outlet>{{index, "ENO"}};
  });
}

bool LadderImport::is_read_only_as_power(std::uint32_t index) const {
  const std::vector<WireEnd>& readers = shapes_[index].readers;
  return std::all_of(readers.begin(), readers.end(), [this](const WireEnd& reader) {
    const Shape& other = shapes_[reader.shape];
    const Inlet& input = other.inputs[reader.input];
    const Pin* const trigger = other.block && !other.enable() ? other.block->power_pin(Role::Input) : nullptr;
    return !input.negated && (other.kind == Kind::Contact || other.kind == Kind::Coil || &input == other.enable() ||
                              (trigger && trigger->name == input.name));
  });
}

std::string LadderImport::take_target(std::uint32_t index, const std::string& pin) {
  for (const WireEnd& reader : shapes_[index].readers) {
    const Shape& other = shapes_[reader.shape];
    if (reader.pin != pin || other.kind != Kind::Write || other.sense != Block::Sense::Plain ||
        other.inputs[0].negated || other.inputs[0].sources.size() > 1 || made_[reader.shape].is_done ||
        other.text.empty())
      continue;
    // Storing it at once must not change what the rest of the network reads, unless it was to be stored now anyway.
    const std::vector<std::string> names = names_in(other.text);
    const bool is_wanted_now = made_[reader.shape].busy || shapes_[index].enable();
    if (!is_wanted_now && !names.empty() && networks_[other.network].mentions[names[0]] > 1) continue;
    made_[reader.shape].is_done = true;
    return other.text;
  }
  return "";
}

std::string LadderImport::result_helper(std::uint32_t index, const std::string& pin) {
  const Shape& shape = shapes_[index];
  std::string type = drawing_.type_at(context_, {index, pin});
  for (const Inlet& input : shape.inputs) {
    if (type.empty() && !input.sources.empty() && is_digit(shapes_[input.sources[0].shape].text[0]))
      type = shapes_[input.sources[0].shape].text.find('.') == std::string::npos ? "" : "REAL";
  }
  std::string name =
      context_.add_helper(shape.text + "_Result", type.empty() ? "INT" : type, "What a block gives to several others");
  context_.changed(shape.line(), "the helper tag {} holds the result of {}{}", name, excerpt(shape.text),
                   type.empty() ? "; check that it should be an INT" : "");
  return name;
}

std::vector<Argument> LadderImport::arguments_of(std::uint32_t index, const Inlet* but) {
  const Shape& shape = shapes_[index];
  std::vector<Argument> arguments;
  for (const Inlet& input : shape.inputs) {
    if (&input == but || &input == shape.enable() ||
        (input.sources.empty() && (!is_built_in(shape) || shape.readers.empty())))
      continue;
    const bool is_named = !is_built_in(shape) && is_name(input.name);
    arguments.push_back(
        {value_of(index, input), is_named ? Binding::Input : Binding::Positional, is_named ? input.name : ""});
  }
  return arguments;
}

std::string LadderImport::call_text(std::uint32_t index, const std::vector<Argument>& arguments) {
  const Shape& shape = shapes_[index];
  const std::string_view sign = operator_of(shape);
  std::vector<std::string> parts;
  const bool is_infix =
      !sign.empty() && (arguments.size() == 2 || (arguments.size() > 2 && shape.block->power != Block::Power::Result));
  for (const Argument& argument : arguments) {
    parts.push_back(argument.binding != Binding::Positional
                        ? argument.pin + (argument.binding == Binding::Input ? " := " : " => ") + argument.text
                    : is_infix ? bracketed(argument.text)
                               : argument.text);
  }
  if (is_built_in(shape) && parts.size() == 1 && shape.block->lowering == Block::Lowering::Copy) return parts[0];
  if (is_built_in(shape) && parts.size() == 1 && same_name(shape.text, "NOT")) return "NOT " + bracketed(parts[0]);
  return is_infix ? join(parts, fmt::format(" {} ", sign)) : fmt::format("{}({})", shape.text, join(parts, ", "));
}

void LadderImport::run_block(std::uint32_t index) {
  Made& made = made_[index];
  if (made.is_done || made.busy) return;
  made.busy = ++blocks_under_way_;
  if (shapes_[index].kind == Kind::Statements) {
    // A comment at its end would take the closing bracket with it.
    const std::string& code = shapes_[index].text;
    made.node =
        add_action(index, {"ST", {{code + (code.find("//") == std::string::npos ? "" : "\n;")}}}, enabling(index));
  } else {
    shapes_[index].is_instance() ? run_instance(index) : run_function(index);
  }
  --blocks_under_way_;
  made.busy.reset();
  made.is_done = true;
}

void LadderImport::run_instance(std::uint32_t index) {
  const Shape& shape = shapes_[index];
  const Pin* const power_in = shape.block ? shape.block->power_pin(Role::Input) : nullptr;
  const Pin* const power_out = shape.block ? shape.block->power_pin(Role::Output) : nullptr;
  const Inlet* const trigger = power_in ? shape.find_input(power_in->name) : nullptr;
  const Inlet* const powered = shape.enable()                         ? shape.enable()
                               : trigger && !trigger->sources.empty() ? trigger
                                                                      : nullptr;
  const auto power = [&] { return powered ? power_of(index, *powered) : Sources{PowerGraph::rail}; };

  // What feeds its other pins gets rungs of its own. If those come first, its own rung stays in one piece.
  Sources sources = networks_[shape.network].reads_own_blocks ? power() : Sources();
  Element element{shape.text, arguments_of(index, powered)};
  if (sources.empty()) sources = power();

  const bool only_enables = powered != trigger || !trigger;
  if (power_in && only_enables && power_in->name != "EN" && (!trigger || trigger->sources.empty()))
    element.arguments.push_back({shape.instance + "." + power_in->name, Binding::Input, power_in->name});
  element.arguments.insert(element.arguments.begin(), {shape.instance});
  const bool gives_power = power_out && (!only_enables || power_out->name == "ENO");
  for (const std::string& output : shape.outputs) {
    if (output == "ENO" || shape.find_input(output) || (gives_power && output == power_out->name)) continue;
    if (const std::string target = take_target(index, output); !target.empty())
      element.arguments.push_back({target, Binding::Output, output});
  }
  made_[index].node = add_action(index, std::move(element), std::move(sources),
                                 gives_power ? shape.instance + "." + power_out->name : "");
}

void LadderImport::run_function(std::uint32_t index) {
  const Shape& shape = shapes_[index];
  const std::string result = shape.result();
  Made& made = made_[index];
  const auto uses = std::count_if(shape.readers.begin(), shape.readers.end(),
                                  [&](const WireEnd& reader) { return reader.pin == result; });
  const bool gives_bool = is_bool({index, result}), is_chained = is_read_only_when_enabled(index);
  const bool is_wired =
      std::any_of(shape.inputs.begin(), shape.inputs.end(), [](const Inlet& input) { return !input.sources.empty(); });
  if (uses == 0 && (!has_effects(shape) || (!is_wired && shape.block && !shape.inputs.empty()))) return;

  // Gates are drawn as contacts when they are needed.
  const bool is_power = gives_bool && is_read_only_as_power(index);
  if (gives_bool && is_built_in(shape) && !shape.enable() && (uses == 1 || is_power)) return;
  const Sources power = shape.enable() && networks_[shape.network].reads_own_blocks ? enabling(index) : Sources();
  std::vector<Argument> arguments = arguments_of(index);
  std::string text = call_text(index, arguments);
  const bool loops = made.values.contains(result);
  std::string target = loops                                           ? made.values[result]
                       : is_chained && (!gives_bool || shape.enable()) ? take_target(index, result)
                                                                       : "";
  const bool must_hold =
      has_effects(shape) || loops ||
      (uses > 1 && !is_power && (!gives_bool || is_unsteady(index, text) || text.size() > longest_call));
  if (!target.empty() || must_hold) {
    if (target.empty() &&
        (uses > 0 || (shape.block && shape.block->power != Block::Power::Result && shape.block->find_pin(result))))
      target = result_helper(index, result);
    if (!is_chained && !target.empty()) {
      // A function that is not enabled gives 0.
      add_action(index,
                 {"MOV",
                  {{same_name(context_.type_of(target), "TIME") ? "T#0s"
                    : gives_bool                                ? "FALSE"
                                                                : "0"},
                   {target}}},
                 {PowerGraph::rail});
    }
    return hold_result(index, std::move(arguments), std::move(target), power.empty() ? enabling(index) : power);
  }
  made.values[whole_call] = std::move(text);
}

void LadderImport::hold_result(std::uint32_t index, std::vector<Argument> arguments, std::string target,
                               const Sources& power) {
  const Shape& shape = shapes_[index];
  Made& made = made_[index];
  for (const std::string& output : shape.outputs) {
    const auto is_read = [&](const WireEnd& reader) { return reader.pin == output; };
    if (output == "ENO" || output == shape.result() || shape.find_input(output) ||
        std::none_of(shape.readers.begin(), shape.readers.end(), is_read))
      continue;
    const std::string place = take_target(index, output);
    arguments.push_back(
        {made.values[output] = place.empty() ? result_helper(index, output) : place, Binding::Output, output});
  }
  Element element{shape.text, arguments};
  if (shape.block && shape.block->power == Block::Power::Result) {
    // As a box its result would be its power, and not ENO.
    element = target.empty() ? Element{"ST", {{call_text(index, arguments) + ";"}}}
                             : Element{"MOV", {{call_text(index, arguments)}, {target}}};
  } else if (!target.empty()) {
    element.arguments.push_back(
        {target, is_built_in(shape) ? Binding::Positional : Binding::Output, is_built_in(shape) ? "" : shape.result()});
  }
  if (is_built_in(shape) && shape.block->power != Block::Power::Result) {
    const std::optional<Scalar> type = scalar_named(context_.type_of(target));
    const bool passes_on = std::any_of(shape.readers.begin(), shape.readers.end(),
                                       [](const WireEnd& reader) { return reader.pin == "ENO"; });
    const bool fails_alike = (type && is_real(*type) && !passes_on) ||
                             (shape.enable() && (same_name(shape.text, "DIV") || same_name(shape.text, "MOD")));
    if (shape.block->lowering == Block::Lowering::Copy) element.name = "MOV";
    if (shape.block->power == Block::Power::Success && !fails_alike && can_fail(*shape.block))
      element.name += wrap_suffix;
    if (shape.block->power == Block::Power::ShiftedOut) element = {"MOV", {{call_text(index, arguments)}, {target}}};
  }
  made.values[shape.result()] = std::move(target);
  made.node = add_action(index, std::move(element), power);
}

std::string LadderImport::block_value(const Outlet& outlet) {
  const Shape& shape = shapes_[outlet.shape];
  Made& made = made_[outlet.shape];
  const auto enabled = [&] { return shape.enable() ? value_of(outlet.shape, *shape.enable()) : "TRUE"; };
  if (made.busy && !shape.is_instance()) {
    if (outlet.pin == "ENO" || shape.kind == Kind::Statements)
      return broken(outlet.shape, fmt::format("the wires go round in a loop through {}", excerpt(shape.text)));
    context_.changed(shape.line(), "the wires go round in a loop through {}, which reads its result of the scan before",
                     excerpt(shape.text));
    return made.values[outlet.pin] = result_helper(outlet.shape, outlet.pin);
  }
  run_block(outlet.shape);
  if (const auto held = made.values.find(outlet.pin); held != made.values.end()) return held->second;
  const Inlet* const passed = shape.find_input(outlet.pin);
  if (shape.is_instance() && !passed && (outlet.pin != "ENO" || (shape.block && shape.block->find_pin("ENO"))))
    return shape.instance + "." + outlet.pin;
  if (made.busy)
    return broken(outlet.shape, fmt::format("the wires go round in a loop through {}", excerpt(shape.instance)));

  made.busy = ++blocks_under_way_;
  std::string text = passed                             ? value_of(outlet.shape, *passed)
                     : outlet.pin == "ENO"              ? enabled()
                     : made.values.contains(whole_call) ? made.values[whole_call]
                                                        : call_text(outlet.shape, arguments_of(outlet.shape));
  if (!passed && outlet.pin != "ENO" && !is_read_only_when_enabled(outlet.shape)) {
    const std::string type = drawing_.type_at(context_, outlet);
    text = same_name(type, "BOOL") ? bracketed(enabled()) + " AND " + bracketed(text)
                                   : fmt::format("SEL({}, {}, {})", enabled(),
                                                 same_name(type, "TIME")     ? "T#0s"
                                                 : same_name(type, "STRING") ? "''"
                                                                             : "0",
                                                 text);
  }
  --blocks_under_way_;
  made.busy.reset();
  if (!made.values.contains(outlet.pin) && text.size() > longest_call && shape.is_function())
    made.values[outlet.pin] = result_helper(outlet.shape, outlet.pin);
  if (!made.values.contains(outlet.pin)) {
    if (!passed && outlet.pin != "ENO" && !shape.enable()) made.values[whole_call] = text;
    return text;
  }
  add_action(outlet.shape, {"MOV", {{text}, {made.values[outlet.pin]}}}, {PowerGraph::rail});
  return made.values[outlet.pin];
}

LadderImport::Node LadderImport::block_flow(const Outlet& outlet) {
  const std::uint32_t index = outlet.shape;
  const Shape& shape = shapes_[index];
  Made& made = made_[index];
  const auto read = [&] { return add_test(index, contacts_of(value(outlet)), {PowerGraph::rail}, true); };
  if (made.busy) return read();
  run_block(index);
  const std::string power_after = made.node ? graph_.items[*made.node].power_after : "";
  if (made.node && (power_after.empty() ? outlet.pin == "ENO" : power_after == shape.instance + "." + outlet.pin))
    return *made.node;
  if (outlet.pin != "ENO" && (!shape.is_function() || made.values.contains(outlet.pin))) return read();

  made.busy = ++blocks_under_way_;
  Series parts;
  Sources sources;
  const std::string_view sign =
      outlet.pin == "ENO" || shape.enable() || shape.inputs.empty() || made.values.contains(whole_call)
          ? ""
          : operator_of(shape);
  const bool is_copy = is_built_in(shape) && shape.block->lowering == Block::Lowering::Copy &&
                       shape.inputs.size() == 1 && !shape.enable();
  if (sign == "OR" || (is_copy && outlet.pin != "ENO")) {
    for (const Inlet& input : shape.inputs) {
      for (const Node source : power_of(index, input)) {
        if (std::find(sources.begin(), sources.end(), source) == sources.end()) sources.push_back(source);
      }
    }
  } else if (sign == "AND") {
    if (networks_[shape.network].reads_own_blocks) sources = power_of(index, shape.inputs[0]);
    for (const Argument& argument : arguments_of(index, shape.inputs.data())) {
      for (Part& part : contacts_of(argument.text)) parts.push_back(std::move(part));
    }
    if (sources.empty()) sources = power_of(index, shape.inputs[0]);
  } else {
    if (outlet.pin != "ENO")
      parts = contacts_of(made.values.contains(whole_call) ? made.values[whole_call]
                                                           : call_text(index, arguments_of(index)));
    sources = enabling(index);
  }
  --blocks_under_way_;
  made.busy.reset();
  const Node node = add_test(index, std::move(parts), std::move(sources), true);
  const auto looped = made.values.find(outlet.pin);
  return looped == made.values.end() ? node : add_action(index, {"OUT", {{looped->second}}}, {node}, looped->second);
}

}  // namespace stile
