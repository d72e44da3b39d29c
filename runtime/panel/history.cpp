#include "runtime/panel/history.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "runtime/panel/outliner.hpp"

namespace stile {
namespace {

constexpr int history_format = 1;
/// In milliseconds. The extremes over each such stretch are kept too, so that a long trend reads few rows.
constexpr std::array<std::int64_t, 2> stretches{4'000, 256'000};

using Row = Database::Row;

std::int64_t id_of(Database& database, const std::string& series) {
  return database.number("SELECT id FROM series WHERE name = ?", {series});
}

void write_extremes(Database& database, std::int64_t id, const std::vector<TrendPoint>& points, std::int64_t stretch) {
  for (auto point = points.begin(); point != points.end();) {
    const std::int64_t start = point->time / stretch * stretch;
    double low = NAN, high = NAN;
    std::int64_t stops = 0;
    for (; point != points.end() && point->time / stretch * stretch == start; ++point) {
      low = std::fmin(low, point->value);
      high = std::fmax(high, point->value);
      stops |= std::isnan(point->value) ? 1 : 0;
    }
    database.run(
        "INSERT INTO extremes VALUES (?1, ?2, ?3, ?4, ?5, ?6) ON CONFLICT DO UPDATE SET stops = max(stops, ?6), "
        "low = coalesce(min(low, ?4), low, ?4), high = coalesce(max(high, ?5), high, ?5)",
        {id, stretch, start, low, high, stops});
  }
}

}  // namespace

Database& History::open(Connection& connection) {
  if (!connection.database) {
    connection.database = std::make_unique<Database>(
        folder_.path().empty() ? "" : folder_.path() / file, history_format,
        std::initializer_list<std::string>{
            "CREATE TABLE series (id INTEGER PRIMARY KEY, name TEXT UNIQUE COLLATE NOCASE)",
            "CREATE TABLE samples (series INTEGER, time INTEGER, value REAL, PRIMARY KEY (series, time)) WITHOUT ROWID",
            ("CREATE TABLE extremes (series INTEGER, stretch INTEGER, time INTEGER, low REAL, high REAL, stops "
             "INTEGER, "
             "PRIMARY KEY (series, stretch, time)) WITHOUT ROWID"),
            "CREATE TABLE trends (pen TEXT, time INTEGER, value REAL, PRIMARY KEY (pen, time)) WITHOUT ROWID",
            ("CREATE TABLE alarms (id INTEGER PRIMARY KEY, time INTEGER, name TEXT, text TEXT, priority INTEGER, "
             "alarm_group INTEGER, event TEXT, count INTEGER, user TEXT)")});
  }
  return *connection.database;
}

bool History::has_room() {
  constexpr std::size_t most_waiting = 2'000'000;
  return waiting_.count < most_waiting && ++waiting_.count > 0;
}

void History::add_sample(const std::string& series, TrendPoint point) {
  const std::scoped_lock lock(adding_);
  if (has_room()) waiting_.samples[series].push_back(point);
}

void History::add_event(AlarmRow event) {
  constexpr std::size_t most_waiting = 10'000;
  const std::scoped_lock lock(adding_);
  if (waiting_.events.size() >= most_waiting) return;
  waiting_.events.push_back(std::move(event));
  ++waiting_.count;
}

void History::add_trend_sample(const std::string& pen, TrendPoint point, std::int64_t keep_from) {
  const std::scoped_lock lock(adding_);
  if (!has_room()) return;
  waiting_.trends[pen].first.push_back(point);
  waiting_.trends[pen].second = keep_from;
}

bool History::has_waiting_events() {
  const std::scoped_lock lock(adding_);
  return !waiting_.events.empty();
}

void History::write(Database& database, const Waiting& batch) {
  for (const auto& [series, points] : batch.samples) {
    database.run("INSERT OR IGNORE INTO series (name) VALUES (?)", {series});
    const std::int64_t id = id_of(database, series);
    for (const TrendPoint& point : points)
      database.run("INSERT OR REPLACE INTO samples VALUES (?, ?, ?)", {id, point.time, point.value});
    for (const std::int64_t stretch : stretches) write_extremes(database, id, points, stretch);
  }
  for (const auto& [pen, trend] : batch.trends) {
    for (const TrendPoint& point : trend.first)
      database.run("INSERT OR REPLACE INTO trends VALUES (?, ?, ?)", {pen, point.time, point.value});
    database.run("DELETE FROM trends WHERE pen = ? AND time < ?", {pen, trend.second});
  }
  for (const AlarmRow& row : batch.events) {
    database.run("INSERT INTO alarms VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)",
                 {row.time / millisecond, row.name, row.text, std::int64_t{row.priority}, std::int64_t{row.group},
                  row.event, std::int64_t{row.count}, row.user});
  }
}

void History::trim(Database& database) const {
  constexpr std::int64_t most_in_memory = 16 << 20, most_events = 100'000, bytes_for_each_event = 1000;
  const std::int64_t limit =
      folder_.path().empty() ? std::min<std::int64_t>(size_limit_, most_in_memory) : size_limit_.load();
  database.run("DELETE FROM alarms WHERE id <= (SELECT max(id) FROM alarms) - ?",
               {std::min(most_events, limit / bytes_for_each_event)});
  while (database.number("SELECT (page_count - freelist_count) * page_size "
                         "FROM pragma_page_count, pragma_freelist_count, pragma_page_size") > limit) {
    const auto edge = [&](std::string_view which) {
      return database.number(
          fmt::format("SELECT {0}((SELECT {0}(time) FROM samples WHERE series = id)) FROM series", which));
    };
    const std::int64_t oldest = edge("min"), newest = edge("max"), cut = oldest + (newest - oldest) / 32 + 1;
    if (newest == 0) return;
    database.run("DELETE FROM samples WHERE series IN (SELECT id FROM series) AND time < ?", {cut});
    for (const std::int64_t stretch : stretches) {
      database.run("DELETE FROM extremes WHERE series IN (SELECT id FROM series) AND stretch = ? AND time < ?",
                   {stretch, cut - stretch});
    }
  }
}

std::string History::flush() {
  const std::scoped_lock lock(writer_.mutex);
  // A batch that could not be written goes first, and the rest waits behind it.
  for (int round = 0; round < 2; ++round) {
    if (unwritten_.count == 0) {
      const std::scoped_lock taking(adding_);
      unwritten_ = std::exchange(waiting_, {});
    }
    if (unwritten_.count == 0) break;
    try {
      try {
        Database& database = open(writer_);
        database.transact([&] {
          write(database, unwritten_);
          trim(database);
        });
      } catch (const Database::Damaged& error) {
        const std::scoped_lock reading(reader_.mutex);
        reader_.database.reset();
        writer_.database.reset();
        lasting_note_ =
            fmt::format("The history was damaged ({}), and is kept as {}.", error.what(), folder_.set_aside(file));
        continue;
      }
    } catch (const Error& error) {
      return fmt::format("The history is not being saved: {}: {}", file, error.what());
    }
    if (!unwritten_.events.empty()) ++events_serial_;
    unwritten_ = {};
  }
  return lasting_note_;
}

void History::read(const std::function<void(Database&)>& query) {
  const bool in_memory = folder_.path().empty();
  Connection& connection = in_memory ? writer_ : reader_;
  const std::scoped_lock lock(connection.mutex);
  std::error_code missing;
  if (connection.database || (!in_memory && std::filesystem::exists(folder_.path() / file, missing)))
    query(open(connection));
}

std::vector<std::string> History::series_names() {
  std::vector<std::string> names;
  read([&](Database& database) {
    database.run("SELECT name FROM series ORDER BY name", {}, [&](const Row& row) { names.push_back(row.text(0)); });
  });
  return names;
}

std::vector<TrendPoint> History::samples(const std::string& series, std::int64_t from, std::int64_t to,
                                         std::size_t most) {
  std::vector<TrendPoint> points;
  read([&](Database& database) {
    database.run("SELECT time, value FROM samples WHERE series = ? AND time BETWEEN ? AND ? ORDER BY time LIMIT ?",
                 {id_of(database, series), from, to, static_cast<std::int64_t>(most)}, [&](const Row& row) {
                   points.push_back({row.whole(0), row.real(1)});
                 });
  });
  return points;
}

std::vector<TrendPoint> History::outline(const std::string& series, std::int64_t from, std::int64_t to, int columns) {
  Outliner outliner(from, to, columns);
  std::int64_t stretch = 0;
  for (const std::int64_t each : stretches) stretch = each * columns <= to - from ? each : stretch;
  read([&](Database& database) {
    const std::int64_t id = id_of(database, series);
    const auto add = [&](const Row& row) { outliner.add({row.whole(0), row.real(1)}); };
    // A stop is stamped just after the last sample before it, so nothing is drawn across one.
    const std::string beside = "SELECT time, value FROM samples WHERE series = ? AND time ";
    database.run("SELECT * FROM (" + beside + "< ? ORDER BY time DESC LIMIT 1) WHERE value NOT NULL", {id, from}, add);
    if (stretch == 0) {
      database.run(beside + "BETWEEN ? AND ? ORDER BY time", {id, from, to}, add);
    } else {
      database.run(
          "SELECT time, low, high, stops FROM extremes WHERE series = ? AND stretch = ? AND time BETWEEN ? AND ? ORDER "
          "BY time",
          {id, stretch, from - stretch + 1, to}, [&](const Row& row) {
            for (const int column : {1, 2}) outliner.add({row.whole(0) + column, row.real(column)});
            if (row.whole(3) != 0) outliner.add({row.whole(0) + 3, NAN});
          });
    }
    database.run("SELECT * FROM (" + beside + "> ? ORDER BY time LIMIT 1) WHERE value NOT NULL", {id, to}, add);
  });
  return outliner.finish();
}

std::vector<TrendPoint> History::trend_samples(const std::string& pen) {
  std::vector<TrendPoint> points;
  read([&](Database& database) {
    database.run("SELECT time, value FROM trends WHERE pen = ? ORDER BY time", {pen}, [&](const Row& row) {
      points.push_back({row.whole(0), row.real(1)});
    });
  });
  return points;
}

std::vector<AlarmRow> History::events(std::size_t skipped, std::size_t count) {
  std::vector<AlarmRow> rows;
  read([&](Database& database) {
    database.run(
        "SELECT name, text, priority, alarm_group, time, count, event, user FROM alarms ORDER BY id DESC LIMIT ? "
        "OFFSET ?",
        {static_cast<std::int64_t>(count), static_cast<std::int64_t>(skipped)}, [&](const Row& row) {
          rows.push_back({.name = row.text(0),
                          .text = row.text(1),
                          .priority = static_cast<int>(row.whole(2)),
                          .group = static_cast<int>(row.whole(3)),
                          .time = static_cast<Duration>(to_bits(row.whole(4)) * millisecond),
                          .active = row.text(6) == "raised",
                          .count = static_cast<std::uint32_t>(row.whole(5)),
                          .event = row.text(6),
                          .user = row.text(7)});
        });
  });
  return rows;
}

}  // namespace stile
