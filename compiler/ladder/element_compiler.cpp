#include "compiler/ladder/element_compiler.hpp"

#include <utility>

#include "common/text.hpp"

namespace stile {
namespace {

using Sense = Block::Sense;

std::string name_in_controller(const Expr& operand) {
  if (operand.kind != Expr::Kind::Variable) return "";
  std::optional<Address> address = try_parse_address(operand.text);
  if (!address) return std::string(operand.text);
  address->type = operand.location.type;
  return to_typed_string(*address);
}

}  // namespace

ElementCompiler::ElementCompiler(const UnitContext& unit, const Element& element, BlockUse use, Register power)
    : checker_(unit.checker),
      rules_(checker_.rules()),
      reporter_(checker_.reporter()),
      code_(unit.code),
      usage_(unit.usage),
      block_(*use.block),
      suffix_(use.suffix),
      operands_(match_pins(block_, element)),
      power_(power) {}

ElementProbes ElementCompiler::compile() {
  for (const std::string& fault : operands_.faults) reporter_.report(Code::BadArguments, "{}", fault);
  const Temporary state(code_);
  switch (block_.form) {
  case Block::Form::Contact: contact(state); break;
  case Block::Form::Coil: coil(state); break;
  case Block::Form::Instance: instance(); break;
  case Block::Form::Function: function(); break;
  }
  const bool has_state = block_.form == Block::Form::Contact || block_.form == Block::Form::Coil;
  probes_.flow = code_.new_probe();
  code_.emit({.opcode = Opcode::Flow, .a = power_, .b = has_state ? state : power_, .immediate = probes_.flow});
  return std::move(probes_);
}

std::optional<Syntax> ElementCompiler::parse(std::size_t pin) {
  if (!operands_.text(pin).empty()) return checker_.parse(operands_.text(pin));
  const Pin& declared = block_.pins[pin];
  if (!operands_.faults.empty()) return std::nullopt;
  if (declared.need == Pin::Need::Expected) {
    reporter_.report(Code::NoPreset, "{} has no {}", block_.name, declared.name);
  } else if (declared.takes == Pin::Takes::State) {
    reporter_.report(Code::MissingOperand, "{0} needs a tag of type {0} to hold its state", block_.name);
  } else if (declared.need == Pin::Need::Required) {
    reporter_.report(Code::MissingOperand, "{} needs an operand{}", block_.name,
                     block_.pins.size() > 1 ? " for " + declared.name : "");
  }
  return std::nullopt;
}

Expr ElementCompiler::fixed_operand(std::size_t pin, const Syntax& syntax) {
  const Pin& declared = block_.pins[pin];
  const TypeId type = *checker_.declarations().find_type(declared.type);
  Expr operand = checker_.check_as(syntax, type);
  show(pin, operand);
  if (declared.role == Role::Output) return rules_.writable(operand) ? operand : Expr();
  if (operand.loose == Expr::Loose::No && operand.type == type) return operand;
  return rules_.assignable(std::move(operand), type,
                           block_.pins.size() > 1 ? declared.name + " of " + block_.name : block_.name);
}

void ElementCompiler::show(std::size_t pin, const Expr& operand) {
  if (operand.kind == Expr::Kind::Constant || !operand.valid()) return;
  probes_.pins.push_back({static_cast<std::uint32_t>(pin), name_in_controller(operand)});
}

void ElementCompiler::show_as_seen(std::size_t pin, Expr& operand) {
  for (PinProbe& shown : probes_.pins) {
    // A variable that has been converted shows as it is in memory.
    const bool converted = !shown.variable.empty() && operand.kind != Expr::Kind::Variable;
    if (shown.pin != pin || !operand.scalar() || converted) continue;
    shown.probe = operand.probe = code_.new_probe();
    shown.type = *operand.scalar();
  }
}

void ElementCompiler::detect_edge(Register value) {
  const Expr memory = variable(type_id(Scalar::Bool), checker_.declarations().allocate(type_id(Scalar::Bool)));
  const Temporary before(code_);
  code_.evaluate(memory, before);
  code_.store(memory, value);
  code_.logic(block_.sense == Sense::Rising ? Operation::Gt : Operation::Lt, value, value, before);
}

void ElementCompiler::contact(Register state) {
  const std::optional<Syntax> syntax = parse(0);
  if (!syntax) return;
  code_.evaluate(fixed_operand(0, *syntax), state);
  if (block_.sense == Sense::Negated) code_.logic(Operation::Not, state, state);
  if (block_.sense == Sense::Rising || block_.sense == Sense::Falling) detect_edge(state);
  code_.logic(Operation::And, power_, power_, state);
}

void ElementCompiler::coil(Register state) {
  const std::optional<Syntax> syntax = parse(0);
  const Expr target = syntax ? fixed_operand(0, *syntax) : Expr();
  if (!target.valid()) return;
  if (!target.is(Scalar::Bool))
    return reporter_.report(Code::TypeMismatch, "a coil writes a BOOL, not {}", rules_.quoted(target));
  const bool latches = block_.sense == Sense::Set || block_.sense == Sense::Reset;
  usage_.note_coil(target, !latches);
  if (latches) {
    const CodeWriter::Jump unpowered = code_.jump(Opcode::JumpUnless, power_);
    code_.assign(target, constant(Scalar::Bool, block_.sense == Sense::Set));
    code_.land(unpowered);
  } else {
    code_.move(state, power_);
    if (block_.sense == Sense::Negated) code_.logic(Operation::Not, state, state);
    if (block_.sense == Sense::Rising || block_.sense == Sense::Falling) detect_edge(state);
    code_.store(target, state);
  }
  // Read back, so that a forced coil shows as it really is.
  code_.evaluate(target, state);
}

}  // namespace stile
