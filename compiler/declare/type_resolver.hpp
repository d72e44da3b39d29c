#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "compiler/typed/expression_checker.hpp"

namespace stile {

/// The type that a text names or describes, such as `INT`, `STRING[20]`, `ARRAY[1..N] OF Recipe` or
/// `(Idle, Busy)`. An enumeration takes `name`. Nothing if there was a problem.
std::optional<DeclaredType> resolve_type(ExpressionChecker& checker, std::string_view text,
                                         const std::string& name = "");

/// The same for a tag, with its own initial value in place of the type's.
std::optional<DeclaredType> resolve_tag_type(ExpressionChecker& checker, const Tag& tag, const std::string& name = "");

/// Lays out the members of a structure or an instance, each on a word boundary unless it is a single byte.
class RecordBuilder {
 public:
  RecordBuilder(ExpressionChecker& checker, Type::Kind kind, std::string name)
      : checker_(checker), type_{kind, std::move(name)} {}

  /// Nothing if the record has grown too large.
  std::optional<Field> add(const std::string& name, const DeclaredType& type, Role role = Role::Local);
  /// Room that has no name. Returns its offset.
  std::uint32_t reserve(std::uint32_t bytes);
  DeclaredType finish();

 private:
  ExpressionChecker& checker_;
  Type type_;
  Bytes initial_;
};

}  // namespace stile
