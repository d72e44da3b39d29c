#include "runtime/panel/recorder.hpp"

#include <algorithm>
#include <cmath>

#include "common/bytes.hpp"
#include "common/text.hpp"
#include "runtime/panel/outliner.hpp"
#include "runtime/screens/canvas.hpp"

namespace stile {
namespace {

constexpr std::size_t most_samples = 10'010;

double plotted(const Datum& value) { return value.valid ? value.number() : NAN; }
std::string pen_name(const std::string& key, std::size_t pen) { return fmt::format("{}/{}", key, pen); }

}  // namespace

void Recorder::adopt(LiveProgram& program) {
  const PanelData offline(program.index);
  std::vector<Log> logs;
  history_.set_size_limit(
      std::int64_t{Reader(program.index.panel.settings, offline).whole("history-size", 1, 1'000'000)} << 20);
  for (const PanelItem& item : program.index.panel.items) {
    if (item.head.kind != "log") continue;
    Log& log = logs.emplace_back(Log{&item.head, std::string(item.head.get("series")),
                                     std::max<std::int64_t>(Reader(item.head, offline).time("every"), 20)});
    for (Log& old : logs_) {
      if (old.series == log.series)
        std::tie(log.last, log.fresh) = std::pair(std::exchange(old.last, std::nullopt), old.fresh);
    }
  }
  stop_logs();
  logs_ = std::move(logs);
  std::map<std::string, Recording> before = std::exchange(recordings_, {});
  by_object_.clear();
  period_ = 20;
  for (const PanelPage& page : program.index.panel.pages) {
    for (const PanelItem& object : page.objects) {
      if (object.head.kind == "xy-graph" || (object.head.kind == "trend" && object.head.get("kind") != "history"))
        add_recording(program, page, object, before);
    }
  }
}

void Recorder::add_recording(LiveProgram& program, const PanelPage& page, const PanelItem& object,
                             std::map<std::string, Recording>& before) {
  const PanelData offline(program.index);
  const Reader reader(object.head, offline);
  std::string identity = object.head.kind;
  for (const char* name : {"kind", "span", "every", "trigger", "count"})
    identity.append("\n").append(object.head.get(name));
  for (const PanelPart& pen : object.parts) identity.append("\n").append(pen.get("value"));
  const std::string key = to_hex(sha256(fold_case(identity))).substr(0, 16);
  const auto [entry, added] = recordings_.try_emplace(key);
  Recording& trend = entry->second;
  by_object_[&object] = &trend;
  if (added && before.contains(key)) {
    trend = std::move(before[key]);
    trend.pages.clear();
  } else if (added) {
    trend = {.kind = reader.word("kind"),
             .span = reader.time("span"),
             .every = std::max<std::int64_t>(reader.time("every"), 10)};
    trend.pens.resize(object.parts.size());
    for (std::size_t pen = 0; pen < trend.pens.size() && trend.kind == "retained"; ++pen) {
      try {
        const std::vector<TrendPoint> stored = history_.trend_samples(pen_name(key, pen));
        trend.pens[pen].assign(stored.begin(), stored.end());
        if (!stored.empty()) trend.clock = std::max(trend.clock, stored.back().time);
      } catch (const Error&) {
        // It starts empty, and the next write says what is wrong with the file.
        break;
      }
    }
  }
  trend.object = &object;
  trend.pens.resize(object.parts.size());
  trend.pages.push_back(&page);
  if (object.head.kind == "trend" && trend.every % 20 != 0 && trend.every < 100) period_ = 10;
}

void Recorder::mark_stop(Log& log) {
  if (log.last) history_.add_sample(log.series, {*std::exchange(log.last, std::nullopt) + 1, NAN});
}

void Recorder::stop_logs() {
  for (Log& log : logs_) mark_stop(log);
}

void Recorder::sample(Log& log, LiveProgram& program, std::int64_t now) {
  if (log.last && *log.last / log.every == now / log.every) return;
  if (std::exchange(log.fresh, false)) {
    // A controller that lost its power could not mark its stop.
    try {
      const std::vector<TrendPoint> before = history_.outline(log.series, now, now, 1);
      if (!before.empty() && before[0].time < now - 1) history_.add_sample(log.series, {before[0].time + 1, NAN});
    } catch (const Error&) {
      history_.add_sample(log.series, {now - 1, NAN});
    }
  }
  log.last = now;
  history_.add_sample(log.series, {now, plotted(program.value(*log.part, "value"))});
}

void Recorder::sample(const std::string& key, Recording& trend, LiveProgram& program, std::int64_t now, bool active) {
  const bool is_graph = trend.object->head.kind == "xy-graph";
  const std::optional<AlarmState>& trigger = program.value(trend.object->head, "trigger").watched;
  // A trigger that is on from the first scan has not risen, or a retained trend would be cleared at each start.
  const bool rose = active && trigger && trigger->count != trend.rises.value_or(is_graph ? 0 : trigger->count);
  trend.rises = active && trigger ? std::optional(trigger->count) : std::nullopt;
  if (rose) {
    for (std::deque<TrendPoint>& pen : trend.pens) pen.clear();
    trend.last.reset();
  }
  for (std::size_t pen = 0; is_graph && rose && pen < trend.pens.size(); ++pen) {
    const Datum& values = program.value(trend.object->parts[pen], "value");
    for (const Bits item : values.run)
      trend.pens[pen].push_back({static_cast<std::int64_t>(trend.pens[pen].size()), real_value(values.type, item)});
  }
  if (is_graph || trend.pens.empty() || !active || (trigger && !trigger->active && !rose)) return trend.last.reset();
  const bool empty = trend.pens[0].empty(), resumes = !trend.last && !empty;
  if (trend.kind == "snapshot" && !empty && trend.clock - trend.start >= trend.span) return;
  if (trend.last && *trend.last / trend.every == now / trend.every) return;
  trend.clock += trend.last ? now - *trend.last : trend.every;
  trend.last = now;
  if (empty) trend.start = trend.clock;
  for (std::size_t index = 0; index < trend.pens.size(); ++index) {
    std::deque<TrendPoint>& pen = trend.pens[index];
    while (!pen.empty() &&
           (pen.size() > most_samples || (trend.kind != "snapshot" && pen.front().time < trend.clock - trend.span)))
      pen.pop_front();
    const auto add = [&](TrendPoint point) {
      pen.push_back(point);
      if (trend.kind == "retained") history_.add_trend_sample(pen_name(key, index), point, pen.front().time);
    };
    if (resumes) add({trend.clock - trend.every / 2, NAN});
    add({trend.clock, plotted(program.value(trend.object->parts[index], "value"))});
  }
}

void Recorder::sample(LiveProgram& program, Moment now, bool running,
                      const std::function<bool(const PanelPage&)>& is_shown) {
  for (Log& log : logs_) running ? sample(log, program, now.wall) : mark_stop(log);
  for (auto& [key, trend] : recordings_) {
    const bool hidden =
        (trend.kind == "snapshot" || trend.kind == "continuous") &&
        std::none_of(trend.pages.begin(), trend.pages.end(), [&](const PanelPage* page) { return is_shown(*page); });
    for (std::size_t pen = 0; hidden && pen < trend.pens.size(); ++pen) trend.pens[pen].clear();
    sample(key, trend, program, now.steady, running && !hidden);
  }
}

std::vector<TrendPoint> Recorder::points(const PanelItem& object, std::size_t pen, std::int64_t from, std::int64_t to,
                                         int columns) const {
  const auto found = by_object_.find(&object);
  if (found == by_object_.end() || pen >= found->second->pens.size()) return {};
  Outliner outliner(from, to, columns);
  for (const TrendPoint& point : found->second->pens[pen]) outliner.add(point);
  return outliner.finish();
}

std::pair<std::int64_t, std::int64_t> Recorder::extent(const PanelItem& object) const {
  const auto found = by_object_.find(&object);
  return found == by_object_.end() ? std::pair<std::int64_t, std::int64_t>()
                                   : std::pair(found->second->start, found->second->clock);
}

}  // namespace stile
