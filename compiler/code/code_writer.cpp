#include "compiler/code/code_writer.hpp"

#include <algorithm>

#include "runtime/blocks/catalogue.hpp"
#include "runtime/blocks/operands.hpp"

namespace stile {

CodeWriter::Temporary::Temporary(CodeWriter& writer, std::size_t count)
    : writer_(writer), first_(writer.registers_used_) {
  if (first_ + count > register_count) throw TooComplex();
  writer.registers_used_ += count;
}

void CodeWriter::set(Register target, Bits value) {
  emit({.opcode = Opcode::Constant, .a = target, .immediate = static_cast<std::int64_t>(value)});
}

void CodeWriter::move(Register target, Register source) { emit({.opcode = Opcode::Move, .a = target, .b = source}); }

void CodeWriter::logic(Operation operation, Register target, Register left, Register right) {
  emit({.opcode = Opcode::Compute, .a = target, .b = left, .c = right, .detail = static_cast<std::uint8_t>(operation)});
}

CodeWriter::Jump CodeWriter::jump(Opcode kind, Register condition) {
  emit({.opcode = kind, .a = condition});
  return unit_.code.size() - 1;
}

void CodeWriter::land(Jump jump) { unit_.code[jump].immediate = static_cast<std::int64_t>(unit_.code.size()); }

void CodeWriter::mark(std::uint32_t number) {
  unit_.marks.push_back({static_cast<std::uint32_t>(unit_.code.size()), number});
}

void CodeWriter::evaluate(const Expr& expr, Register target) {
  using Kind = Expr::Kind;
  const std::vector<Expr>& operands = expr.operands;
  switch (expr.kind) {
  case Kind::Invalid: break;
  case Kind::Constant: set(target, expr.value); break;
  case Kind::Self: move(target, 0); break;
  case Kind::Address: load_address(operands[0], target); break;
  case Kind::Forced: access(Opcode::IsForced, operands[0], target); break;
  case Kind::Compute: compute(expr, target); break;
  case Kind::Native: native(expr, target); break;
  case Kind::Assign: assign(operands[0], operands[1]); break;
  case Kind::Variable: {
    const Type& type = storage_.type(expr.type);
    type.fits_register() ? access(Opcode::Load, expr, target)
                         : load_address(expr, target, type.is_string() ? string_capacity_bits(type.capacity()) : 0);
    break;
  }
  case Kind::Convert:
    evaluate(operands[0], target);
    emit({.opcode = Opcode::Convert,
          .a = target,
          .b = target,
          .type = expr.works_in,
          .detail = static_cast<std::uint8_t>(expr.second_type),
          .checked = expr.checked});
    break;
  case Kind::Index:
    evaluate(operands[0], target);
    emit({.opcode = Opcode::Index,
          .a = target,
          .b = target,
          .type = expr.works_in,
          .immediate = static_cast<std::int64_t>(expr.value)});
    break;
  case Kind::Run:
    load_address(operands[0], target);
    emit({.opcode = Opcode::Call, .a = target, .immediate = static_cast<std::int64_t>(expr.value)});
    break;
  case Kind::Sequence:
    for (const Expr& step : operands) evaluate(step, target);
    break;
  case Kind::When: {
    evaluate(operands[0], target);
    const Jump skip = jump(Opcode::JumpUnless, target);
    evaluate(operands[1], target);
    land(skip);
    break;
  }
  }
  if (expr.probe) emit({.opcode = Opcode::Probe, .a = target, .immediate = *expr.probe});
}

void CodeWriter::compute(const Expr& expr, Register target) {
  const Expr& last = expr.operands.back();
  evaluate(expr.operands[0], target);
  // In `i <= 10 AND Table[i] > 0` the test on the left is there to guard the right.
  const bool logical =
      expr.works_in == Scalar::Bool && (expr.operation == Operation::And || expr.operation == Operation::Or);
  if (logical && may_trip(last) && !last.contains(Expr::Kind::Run)) {
    const Jump decided = jump(expr.operation == Operation::And ? Opcode::JumpUnless : Opcode::JumpIf, target);
    evaluate(last, target);
    return land(decided);
  }
  const Temporary right(*this);
  if (expr.operands.size() > 1) evaluate(last, right);
  emit({.opcode = Opcode::Compute,
        .a = target,
        .b = target,
        .c = expr.operands.size() > 1 ? right : target,
        .type = expr.works_in,
        .detail = static_cast<std::uint8_t>(expr.operation),
        .checked = expr.checked});
}

void CodeWriter::native(const Expr& expr, Register target) {
  const Temporary first(*this, std::max<std::size_t>(expr.operands.size(), 1));
  for (std::size_t index = 0; index < expr.operands.size(); ++index)
    evaluate(expr.operands[index], static_cast<Register>(first + index));
  emit({.opcode = Opcode::Native,
        .a = target,
        .b = first,
        .c = static_cast<Register>(expr.operands.size()),
        .type = expr.works_in,
        .detail = static_cast<std::uint8_t>(expr.second_type),
        .checked = expr.checked,
        .immediate = storage_.native_number(*expr.block)});
}

void CodeWriter::emit_for(const Expr& variable, const Instruction& instruction) {
  if (variable.anchor != 0) anchored_.emplace_back(position(), variable.anchor);
  emit(instruction);
}

void CodeWriter::load_address(const Expr& variable, Register target, Bits high_bits) {
  emit_for(variable, {.opcode = Opcode::Constant,
                      .a = target,
                      .immediate = static_cast<std::int64_t>(variable.location.offset | high_bits)});
  if (variable.operands.empty()) return;
  const Temporary base(*this);
  evaluate(variable.operands[0], base);
  emit({.opcode = Opcode::Compute,
        .a = target,
        .b = target,
        .c = base,
        .type = Scalar::Lint,
        .detail = static_cast<std::uint8_t>(Operation::Add)});
}

void CodeWriter::access(Opcode opcode, const Expr& variable, Register value) {
  const Location& at = variable.location;
  Instruction op{.opcode = opcode,
                 .a = value,
                 .c = at.bit,
                 .type = at.type,
                 .detail = static_cast<std::uint8_t>(at.packing),
                 .indirect = !variable.operands.empty(),
                 .immediate = at.offset};
  if (!op.indirect || variable.operands[0].kind == Expr::Kind::Self) return emit_for(variable, op);
  const Temporary base(*this);
  evaluate(variable.operands[0], base);
  op.b = base;
  emit_for(variable, op);
}

void CodeWriter::store(const Expr& variable, Register value, bool checked) {
  const Type& type = storage_.type(variable.type);
  if (type.fits_register()) return access(Opcode::Store, variable, value);
  const Temporary pair(*this, 2);
  evaluate(variable, pair);
  if (!type.is_string()) return emit({.opcode = Opcode::Copy, .a = pair, .b = value, .immediate = type.size});
  move(pair + 1, value);
  emit({.opcode = Opcode::Native,
        .a = pair,
        .b = pair,
        .c = 2,
        .detail = static_cast<std::uint8_t>(type.scalar),
        .checked = checked,
        .immediate = storage_.native_number(*find_block("#assign text"))});
}

void CodeWriter::assign(const Expr& variable, const Expr& value) {
  const Temporary result(*this);
  evaluate(value, result);
  store(variable, result);
}

void CodeWriter::perform(const Expr& expr) {
  const Temporary ignored(*this);
  evaluate(expr, ignored);
}

bool may_trip(const Expr& expr) {
  const bool divides = expr.kind == Expr::Kind::Compute &&
                       (expr.operation == Operation::Div || expr.operation == Operation::Mod) &&
                       expr.operands[1].kind != Expr::Kind::Constant;
  return divides || expr.kind == Expr::Kind::Index || std::any_of(expr.operands.begin(), expr.operands.end(), may_trip);
}

}  // namespace stile
