#pragma once

#include <optional>
#include <string>

#include "runtime/memory/scalar.hpp"

namespace stile {

struct CalendarTime {
  int year = 1970;
  int month = 1;
  int day = 1;
  int hour = 0;
  int minute = 0;
  int second = 0;
  /// 0 is Sunday.
  int weekday = 0;
};

/// The years whose dates fit in 64 bits of nanoseconds.
inline constexpr int first_year = 1678;
inline constexpr int last_year = 2261;

/// Midnight on 1 January 2000, where a virtual clock starts.
inline constexpr Duration virtual_epoch = 10'957 * day;

/// How far the host's time zone is ahead of UTC. It may take a lock, so the scan thread must not call it.
Duration local_zone_offset();

CalendarTime to_calendar(Duration since_1970);
/// "2030-01-31T12:00:00.000".
std::string timestamp(Duration since_1970);
/// Nothing if there is no such date or time of day. Ignores the weekday.
std::optional<Duration> from_calendar(const CalendarTime& time);

}  // namespace stile
