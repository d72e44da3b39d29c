#include "compiler/code/code_writer.hpp"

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
  Instruction op{.a = target, .b = target, .type = expr.works_in, .checked = expr.checked};
  switch (expr.kind) {
  case Expr::Kind::Invalid: break;
  case Expr::Kind::Constant: set(target, expr.value); break;
  case Expr::Kind::Variable: access(Opcode::Load, expr, target); break;
  case Expr::Kind::Convert:
    evaluate(expr.operands[0], target);
    op.opcode = Opcode::Convert;
    op.detail = static_cast<std::uint8_t>(expr.converts_from);
    emit(op);
    break;
  case Expr::Kind::Compute: {
    evaluate(expr.operands[0], target);
    const Temporary right(*this);
    if (expr.operands.size() > 1) evaluate(expr.operands[1], right);
    op.opcode = Opcode::Compute;
    op.c = expr.operands.size() > 1 ? right : target;
    op.detail = static_cast<std::uint8_t>(expr.operation);
    emit(op);
    break;
  }
  }
  if (expr.probe) emit({.opcode = Opcode::Probe, .a = target, .immediate = *expr.probe});
}

void CodeWriter::access(Opcode opcode, const Expr& variable, Register value) {
  const Location& at = variable.location;
  emit({.opcode = opcode,
        .a = value,
        .c = at.bit,
        .type = at.type,
        .detail = static_cast<std::uint8_t>(at.packing),
        .immediate = at.offset});
}

void CodeWriter::store(const Expr& variable, Register value) { access(Opcode::Store, variable, value); }

void CodeWriter::assign(const Expr& variable, const Expr& value) {
  const Temporary result(*this);
  evaluate(value, result);
  store(variable, result);
}

void CodeWriter::run_instance(const Block& block, const Expr& state) {
  const Temporary address(*this);
  set(address, state.location.offset);
  emit({.opcode = Opcode::Native, .a = address, .b = address, .c = 1, .immediate = declarations_.native_number(block)});
}

}  // namespace stile
