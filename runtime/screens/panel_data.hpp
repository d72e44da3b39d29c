#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "drawing/picture.hpp"
#include "runtime/blocks/alarm.hpp"
#include "runtime/image/panel.hpp"
#include "runtime/link/administration.hpp"
#include "runtime/screens/display.hpp"

namespace stile {

/// The value of a binding.
struct Datum {
  /// False offline, and for an expression that has failed.
  bool valid = false;
  Scalar type = Scalar::Int;
  Bits bits = 0;
  /// For a string, or the name of an enumeration's value.
  std::optional<std::string> text;
  std::vector<Bits> run;
  /// For an alarm or a trigger, which the scan watches.
  std::optional<AlarmState> watched;

  /// A time is in seconds.
  double number() const { return real_value(type, bits) / (type == Scalar::Time ? 1e9 : 1); }
  bool is_on() const { return valid && number() != 0; }
  bool operator==(const Datum&) const = default;
};

/// In milliseconds since 1970, UTC. A value that is not a number marks a stop.
struct TrendPoint {
  std::int64_t time = 0;
  double value = 0;
};

/// An alarm as it stands, or one event in its history. Times are by the controller's calendar.
struct AlarmRow {
  std::string name;
  std::string text;
  /// 0 is the most urgent.
  int priority = 1;
  int group = 1;
  Duration time = 0;
  bool active = false;
  bool unacknowledged = false;
  bool shelved = false;
  std::uint32_t count = 0;
  /// In the history: what happened, and who did it.
  std::string event;
  std::string user;

  bool operator==(const AlarmRow&) const = default;
};

/// What a panel has that never changes, made quick to look up. It points into the panel.
class PanelIndex {
 public:
  explicit PanelIndex(const Panel& compiled);

  const Panel& panel;
  Display display;
  /// The one that the texts are written in comes first.
  std::vector<std::string> languages;

  std::string translate(std::string_view text, const std::string& language) const;
  /// In the order of their values.
  const std::vector<std::pair<std::uint64_t, std::string>>& table(std::string_view name) const;
  std::shared_ptr<const PictureData> picture(std::string_view name) const;
  const PanelPage* screen(std::int64_t number) const;
  const PanelPage* popup(std::string_view name) const;

 private:
  std::map<std::pair<std::string, std::string>, std::string> translations_;
  std::map<std::string, std::vector<std::pair<std::uint64_t, std::string>>> tables_;
  std::map<std::string, std::shared_ptr<const PictureData>> pictures_;
};

/// All that objects can show. As it stands it is a designer's view, with made-up values; a live panel overrides it.
class PanelData {
 public:
  explicit PanelData(const PanelIndex& panel_index) : index(panel_index) {}
  virtual ~PanelData() = default;
  PanelData(const PanelData&) = delete;
  PanelData& operator=(const PanelData&) = delete;

  const PanelIndex& index;
  std::string language;
  /// Nothing for a guest.
  std::optional<User> user;
  std::int64_t screen = 0;

  virtual bool is_live() const { return false; }
  /// Null if there is none.
  virtual const Datum* value(std::int32_t /*binding*/) const { return nullptr; }
  /// As a trend counts time.
  virtual std::int64_t now() const { return 43'200'000; }
  /// How far the controller's calendar is ahead of that.
  virtual std::int64_t clock_offset() const { return 0; }
  /// At most a few points for each of `columns`.
  virtual std::vector<TrendPoint> trend(const PanelItem& object, std::size_t pen, std::int64_t from, std::int64_t to,
                                        int columns) const;
  /// When a trend's recording starts and ends.
  virtual std::pair<std::int64_t, std::int64_t> recorded(const PanelItem& /*object*/) const { return {0, now()}; }
  /// The most urgent first.
  virtual std::vector<AlarmRow> alarms() const;
  /// The latest first.
  virtual std::vector<AlarmRow> alarm_history(std::size_t skipped, std::size_t count) const;
};

}  // namespace stile
