#pragma once

#include <map>
#include <string>

#include "compiler/typed/expression_checker.hpp"
#include "runtime/screens/catalogue.hpp"

namespace stile {

/// Turns a panel's expressions into the image's bindings. Problems go to the reporter's place.
class Binder {
 public:
  Binder(ExpressionChecker& checker, Image& image) : checker_(checker), image_(image) {}

  /// What an expression has to be.
  struct Demand {
    std::string_view property;
    PropertyInfo::Type type;
    bool written = false;
    /// For a word address that names no type.
    std::optional<Scalar> address_as = {};
    /// How many values a run has.
    std::uint32_t count = 0;
  };

  /// Invalid after a problem. It points into `text`.
  Expr check(std::string_view text, const Demand& demand);
  /// `unbound` after a problem.
  std::int32_t bind(std::string_view text, const Demand& demand);
  /// `name` is empty unless the controller can find it by that.
  std::int32_t bind(const Expr& value, std::string name = "", std::uint32_t count = 0);
  /// As the controller knows the variable that this names; empty if it names none that stays put.
  std::string name_of(const Syntax& syntax, const Expr& value);
  /// Puts the memory that all of them read into the image.
  void finish();

 private:
  Expr check(const Syntax& syntax, const Demand& demand);
  bool suits(const Expr& value, const Demand& demand, bool is_address) const;
  std::int32_t bind_run(const Expr& first, const std::string& name, const Demand& demand);
  std::string path_of(const Syntax& syntax);
  void note_reads(const Expr& value, bool whole);

  ExpressionChecker& checker_;
  Image& image_;
  std::map<std::string, std::int32_t> known_;
};

}  // namespace stile
