#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/memory/memory.hpp"

namespace stile {

/// An index into a TypeTable. The scalars come first, under their own numbers.
using TypeId = std::uint32_t;
constexpr TypeId type_id(Scalar scalar) { return static_cast<TypeId>(scalar); }
constexpr bool is_scalar(TypeId type) { return type < scalar_count; }

/// An in-out member holds the address of what it stands for.
enum class Role : std::uint8_t { Local, Input, Output, InOut };
inline constexpr Scalar address_type = Scalar::Udint;

/// The types of a chart's parts. No user's type can have a name with a space in it.
inline constexpr std::string_view step_type_name = "chart step", transition_type_name = "chart transition",
                                  action_type_name = "chart action";

struct Field {
  std::string name;
  TypeId type = 0;
  std::uint32_t offset = 0;
  Role role = Role::Local;

  bool operator==(const Field&) const = default;
};

struct Bounds {
  std::int32_t low = 0;
  std::int32_t high = 0;

  std::uint64_t count() const { return static_cast<std::uint64_t>(std::int64_t{high} - low + 1); }
  bool operator==(const Bounds&) const = default;
};

struct Enumerator {
  std::string name;
  std::int64_t value = 0;

  bool operator==(const Enumerator&) const = default;
};

struct Type {
  enum class Kind : std::uint8_t { Scalar, Instance, Struct, Array, Enum, String };

  Kind kind = Kind::Scalar;
  std::string name;
  std::uint32_t size = 0;
  /// How a value is held, for the kinds that fit a register; for a string, one character.
  Scalar scalar = Scalar::Bool;
  std::vector<Field> fields;

  TypeId element = 0;
  std::vector<Bounds> dimensions;
  std::vector<Enumerator> enumerators;

  bool fits_register() const { return kind == Kind::Scalar || kind == Kind::Enum; }
  bool is_string() const { return kind == Kind::String; }
  /// How many characters a string can hold. A zero follows the last.
  std::uint32_t capacity() const { return size / size_of(scalar) - 1; }
  /// Where a value of this type lies if it starts at `offset`.
  Location at(std::uint32_t offset) const { return {offset, fits_register() ? scalar : Scalar::Bool}; }
  /// "[2,1]" for an array's element at that position.
  std::string subscript(std::uint64_t position) const;
  const Enumerator* find_enumerator(std::string_view wanted) const;
  const Field* find_field(std::string_view wanted) const;
  bool operator==(const Type&) const = default;
};

/// A type refers only to types before it.
using TypeTable = std::vector<Type>;

TypeTable scalar_types();

/// The same for two types only if they have one name and are built alike. `of_part` gives those of its parts.
std::string signature_of(const Type& type, const std::function<std::string(TypeId)>& of_part);

}  // namespace stile
