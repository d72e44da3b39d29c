#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "runtime/memory/scalar.hpp"

namespace stile {

// Nothing here depends on the locale. The std::optional parsers and `write_literal` do not allocate.

/// `12`, `-1_000`, `16#FF`, `2#1010`. Nothing if it is malformed or needs more than 64 bits.
std::optional<Wide> parse_integer(std::string_view text);
/// `1.5`, `1_000.0`, `2e-3`, `7`; also `inf` and `nan`. Rounded once, to `type`.
std::optional<Bits> parse_real(Scalar type, std::string_view text);
/// `T#1m30s`, `TIME#-1.5s`, `250ms`.
std::optional<Duration> parse_duration(std::string_view text);

/// An IEC literal, with or without its type prefix. BOOL also takes 0 and 1, and the time types a plain
/// number of their unit. A based number may give the bit pattern of a signed type.
std::optional<Bits> try_parse_scalar(Scalar type, std::string_view text);
/// The same. Throws Error saying what the type takes.
Bits parse_scalar(Scalar type, std::string_view text);

/// What to write for a value of the type: "a whole number from 0 to 255".
std::string expected_text(Scalar type);

/// A table's cell, ready to be parsed. Where commas do not separate the cells, a spreadsheet may have written 1.5 as
/// 1,5; and data tools write whole numbers as 1.0. Throws Error if a comma could mean thousands.
std::string spreadsheet_number(std::string cell, Scalar type, char separator);

using LiteralBuffer = std::array<char, 64>;
/// As an IEC literal that reads back exactly: `TRUE`, `1.5`, `T#1s500ms`. The result points into `buffer`.
std::string_view write_literal(Scalar type, Bits value, LiteralBuffer& buffer);
std::string format_literal(Scalar type, Bits value);

/// For tables: BOOL is 0 or 1 and TIME is whole milliseconds.
std::string format_plain(Scalar type, Bits value);

/// "-32768 to 32767".
std::string range_text(Scalar type);

}  // namespace stile
