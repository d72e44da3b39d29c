#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <optional>
#include <string_view>
#include <type_traits>

namespace stile {

/// The elementary types that fit a register. Images store these numbers: add only at the end.
enum class Scalar : std::uint8_t {
  Bool,
  Byte,
  Word,
  Dword,
  Lword,
  Sint,
  Int,
  Dint,
  Lint,
  Usint,
  Uint,
  Udint,
  Ulint,
  Real,
  Lreal,
  Time,
  Date,
  TimeOfDay,
  DateAndTime,
  Char,
  Wchar,
};
inline constexpr std::size_t scalar_count = static_cast<std::size_t>(Scalar::Wchar) + 1;

/// A scalar in a register: integers extended to 64 bits, a REAL in the low half, times in nanoseconds.
using Bits = std::uint64_t;

/// Nanoseconds. Dates count from 1970.
using Duration = std::int64_t;
inline constexpr Duration millisecond = 1'000'000;
inline constexpr Duration second = 1000 * millisecond;
inline constexpr Duration day = 86'400 * second;

constexpr bool is_between(Scalar type, Scalar first, Scalar last) { return type >= first && type <= last; }
constexpr bool is_bit_string(Scalar type) { return is_between(type, Scalar::Byte, Scalar::Lword); }
constexpr bool is_signed_integer(Scalar type) { return is_between(type, Scalar::Sint, Scalar::Lint); }
/// Bit strings count: they take part in arithmetic as unsigned numbers.
constexpr bool is_integer(Scalar type) { return is_between(type, Scalar::Byte, Scalar::Ulint); }
constexpr bool is_real(Scalar type) { return type == Scalar::Real || type == Scalar::Lreal; }
constexpr bool is_number(Scalar type) { return is_integer(type) || is_real(type); }
constexpr bool is_temporal(Scalar type) { return is_between(type, Scalar::Time, Scalar::DateAndTime); }
constexpr bool is_character(Scalar type) { return type == Scalar::Char || type == Scalar::Wchar; }
constexpr bool is_signed(Scalar type) { return is_signed_integer(type) || is_temporal(type); }

constexpr std::uint32_t size_of(Scalar type) {
  constexpr std::array<std::uint8_t, scalar_count> sizes{1, 1, 2, 4, 8, 1, 2, 4, 8, 1, 2, 4, 8, 4, 8, 8, 8, 8, 8, 1, 2};
  return sizes[static_cast<std::size_t>(type)];
}
constexpr std::uint32_t width_of(Scalar type) { return type == Scalar::Bool ? 1 : 8 * size_of(type); }

/// Cuts `bits` to the type's width and extends it again: the register form of that bit pattern.
constexpr Bits normalise(Scalar type, Bits bits) {
  const std::uint32_t unused = 64 - width_of(type);
  if (is_signed(type)) return static_cast<Bits>(static_cast<std::int64_t>(bits << unused) >> unused);
  return bits << unused >> unused;
}

std::string_view name_of(Scalar type);
std::optional<Scalar> scalar_named(std::string_view name);

template <typename T>
constexpr T from_bits(Bits bits) {
  if constexpr (std::is_same_v<T, float>) {
    return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  } else if constexpr (std::is_same_v<T, double>) {
    return std::bit_cast<double>(bits);
  } else {
    return static_cast<T>(bits);
  }
}

template <typename T>
constexpr Bits to_bits(T value) {
  if constexpr (std::is_same_v<T, float>) {
    return std::bit_cast<std::uint32_t>(value);
  } else if constexpr (std::is_same_v<T, double>) {
    return std::bit_cast<Bits>(value);
  } else {
    return static_cast<Bits>(value);  // NOLINT(bugprone-signed-char-misuse): SINT is a number
  }
}

/// Holds every value of every integer type, and the sum or difference of any two.
using Wide = __int128;

constexpr Wide integer_value(Scalar type, Bits bits) {
  return is_signed(type) ? Wide{static_cast<std::int64_t>(bits)} : Wide{bits};
}
constexpr bool fits(Scalar type, Wide value) {
  return integer_value(type, normalise(type, static_cast<Bits>(value))) == value;
}
constexpr Wide highest(Scalar type) { return (Wide{1} << (width_of(type) - (is_signed(type) ? 1 : 0))) - 1; }
constexpr Wide lowest(Scalar type) { return is_signed(type) ? -highest(type) - 1 : 0; }

constexpr double real_value(Scalar type, Bits bits) {
  if (type == Scalar::Real) return from_bits<float>(bits);
  return type == Scalar::Lreal ? from_bits<double>(bits) : static_cast<double>(integer_value(type, bits));
}
constexpr Bits real_bits(Scalar type, double value) {
  return type == Scalar::Real ? to_bits(static_cast<float>(value)) : to_bits(value);
}

}  // namespace stile
