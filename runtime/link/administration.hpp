#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// The records for looking after a controller, as both ends of the link have them.

namespace stile {

/// Each may do all that those before it may.
enum class UserRole : std::uint8_t { Viewer, Operator, Engineer, Administrator };
inline constexpr std::array<std::string_view, 4> user_role_names{"viewer", "operator", "engineer", "administrator"};
constexpr std::string_view name_of(UserRole role) { return user_role_names[static_cast<std::size_t>(role)]; }
/// Throws Error.
UserRole user_role_named(std::string_view name);

struct User {
  std::string name;
  UserRole role = UserRole::Viewer;

  bool operator==(const User&) const = default;
};

/// A new user needs both a role and a password. One that exists keeps whichever is left out.
struct UserChange {
  std::string name;
  std::optional<UserRole> role;
  std::optional<std::string> password;
};

enum class Log : std::uint8_t { Faults, Audit, Alarms };

struct LogEntry {
  /// In UTC, as 2030-01-31T12:00:00.000Z; for an alarm, by the controller's own clock and without the Z.
  std::string time;
  std::string user;
  std::string address;
  std::string text;
};

inline constexpr std::size_t max_log_entries_at_once = 10'000;
inline constexpr std::size_t max_history_samples_at_once = 20'000;

}  // namespace stile
