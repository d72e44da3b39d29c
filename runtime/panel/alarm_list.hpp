#pragma once

#include <map>
#include <string>
#include <vector>

#include "runtime/panel/history.hpp"
#include "runtime/panel/live_program.hpp"

namespace stile {

/// Follows what the scan has made of the alarms, and writes their history.
class AlarmList {
 public:
  explicit AlarmList(History& history) : history_(history) {}

  /// `now` is the controller's calendar. What is there the first time is taken as known.
  void follow(LiveProgram& program, Duration now);
  /// Those that are active, unacknowledged or shelved, the most urgent first.
  const std::vector<AlarmRow>& rows() const { return rows_; }
  /// Rises when they change.
  std::uint64_t serial() const { return serial_; }
  void note(AlarmRow alarm, std::string event, Duration time, std::string user = "", std::uint32_t count = 1);

 private:
  void note_changes(const AlarmRow& row, const AlarmState& before, const AlarmState& state);

  History& history_;
  std::map<std::string, AlarmState, std::less<>> known_;
  bool started_ = false;
  std::vector<AlarmRow> rows_;
  std::uint64_t serial_ = 0;
};

}  // namespace stile
