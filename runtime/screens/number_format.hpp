#pragma once

#include <optional>
#include <string>

#include "runtime/screens/panel_data.hpp"

namespace stile {

/// A value's bits, without the sign that a register extends.
constexpr Bits unsigned_bits(Scalar type, Bits bits) { return bits & (~Bits{0} >> (64 - width_of(type))); }

/// How a numeric field shows its value, and what it takes.
struct NumberFormat {
  /// signed, unsigned, binary, hex, real or scientific.
  std::string style = "signed";
  /// 0 for as many as it takes.
  int digits = 0;
  /// A whole number gets its point put in: with one, 123 shows as 12.3.
  int decimals = 0;
  bool zero_fill = false;
  /// As the value shows.
  std::optional<double> least;
  std::optional<double> most;

  std::string show(const Datum& value) const;
  /// "0 to 100".
  std::string range(Scalar type) const;
  /// The literal to write. Throws Error, naming the range.
  std::string accept(Scalar type, std::string_view typed) const;

 private:
  int base() const { return style == "binary" ? 2 : style == "hex" ? 16 : 10; }
  bool is_unsigned() const { return style == "unsigned" || base() != 10; }
  double scale(Scalar type) const;
  std::pair<double, double> limits(Scalar type) const;
};

}  // namespace stile
