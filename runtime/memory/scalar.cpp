#include "runtime/memory/scalar.hpp"

#include <utility>

#include "common/text.hpp"

namespace stile {
namespace {

constexpr std::array<std::string_view, scalar_count> names{
    "BOOL",  "BYTE",  "WORD", "DWORD", "LWORD", "SINT", "INT", "DINT", "LINT", "USINT", "UINT",
    "UDINT", "ULINT", "REAL", "LREAL", "TIME",  "DATE", "TOD", "DT",   "CHAR", "WCHAR"};

// The time types already have 64 bits of nanoseconds, so the long ones are the same types.
constexpr std::array<std::pair<std::string_view, Scalar>, 8> other_names{{
    {"TIME_OF_DAY", Scalar::TimeOfDay},
    {"DATE_AND_TIME", Scalar::DateAndTime},
    {"LTIME", Scalar::Time},
    {"LDATE", Scalar::Date},
    {"LTOD", Scalar::TimeOfDay},
    {"LTIME_OF_DAY", Scalar::TimeOfDay},
    {"LDT", Scalar::DateAndTime},
    {"LDATE_AND_TIME", Scalar::DateAndTime},
}};

}  // namespace

std::string_view name_of(Scalar type) { return names[static_cast<std::size_t>(type)]; }

std::optional<Scalar> scalar_named(std::string_view name) {
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (same_name(names[index], name)) return static_cast<Scalar>(index);
  }
  for (const auto& [other, type] : other_names) {
    if (same_name(other, name)) return type;
  }
  return std::nullopt;
}

}  // namespace stile
