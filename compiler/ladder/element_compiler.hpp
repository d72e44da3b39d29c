#pragma once

#include <optional>
#include <vector>

#include "compiler/code/code_writer.hpp"
#include "compiler/ladder/pins.hpp"
#include "compiler/probe_map.hpp"
#include "compiler/typed/expression_checker.hpp"
#include "compiler/usage.hpp"
#include "runtime/blocks/catalogue.hpp"

namespace stile {

/// What every front end works with while it compiles one unit.
struct UnitContext {
  ExpressionChecker& checker;
  CodeWriter& code;
  Usage& usage;
};

/// Compiles one element of a rung. `power` holds the power that comes in, and then the power that leaves.
class ElementCompiler {
 public:
  ElementCompiler(const UnitContext& unit, const Element& element, BlockUse use, Register power);

  ElementProbes compile();

 private:
  using Temporary = CodeWriter::Temporary;

  void contact(Register state);
  void coil(Register state);
  /// Leaves in `value` whether it has just risen, or fallen.
  void detect_edge(Register value);
  void instance();
  void function();

  /// Parses the pin's operand, and reports if one is needed and missing.
  std::optional<Syntax> parse(std::size_t pin);
  /// The operand of a pin that has a type of its own, converted if it is an input.
  Expr fixed_operand(std::size_t pin, const Syntax& syntax);
  std::vector<Expr> data_operands();
  std::optional<Scalar> data_type(const std::vector<Expr>& inputs, const Expr* target);
  Expr function_result(std::vector<Expr> inputs, const Expr* target);
  void store_result(Expr result, const Expr& target);

  /// Makes the operand's value show beside its pin when online.
  void show(std::size_t pin, const Expr& operand);
  void show_as_seen(std::size_t pin, Expr& operand);

  ExpressionChecker& checker_;
  TypeRules& rules_;
  Reporter& reporter_;
  CodeWriter& code_;
  Usage& usage_;
  const Block& block_;
  std::optional<Scalar> suffix_;
  PinOperands operands_;
  Register power_;
  ElementProbes probes_;
};

}  // namespace stile
