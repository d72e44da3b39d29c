#pragma once

#include <limits>

#include "drawing/scene.hpp"
#include "runtime/screens/catalogue.hpp"
#include "runtime/screens/colours.hpp"
#include "runtime/screens/operator.hpp"

namespace stile {

/// Reads the properties of one part of a panel: as they are bound, as they are written, or as they are by default.
class Reader {
 public:
  Reader(const PanelPart& part, const PanelData& panel_data)
      : data(panel_data), part_(part), kind_(find_panel_kind(part.kind)) {}

  const PanelData& data;

  bool has(std::string_view name) const { return part_.find(name) != nullptr; }
  /// As it is written, whatever it is bound to.
  std::string_view written(std::string_view name) const;
  /// Not valid unless it is bound and live.
  const Datum& value(std::string_view name = "value") const;
  /// What to write to, to change it.
  std::string target(std::string_view name = "value") const;
  std::string word(std::string_view name) const;
  /// In the operator's language.
  std::string text(std::string_view name) const;
  std::string translated(std::string_view text) const { return data.index.translate(text, data.language); }
  /// Always finite.
  double number(std::string_view name, double unset = 0) const;
  int whole(std::string_view name, int least, int most) const;
  bool flag(std::string_view name) const;
  Ink colour(std::string_view name, Ink unset = Ink::None) const;
  /// In milliseconds.
  std::int64_t time(std::string_view name) const;

 private:
  const PanelPart& part_;
  const PanelKind* kind_;
};

/// One object as it looks just now.
struct Drawing {
  static constexpr std::int64_t never = std::numeric_limits<std::int64_t>::max();

  Scene scene{estimated_metrics()};
  std::vector<HotSpot> spots;
  /// When it must be drawn again even if none of its values changes.
  std::int64_t expires = never;
  bool shows_alarms = false;
  /// It depends on which panel shows it, beyond the language.
  bool is_personal = false;
};

/// What a kind of object draws on.
class Canvas : public Reader {
 public:
  Canvas(const PanelItem& item, const PanelData& panel_data, const ObjectState& object_state);

  const PanelItem& object;
  const ObjectState& state;
  Drawing drawing;
  Scene& scene = drawing.scene;
  /// All of it, and what its legend leaves.
  Rect bounds;
  Rect body;
  double font_size;
  Font font;
  Ink ink;

  /// Where the value is between `min` and `max`, from 0 to 1.
  double fraction() const;
  /// Which of `count` phases, each `period` long, it is in. It is drawn again for the next.
  int phase(std::int64_t period, int count);

  /// One line, made smaller if need be and then cut.
  void label(std::string_view words, const Rect& rect, Ink colour, Align align = Align::Centre, double scale = 1);
  /// A box that shows a value, and that looks as if it could be changed if it can.
  void field(const std::string& shown, Align align, HotSpot::Action edit);
  void button(const Rect& rect, std::string_view caption, bool lit, HotSpot::Action press, Ink lit_fill = hue::dark);
  void ellipse(const Rect& rect, Ink fill, Stroke stroke = {});
  /// Corners are fractions of the rectangle.
  void polygon(const Rect& rect, std::initializer_list<Point> corners, Ink fill, Stroke stroke = {});
};

/// Draws nothing for an object of an unknown kind.
Drawing draw_object(const PanelItem& object, const PanelData& data, const ObjectState& state = {});

/// With at most that many decimals, and no zeros at the end.
std::string plain_number(double value, int decimals = 3);

/// "12:00:00", or with its date.
std::string clock_text(Duration calendar, bool with_date = false);

}  // namespace stile
