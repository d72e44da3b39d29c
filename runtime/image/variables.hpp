#pragma once

#include <cstdint>
#include <optional>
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
  bool constant = false;

  bool operator==(const Variable&) const = default;
};

/// A value made ready to be stored without allocating.
struct Value {
  Location location;
  Bits bits = 0;
  /// For a string, its bytes with the final zero.
  std::string text;

  void store_in(Memory& memory) const;
};

enum class ValueStyle : std::uint8_t {
  /// As in a program: `TRUE`, `T#1s`, `'text'`.
  Literal,
  /// As in a table: 1, 1000, text.
  Plain,
};

/// Finds a program's variables by name, and turns their values into text and back. The image must outlive it.
class Variables {
 public:
  explicit Variables(const Image& image);

  /// A tag, a program's own tag (`Main.Count`), a member (`Delay.ET`), an element (`Table[2]`), a bit
  /// (`Flags.3`), a system bit or an address (`%R43:DINT`). Throws Error.
  Variable find(std::string_view name) const;
  std::optional<Variable> try_find(std::string_view name) const;
  /// The same as `find`, for things that hold one value.
  Variable find_value(std::string_view name) const;

  /// The names of the first `most` single values that make up a variable; just `name` if it is one, or unknown.
  std::vector<std::string> values_in(const std::string& name, std::size_t most) const;

  const Image& image() const { return image_; }
  const Type& type_of(const Variable& variable) const { return image_.types[variable.type]; }
  std::uint32_t size_of(const Variable& variable) const {
    return image_.size_in_memory(variable.type, variable.location);
  }

  std::string format(const Variable& variable, const Memory& memory, ValueStyle style) const;
  /// For a variable that fits a register.
  std::string format(const Variable& variable, Bits value, ValueStyle style) const;
  /// Takes either style. Throws Error, also for a constant.
  Value parse(const Variable& variable, std::string_view text) const;
  /// Text as it is, with no quotes or escapes. Throws Error if it does not fit.
  Value string_value(const Variable& variable, std::string_view stored) const;

 private:
  Variable find_root(std::string_view& rest) const;
  Variable find_member(Variable owner, std::string_view owner_name, std::string_view& rest) const;
  Variable find_element(Variable owner, std::string_view owner_name, std::string_view& rest) const;

  const Image& image_;
  std::unordered_map<std::string, const Symbol*> symbols_;
};

/// The address of a system bit, if `name` is the name of one.
std::optional<Address> system_bit_named(std::string_view name);

}  // namespace stile
