#include <utility>

#include "common/text.hpp"
#include "compiler/ladder/element_compiler.hpp"

namespace stile {

void ElementCompiler::instance() {
  Declarations& declarations = checker_.declarations();
  const TypeId type = declarations.instance_type(block_);
  const std::optional<Syntax> state_syntax = parse(0);
  Expr state = state_syntax ? checker_.check(*state_syntax) : Expr();
  if (state.valid() && (state.kind != Expr::Kind::Variable || state.type != type)) {
    reporter_.report(Code::TypeMismatch, "{0} keeps its state in a tag of type {0}, not in {1}", block_.name,
                     rules_.quoted(state));
    state = {};
  }
  if (state.valid()) usage_.note_instance(state);
  const auto member = [&](const Pin& pin) {
    Expr field = checker_.field_of(state, *declarations.types()[type].find_field(pin.name));
    field.text = pin.name;
    return field;
  };

  // When the call gives the power pin a value of its own, power only enables the block.
  const Pin* power_in = block_.power_pin(Role::Input);
  const bool enables = !power_in || !operands_.text(power_in - block_.pins.data()).empty();
  const CodeWriter::Jump disabled = enables ? code_.jump(Opcode::JumpUnless, power_) : 0;

  std::vector<std::pair<const Pin*, Expr>> outputs;
  for (std::size_t index = 1; index < block_.pins.size(); ++index) {
    const Pin& pin = block_.pins[index];
    const std::optional<Syntax> syntax = parse(index);
    if (!syntax) {
      if (pin.role == Role::Output && state.valid()) {
        probes_.pins.push_back({static_cast<std::uint32_t>(index), fmt::format("{}.{}", state.text, pin.name)});
      }
      continue;
    }
    Expr operand = fixed_operand(index, *syntax);
    if (pin.role == Role::Output) {
      outputs.emplace_back(&pin, std::move(operand));
    } else {
      show_as_seen(index, operand);
      code_.assign(member(pin), operand);
    }
  }
  if (!enables) code_.store(member(*power_in), power_);
  code_.run_instance(block_, state);
  for (const auto& [pin, target] : outputs) {
    if (target.valid()) usage_.note_write(target);
    code_.assign(target, rules_.assignable(member(*pin), target));
  }
  if (enables) {
    code_.land(disabled);
  } else if (const Pin* power_out = block_.power_pin(Role::Output)) {
    code_.evaluate(member(*power_out), power_);
  }
}

}  // namespace stile
