#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/memory/scalar.hpp"

namespace stile {

/// An index into a TypeTable. The scalars come first, under their own numbers.
using TypeId = std::uint32_t;
constexpr TypeId type_id(Scalar scalar) { return static_cast<TypeId>(scalar); }
constexpr bool is_scalar(TypeId type) { return type < scalar_count; }

enum class Role : std::uint8_t { Local, Input, Output };

struct Field {
  std::string name;
  TypeId type = 0;
  std::uint32_t offset = 0;
  Role role = Role::Local;

  bool operator==(const Field&) const = default;
};

struct Type {
  enum class Kind : std::uint8_t { Scalar, Instance };

  Kind kind = Kind::Scalar;
  std::string name;
  std::uint32_t size = 0;
  /// How a value is held, for the kinds that fit a register.
  Scalar scalar = Scalar::Bool;
  std::vector<Field> fields;

  bool fits_register() const { return kind == Kind::Scalar; }
  const Field* find_field(std::string_view wanted) const;
  bool operator==(const Type&) const = default;
};

/// A type refers only to types before it.
using TypeTable = std::vector<Type>;

TypeTable scalar_types();

}  // namespace stile
