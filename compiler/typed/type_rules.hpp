#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "compiler/problem.hpp"
#include "compiler/storage.hpp"
#include "compiler/typed/conversions.hpp"

namespace stile {

/// Builds typed operations and assignments, and says in an engineer's words why one cannot be built.
class TypeRules {
 public:
  TypeRules(Storage& storage, Reporter& reporter) : storage_(storage), reporter_(reporter) {}

  /// A loose expression counts as a DINT or an LREAL.
  const Type& type_of(const Expr& expr) const;

  /// `name` is the operator or instruction as the user wrote it.
  Expr operation(Operation operation, std::string_view name, std::vector<Expr> operands);

  /// `value` as something of type `wanted`. `destination` names what it is for, as in "PT of TON".
  Expr assignable(Expr value, TypeId wanted, std::string_view destination);
  /// `value` as something to store in `target`. A raw address takes any integer of its width.
  Expr assignable(Expr value, const Expr& target);
  /// Reports unless logic may write `target`.
  bool writable(const Expr& target);

  /// "'Speed' (INT)", or just "5".
  std::string quoted(const Expr& expr) const;
  void warn_of_zero_divisor(Operation operation, const Expr& divisor);

 private:
  Expr time_operation(Operation operation, Expr left, Expr right);

  /// Of strings, characters or enumerations; invalid for anything else.
  Expr special_comparison(Operation operation, Expr left, Expr right);
  /// A literal of one character as that character; anything else as it is.
  Expr as_character(Expr expr) const;

  Storage& storage_;
  Reporter& reporter_;
};

Use use_for(Operation operation);

}  // namespace stile
