#include "runtime/controller/journal.hpp"

#include <sqlite3.h>

#include <algorithm>
#include <chrono>

#include "common/error.hpp"
#include "runtime/memory/calendar.hpp"

namespace stile {
namespace {

constexpr int journal_format = 1;

struct Damaged : Error {
  using Error::Error;
};

const char* table_of(Log log) { return log == Log::Audit ? "audit" : "faults"; }

using Row = std::vector<std::string>;

std::vector<Row> query(sqlite3* database, const std::string& sql, const Row& values = {}) {
  sqlite3_stmt* prepared = nullptr;
  int status = sqlite3_prepare_v2(database, sql.c_str(), -1, &prepared, nullptr);
  const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement(prepared, sqlite3_finalize);
  for (int index = 0; status == SQLITE_OK && index < static_cast<int>(values.size()); ++index)
    status =
        sqlite3_bind_text(prepared, index + 1, values[index].data(), static_cast<int>(values[index].size()), nullptr);
  std::vector<Row> rows;
  while ((status == SQLITE_OK || status == SQLITE_ROW) && (status = sqlite3_step(prepared)) == SQLITE_ROW) {
    Row& row = rows.emplace_back();
    for (int column = 0; column < sqlite3_column_count(prepared); ++column) {
      const auto* text = reinterpret_cast<const char*>(sqlite3_column_text(prepared, column));
      row.emplace_back(text ? text : "");
    }
  }
  if (status == SQLITE_CORRUPT || status == SQLITE_NOTADB) throw Damaged(sqlite3_errmsg(database));
  if (status != SQLITE_DONE) throw Error(sqlite3_errmsg(database));
  return rows;
}

std::string time_now() {
  const Duration now = std::chrono::nanoseconds(std::chrono::system_clock::now().time_since_epoch()).count();
  const CalendarTime time = to_calendar(now);
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}.{:03}Z", time.year, time.month, time.day, time.hour,
                     time.minute, time.second, now % second / millisecond);
}

}  // namespace

void Journal::open() {
  if (database_) return;
  sqlite3* opened = nullptr;
  const int status = sqlite3_open(folder_.path().empty() ? ":memory:" : (folder_.path() / file).c_str(), &opened);
  const std::shared_ptr<sqlite3> database(opened, sqlite3_close);
  if (status != SQLITE_OK) throw Error(sqlite3_errstr(status));
  if (std::stoi(query(opened, "PRAGMA user_version").at(0).at(0)) > journal_format)
    fail("it was written by a newer Stile");
  for (const char* setting : {"journal_mode = WAL", "synchronous = FULL", "cache_size = -256"})
    query(opened, std::string("PRAGMA ") + setting);
  for (const Log log : {Log::Faults, Log::Audit})
    query(opened,
          fmt::format(
              "CREATE TABLE IF NOT EXISTS {} (id INTEGER PRIMARY KEY, time TEXT, user TEXT, address TEXT, text TEXT)",
              table_of(log)));
  query(opened, fmt::format("PRAGMA user_version = {}", journal_format));
  database_ = database;
}

void Journal::write_waiting() {
  try {
    for (; !waiting_.empty(); waiting_.pop_front()) {
      open();
      const auto& [log, entry] = waiting_.front();
      query(database_.get(), fmt::format("DELETE FROM {0} WHERE id <= (SELECT max(id) FROM {0}) - {1}", table_of(log),
                                         entries_kept - 1));
      query(database_.get(),
            fmt::format("INSERT INTO {} (time, user, address, text) VALUES (?, ?, ?, ?)", table_of(log)),
            {entry.time, entry.user, entry.address, entry.text});
    }
    problem_.clear();
  } catch (const Damaged& error) {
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
  const std::string sql = fmt::format("SELECT time, user, address, text FROM {} ORDER BY id DESC LIMIT {}",
                                      table_of(log), count - entries.size());
  for (const Row& row : database_ ? query(database_.get(), sql) : std::vector<Row>())
    entries.push_back({row[0], row[1], row[2], row[3]});
  std::reverse(entries.begin(), entries.end());
  return entries;
}

}  // namespace stile
