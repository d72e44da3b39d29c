#pragma once

#include <deque>
#include <functional>
#include <map>
#include <string>

#include "runtime/panel/history.hpp"
#include "runtime/panel/live_program.hpp"

namespace stile {

/// One reading of the two clocks, in milliseconds.
struct Moment {
  std::int64_t steady = 0;
  /// Since 1970, UTC.
  std::int64_t wall = 0;
};

/// Samples logged values, trends and X-Y graphs while the program runs.
class Recorder {
 public:
  explicit Recorder(History& history) : history_(history) {}

  /// A trend that the program before also had goes on as it was.
  void adopt(LiveProgram& program);
  /// `is_shown` says whether a panel shows that page.
  void sample(LiveProgram& program, Moment now, bool running, const std::function<bool(const PanelPage&)>& is_shown);
  /// Marks in the history that logging has stopped.
  void stop_logs();
  /// How often it wants to sample, in milliseconds.
  std::int64_t period() const { return period_; }

  std::vector<TrendPoint> points(const PanelItem& object, std::size_t pen, std::int64_t from, std::int64_t to,
                                 int columns) const;
  /// By the trend's own clock, which stands still while it does not record.
  std::pair<std::int64_t, std::int64_t> extent(const PanelItem& object) const;

 private:
  struct Log {
    const PanelPart* part;
    std::string series;
    std::int64_t every;
    /// When it was last sampled, unless a stop has been marked since.
    std::optional<std::int64_t> last;
    bool fresh = true;
  };
  struct Recording {
    const PanelItem* object = nullptr;
    std::vector<const PanelPage*> pages;
    std::string kind;
    std::int64_t span = 0;
    std::int64_t every = 0;
    std::vector<std::deque<TrendPoint>> pens;
    std::int64_t start = 0;
    std::int64_t clock = 0;
    /// By the steady clock; nothing while it does not record.
    std::optional<std::int64_t> last;
    std::optional<std::uint32_t> rises;
  };

  void add_recording(LiveProgram& program, const PanelPage& page, const PanelItem& object,
                     std::map<std::string, Recording>& before);
  void sample(Log& log, LiveProgram& program, std::int64_t now);
  void sample(const std::string& key, Recording& trend, LiveProgram& program, std::int64_t now, bool active);
  void mark_stop(Log& log);

  History& history_;
  std::vector<Log> logs_;
  std::map<std::string, Recording> recordings_;
  std::map<const PanelItem*, const Recording*> by_object_;
  std::int64_t period_ = 20;
};

}  // namespace stile
