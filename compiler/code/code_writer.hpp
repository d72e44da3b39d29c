#pragma once

#include <cstdint>
#include <vector>

#include "compiler/declarations.hpp"
#include "compiler/typed/expr.hpp"
#include "runtime/image/image.hpp"

namespace stile {

/// Thrown when logic needs more registers than a unit has.
struct TooComplex {};

/// Appends bytecode to a unit.
class CodeWriter {
 public:
  CodeWriter(Unit& unit, Declarations& declarations) : unit_(unit), declarations_(declarations) {}

  /// A register, reserved for as long as this lives. They are handed out and given back like a stack.
  class Temporary {
   public:
    explicit Temporary(CodeWriter& writer, std::size_t count = 1);
    ~Temporary() { writer_.registers_used_ = first_; }
    Temporary(const Temporary&) = delete;
    Temporary& operator=(const Temporary&) = delete;

    operator Register() const { return static_cast<Register>(first_); }

   private:
    CodeWriter& writer_;
    std::size_t first_;
  };

  /// A jump whose destination is not yet known.
  using Jump = std::size_t;

  void emit(const Instruction& instruction) { unit_.code.push_back(instruction); }
  void set(Register target, Bits value);
  void move(Register target, Register source);
  /// A BOOL operation.
  void logic(Operation operation, Register target, Register left, Register right = 0);

  Jump jump(Opcode kind, Register condition = 0);
  /// Makes the jump land on the next instruction.
  void land(Jump jump);

  void evaluate(const Expr& expr, Register target);
  void store(const Expr& variable, Register value);
  void assign(const Expr& variable, const Expr& value);
  /// Runs a block's behaviour on the instance in `state`.
  void run_instance(const Block& block, const Expr& state);

  /// What follows comes from this rung or line, counted from 1.
  void mark(std::uint32_t number);
  std::uint32_t new_probe() { return unit_.probe_count++; }
  std::uint32_t probe_count() const { return unit_.probe_count; }

 private:
  void access(Opcode opcode, const Expr& variable, Register value);

  Unit& unit_;
  Declarations& declarations_;
  std::size_t registers_used_ = 0;
};

}  // namespace stile
