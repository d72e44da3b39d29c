#pragma once

#include <cstdint>
#include <string_view>

#include "runtime/memory/scalar.hpp"

namespace stile {

inline constexpr std::uint32_t alarm_group_count = 16;
/// An alarm's state can be watched under this name, a dot and its own.
inline constexpr std::string_view alarm_owner = "_Alarm";

/// What the scan keeps of one alarm. It counts and stamps each rise, so that whoever looks later misses none.
struct AlarmState {
  /// By the controller's calendar.
  Duration raised;
  Duration cleared;
  Duration shelved_until;
  /// By the scan's clock.
  Duration pending_since;
  std::uint32_t count;
  /// The count that an operator last saw and acknowledged.
  std::uint32_t acknowledged;
  std::uint8_t active;
  std::uint8_t unacknowledged;
  std::uint8_t shelved;
  std::uint8_t pending;

  bool operator==(const AlarmState&) const = default;
};

}  // namespace stile
