#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "drawing/geometry.hpp"
#include "runtime/link/controller_api.hpp"
#include "runtime/screens/panel_data.hpp"

namespace stile {

using Writes = std::vector<Assignment>;

/// What one panel remembers about one object.
struct ObjectState {
  /// A trend: its right edge unless it follows the present, how many times it has been halved, and its cursor.
  std::optional<std::int64_t> until;
  int zoom = 0;
  std::optional<std::int64_t> cursor;
  /// A list.
  std::size_t first_row = 0;
  std::string chosen;
  /// A slider that is being dragged, from 0 to 1.
  std::optional<double> dragged;

  bool operator==(const ObjectState&) const = default;
};

/// A value to be typed.
struct Entry {
  std::string title;
  /// Such as the range that is allowed.
  std::string hint;
  bool numeric = true;
  bool masked = false;
  /// Throws Error, with what is allowed, for text that it refuses.
  std::function<Writes(const std::string&)> accept;
};

/// What a press can bring about. Whatever changes the controller needs a role, is audited, and may throw Error.
class Operator {
 public:
  virtual ~Operator() = default;

  /// Of the object that was pressed.
  virtual ObjectState& state() = 0;
  /// `what` is for the audit log, in place of the values.
  virtual void write(const Writes& values, const std::string& what = "") = 0;
  /// On until the press ends, or the link does.
  virtual void hold(const std::string& name) = 0;
  virtual void enter(Entry entry) = 0;
  virtual void choose(std::string title, std::vector<std::pair<std::string, Writes>> choices) = 0;
  virtual void go_to(std::int64_t screen, bool push) = 0;
  virtual void go_back() = 0;
  virtual void show_system_screen() = 0;
  virtual void open_popup(const std::string& name) = 0;
  virtual void acknowledge(const std::vector<AlarmRow>& alarms) = 0;
  /// For no time, unshelves it.
  virtual void shelve(const AlarmRow& alarm, Duration time) = 0;
  virtual void log_in_or_out() = 0;
  virtual void set_language(const std::string& language) = 0;
  virtual void export_history(const PanelItem& trend, std::int64_t from, std::int64_t to) = 0;
};

/// A part of an object that can be pressed.
struct HotSpot {
  using Action = std::function<void(Operator&, Point)>;

  Rect rect;
  Action press;
  /// While the pointer moves, and when it lets go.
  Action drag = {};
  Action release = {};
  /// The function key that presses it too.
  std::string key = {};
  /// Where a drag by the arrow keys starts, if not in the middle.
  std::optional<Point> start = {};
};

/// The name that stands for the controller's clock in a write. Its value is the new date and time.
inline constexpr std::string_view clock_name = "#clock";

}  // namespace stile
