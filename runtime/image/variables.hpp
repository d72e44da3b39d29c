#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "runtime/image/image.hpp"

namespace stile {

/// Something in a program's memory that a user has named.
struct Variable {
  TypeId type = 0;
  Location location;

  bool operator==(const Variable&) const = default;
};

enum class ValueStyle : std::uint8_t {
  /// As in a program: `TRUE`, `T#1s`.
  Literal,
  /// As in a table: 1, 1000.
  Plain,
};

/// Finds a program's variables by name, and turns their values into text and back. The image must outlive it.
class Variables {
 public:
  explicit Variables(const Image& image);

  /// A tag, a member (`Delay.ET`), a bit (`Flags.3`), a system bit or an address (`%R43:DINT`). Throws Error.
  Variable find(std::string_view name) const;
  /// The same, for things that hold one value.
  Variable find_value(std::string_view name) const;

  const Type& type_of(const Variable& variable) const { return image_.types[variable.type]; }
  std::uint32_t size_of(const Variable& variable) const {
    return image_.size_in_memory(variable.type, variable.location);
  }

  std::string format(const Variable& variable, const Memory& memory, ValueStyle style) const;
  /// Throws Error.
  Bits parse(const Variable& variable, std::string_view text) const;

 private:
  Variable find_root(std::string_view& rest) const;
  Variable find_member(const Variable& owner, std::string_view owner_name, std::string_view& rest) const;

  const Image& image_;
  std::unordered_map<std::string, const Symbol*> symbols_;
};

/// The address of a system bit, if `name` is the name of one.
std::optional<Address> system_bit_named(std::string_view name);

}  // namespace stile
