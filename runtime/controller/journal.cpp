#include "runtime/controller/journal.hpp"

#include <algorithm>
#include <chrono>

#include "common/error.hpp"
#include "runtime/memory/calendar.hpp"

namespace stile {
namespace {

constexpr int journal_format = 1;

const char* table_of(Log log) { return log == Log::Audit ? "audit" : "faults"; }

std::string schema_of(Log log) {
  return fmt::format(
      "CREATE TABLE IF NOT EXISTS {} (id INTEGER PRIMARY KEY, time TEXT, user TEXT, address TEXT, text TEXT)",
      table_of(log));
}

std::string time_now() {
  return timestamp(std::chrono::nanoseconds(std::chrono::system_clock::now().time_since_epoch()).count()) + "Z";
}

}  // namespace

void Journal::open() {
  if (database_) return;
  database_.emplace(folder_.path().empty() ? "" : folder_.path() / file, journal_format,
                    std::initializer_list<std::string>{schema_of(Log::Faults), schema_of(Log::Audit)});
}

void Journal::write_waiting() {
  try {
    for (; !waiting_.empty(); waiting_.pop_front()) {
      open();
      const auto& [log, entry] = waiting_.front();
      database_->run(
          fmt::format("DELETE FROM {0} WHERE id <= (SELECT max(id) FROM {0}) - {1}", table_of(log), entries_kept - 1));
      database_->run(fmt::format("INSERT INTO {} (time, user, address, text) VALUES (?, ?, ?, ?)", table_of(log)),
                     {entry.time, entry.user, entry.address, entry.text});
    }
    problem_.clear();
  } catch (const Database::Damaged& error) {
    database_.reset();
    waiting_.push_back(
        {Log::Faults,
         {time_now(), "", "",
          fmt::format("The logs were damaged ({}), and are kept as {}.", error.what(), folder_.set_aside(file))}});
  }
}

void Journal::add(Log log, LogEntry entry) {
  {
    const std::scoped_lock lock(mutex_);
    entry.time = time_now();
    if (waiting_.size() >= max_log_entries_at_once) waiting_.pop_front();
    waiting_.emplace_back(log, std::move(entry));
  }
  flush();
}

std::string Journal::flush() {
  const std::scoped_lock lock(mutex_);
  try {
    write_waiting();
  } catch (const Error& error) {
    problem_ = fmt::format("The logs are not being saved: {}: {}", file, error.what());
  }
  return problem_;
}

std::vector<LogEntry> Journal::latest(Log log, std::size_t count) {
  const std::scoped_lock lock(mutex_);
  count = std::min(count, max_log_entries_at_once);
  std::vector<LogEntry> entries;
  for (auto waiting = waiting_.rbegin(); waiting != waiting_.rend() && entries.size() < count; ++waiting) {
    if (waiting->first == log) entries.push_back(waiting->second);
  }
  if (database_) {
    database_->run(fmt::format("SELECT time, user, address, text FROM {} ORDER BY id DESC LIMIT ?", table_of(log)),
                   {static_cast<std::int64_t>(count - entries.size())}, [&](const Database::Row& row) {
                     entries.push_back({row.text(0), row.text(1), row.text(2), row.text(3)});
                   });
  }
  std::reverse(entries.begin(), entries.end());
  return entries;
}

}  // namespace stile
