#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "runtime/memory/calendar.hpp"
#include "runtime/memory/scalar_text.hpp"

namespace stile {
namespace {

char* write_duration(char* out, Duration time) {
  constexpr std::array<std::pair<std::string_view, Duration>, 7> units{{{"d", day},
                                                                        {"h", 3600 * second},
                                                                        {"m", 60 * second},
                                                                        {"s", second},
                                                                        {"ms", millisecond},
                                                                        {"us", 1000},
                                                                        {"ns", 1}}};
  out = fmt::format_to(out, "T#{}", time < 0 ? "-" : time == 0 ? "0ms" : "");
  Bits rest = time < 0 ? -static_cast<Bits>(time) : static_cast<Bits>(time);
  for (const auto& [name, length] : units) {
    if (rest / length > 0) out = fmt::format_to(out, "{}{}", rest / length, name);
    rest %= length;
  }
  return out;
}

char* write_date_and_time(char* out, Scalar type, Duration value) {
  const CalendarTime time = to_calendar(value);
  out = fmt::format_to(out, "{}#", type == Scalar::Date ? "D" : name_of(type));
  if (type != Scalar::TimeOfDay) out = fmt::format_to(out, "{:04}-{:02}-{:02}", time.year, time.month, time.day);
  if (type == Scalar::Date) return out;
  out = fmt::format_to(out, "{}{:02}:{:02}:{:02}", type == Scalar::TimeOfDay ? "" : "-", time.hour, time.minute,
                       time.second);
  if (const Duration fraction = (value % second + second) % second) {
    out = fmt::format_to(out, ".{:09}", fraction);
    while (out[-1] == '0') --out;
  }
  return out;
}

char* write_real(char* start, Scalar type, Bits value) {
  char* end = type == Scalar::Real ? fmt::format_to(start, "{}", from_bits<float>(value))
                                   : fmt::format_to(start, "{}", from_bits<double>(value));
  const bool looks_whole = std::none_of(start, end, [](char c) { return c == '.' || c == 'e' || c == 'n'; });
  return looks_whole ? fmt::format_to(end, ".0") : end;
}

char* write(char* out, Scalar type, Bits value) {
  if (type == Scalar::Bool) return fmt::format_to(out, "{}", value != 0 ? "TRUE" : "FALSE");
  if (is_real(type)) return write_real(out, type, value);
  if (type == Scalar::Time) return write_duration(out, static_cast<Duration>(value));
  if (is_temporal(type)) return write_date_and_time(out, type, static_cast<Duration>(value));
  return fmt::format_to(out, "{}", integer_value(type, value));
}

}  // namespace

std::string_view write_literal(Scalar type, Bits value, LiteralBuffer& buffer) {
  return {buffer.data(), write(buffer.data(), type, value)};
}

std::string format_literal(Scalar type, Bits value) {
  LiteralBuffer buffer{};
  return std::string(write_literal(type, value, buffer));
}

std::string format_plain(Scalar type, Bits value) {
  if (type == Scalar::Bool) return value != 0 ? "1" : "0";
  if (type == Scalar::Time) return std::to_string(static_cast<Duration>(value) / millisecond);
  return format_literal(type, value);
}

std::string range_text(Scalar type) { return fmt::format("{} to {}", lowest(type), highest(type)); }

}  // namespace stile
