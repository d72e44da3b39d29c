#include "runtime/memory/calendar.hpp"

#include <fmt/format.h>

#include <chrono>
#include <ctime>

namespace stile {

Duration local_zone_offset() {
  const std::time_t now = std::time(nullptr);
  std::tm local{};
  localtime_r(&now, &local);
  return local.tm_gmtoff * second;
}

CalendarTime to_calendar(Duration since_1970) {
  const Duration of_day = (since_1970 % day + day) % day;
  const std::chrono::sys_days days{std::chrono::days(since_1970 / day - (since_1970 % day < 0 ? 1 : 0))};
  const std::chrono::year_month_day date(days);
  const auto seconds = static_cast<int>(of_day / second);
  return {static_cast<int>(date.year()),
          static_cast<int>(static_cast<unsigned>(date.month())),
          static_cast<int>(static_cast<unsigned>(date.day())),
          seconds / 3600,
          seconds / 60 % 60,
          seconds % 60,
          static_cast<int>(std::chrono::weekday(days).c_encoding())};
}

std::string timestamp(Duration since_1970) {
  const CalendarTime time = to_calendar(since_1970);
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}.{:03}", time.year, time.month, time.day, time.hour,
                     time.minute, time.second, (since_1970 % second + second) % second / millisecond);
}

std::optional<Duration> from_calendar(const CalendarTime& time) {
  const auto within = [](int value, int low, int high) { return value >= low && value <= high; };
  if (!within(time.year, first_year, last_year) || !within(time.month, 1, 12) || !within(time.day, 1, 31) ||
      !within(time.hour, 0, 23) || !within(time.minute, 0, 59) || !within(time.second, 0, 59)) {
    return std::nullopt;
  }
  const auto date = std::chrono::year(time.year) / time.month / time.day;
  if (!date.ok()) return std::nullopt;
  return std::chrono::sys_days(date).time_since_epoch().count() * day +
         ((time.hour * 60 + time.minute) * 60 + time.second) * second;
}

}  // namespace stile
