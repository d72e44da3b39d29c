#pragma once

#include <optional>
#include <vector>

#include "compiler/typed/expression_checker.hpp"

namespace stile {

/// The operand of a pin that takes many items. It is read in two steps, because a tag's type has a say in
/// the block's data type, and that in turn says how an address is read.
class RangeOperand {
 public:
  RangeOperand(ExpressionChecker& checker, const Block& block, const Pin& pin, const Syntax& syntax);

  /// The type of its items, if it has one of its own.
  std::optional<Scalar> own_type() const { return own_type_; }
  /// For characters: the length of a literal, and whether it is a string at all.
  std::optional<std::uint32_t> literal_length() const;
  bool is_string() const;

  /// Appends its three arguments. False if there was a problem.
  bool append_to(std::vector<Expr>& arguments, Scalar type);
  /// After that: its first item, and how many there are if that is known.
  Expr& first() { return first_; }
  std::optional<std::uint64_t> known_count() const { return known_count_; }

 private:
  void read_table(Scalar type);
  void read_address(Scalar type);
  bool append_string(std::vector<Expr>& arguments);
  std::string label() const { return pin_.name + " of " + block_.name; }

  ExpressionChecker& checker_;
  const Block& block_;
  const Pin& pin_;
  const Syntax& syntax_;
  Expr first_;
  /// The variable whose end is the range's end; invalid if that is the end of an area.
  Expr container_;
  std::optional<Scalar> own_type_;
  std::optional<std::uint64_t> known_count_;
};

/// Three arguments that stand for a range that was left out.
void append_empty_range(std::vector<Expr>& arguments);

}  // namespace stile
