#pragma once

#include <optional>
#include <string_view>

#include "compiler/declarations.hpp"
#include "compiler/st/syntax.hpp"
#include "compiler/typed/type_rules.hpp"

namespace stile {

/// Turns syntax into typed expressions. A problem is reported once and gives an invalid expression.
class ExpressionChecker {
 public:
  ExpressionChecker(Declarations& declarations, Reporter& reporter)
      : declarations_(declarations), reporter_(reporter), rules_(declarations.types(), reporter) {}

  /// Nothing, and a problem, if the text is not an expression.
  std::optional<Syntax> parse(std::string_view text);

  /// `suffix` says how word addresses are read, as in ADD_DINT.
  Expr check(const Syntax& syntax, std::optional<Scalar> suffix = std::nullopt);
  /// For something that should be of type `wanted`: an address on its own is read as that type.
  Expr check_as(const Syntax& syntax, TypeId wanted);
  /// An address on its own, read as `type` unless it names a bit or a type itself.
  Expr address(std::string_view text, std::optional<Scalar> type);

  /// A member of an instance.
  Expr field_of(Expr owner, const Field& field) const;

  TypeRules& rules() { return rules_; }
  Reporter& reporter() { return reporter_; }
  Declarations& declarations() { return declarations_; }

 private:
  Expr dispatch(const Syntax& syntax, std::optional<Scalar> suffix);
  Expr name(std::string_view text);
  Expr member(Expr owner, std::string_view word);
  Expr located(const Address& address, Scalar type);

  Declarations& declarations_;
  Reporter& reporter_;
  TypeRules rules_;
};

/// Whether it is an address in a bit area with no type of its own.
bool is_bare_bit_address(const Syntax& syntax);

}  // namespace stile
