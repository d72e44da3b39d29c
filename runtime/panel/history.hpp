#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "runtime/screens/panel_data.hpp"
#include "runtime/storage/database.hpp"
#include "runtime/storage/state_folder.hpp"

namespace stile {

/// Logged values, alarm events and retained trends, in SQLite. Adding never waits for the disk: `flush` does the
/// writing. Any thread may call it. The members that read throw Error.
class History {
 public:
  static constexpr const char* file = "history.sqlite";

  explicit History(const StateFolder& folder) : folder_(folder) {}

  void add_sample(const std::string& series, TrendPoint point);
  void add_event(AlarmRow event);
  /// Also forgets that pen's samples from before `keep_from`.
  void add_trend_sample(const std::string& pen, TrendPoint point, std::int64_t keep_from);
  /// The oldest samples make way beyond it.
  void set_size_limit(std::int64_t bytes) { size_limit_ = bytes; }
  bool has_waiting_events();
  /// Returns why it cannot write; empty if nothing waits.
  std::string flush();
  /// Rises when events have been written.
  std::uint64_t events_serial() const { return events_serial_; }

  std::vector<std::string> series_names();
  /// The first `most` from `from` to `to`, both included.
  std::vector<TrendPoint> samples(const std::string& series, std::int64_t from, std::int64_t to, std::size_t most);
  /// The extremes in each column, so that no spike is lost, with the sample before and the sample after.
  std::vector<TrendPoint> outline(const std::string& series, std::int64_t from, std::int64_t to, int columns);
  std::vector<TrendPoint> trend_samples(const std::string& pen);
  /// The latest first.
  std::vector<AlarmRow> events(std::size_t skipped, std::size_t count);

 private:
  struct Waiting {
    std::map<std::string, std::vector<TrendPoint>> samples;
    std::vector<AlarmRow> events;
    std::map<std::string, std::pair<std::vector<TrendPoint>, std::int64_t>> trends;
    std::size_t count = 0;
  };
  struct Connection {
    std::mutex mutex;
    std::unique_ptr<Database> database;
  };

  bool has_room();
  Database& open(Connection& connection);
  /// Does nothing if there is no history yet.
  void read(const std::function<void(Database&)>& query);
  static void write(Database& database, const Waiting& batch);
  void trim(Database& database) const;

  const StateFolder& folder_;
  std::atomic<std::int64_t> size_limit_ = std::int64_t{100} << 20;
  std::atomic<std::uint64_t> events_serial_ = 0;
  std::mutex adding_;
  Waiting waiting_;
  /// A reader has a connection of its own, so that it does not wait for the disk to finish a write.
  Connection writer_;
  Connection reader_;
  /// What could not be written yet. It belongs to the writer.
  Waiting unwritten_;
  std::string lasting_note_;
};

}  // namespace stile
