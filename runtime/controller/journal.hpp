#pragma once

#include <deque>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "runtime/link/administration.hpp"
#include "runtime/storage/database.hpp"
#include "runtime/storage/state_folder.hpp"

namespace stile {

/// The fault log and the audit log, in SQLite. Any thread may call it. Entries that cannot be written wait in memory.
class Journal {
 public:
  static constexpr const char* file = "logs.sqlite";
  static constexpr int entries_kept = 100'000;

  explicit Journal(const StateFolder& folder) : folder_(folder) {}

  /// It fills in the time.
  void add(Log log, LogEntry entry);
  /// Tries again to write what is waiting. Returns why it cannot; empty if nothing waits.
  std::string flush();
  /// Oldest first.
  std::vector<LogEntry> latest(Log log, std::size_t count);

 private:
  void open();
  void write_waiting();

  const StateFolder& folder_;
  std::mutex mutex_;
  std::optional<Database> database_;
  std::deque<std::pair<Log, LogEntry>> waiting_;
  std::string problem_;
};

}  // namespace stile
