#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "runtime/screens/canvas.hpp"

namespace stile {
namespace {

using Takes = PropertyInfo::Type;

constexpr std::array pen_colours{hue::blue, hue::amber, hue::teal, hue::purple, hue::dark, hue::green};
constexpr int divisions = 4;
constexpr double small = 0.72;

/// The frame that a trend and an X-Y graph share: a key to the pens, a grid and labelled axes.
class Graph {
 public:
  Graph(Canvas& canvas, const Rect& room)
      : canvas_(canvas),
        line_(canvas.font_size * small * 1.4),
        low_(canvas.number("min")),
        high_(canvas.number("max")) {
    key_ = {room.x, room.y, room.width, line_};
    const double left = canvas.font_size * small * 3.4;
    plot = {room.x + left, room.y + line_ * 1.4, std::max(room.width - left - 4, 4.0),
            std::max(room.height - line_ * 2.5, 4.0)};
    canvas.scene.box(plot, canvas.colour("fill", hue::white), {hue::grey});
    for (int line = 0; line <= divisions; ++line) {
      const double part = static_cast<double>(line) / divisions, y = plot.bottom() - part * plot.height,
                   x = plot.x + part * plot.width;
      if (line > 0 && line < divisions && canvas.data.index.display.kind == Display::Kind::Colour) {
        canvas.scene.line({plot.x, y}, {plot.right(), y}, {hue::ground});
        canvas.scene.line({x, plot.y}, {x, plot.bottom()}, {hue::ground});
      }
      if (plot.height > 5 * line_ || line % divisions == 0)
        canvas.label(plain_number(low_ + part * (high_ - low_), 2), {room.x, y - line_ / 2, left - 4, line_},
                     canvas.ink, Align::Right, small);
    }
  }

  Rect plot;

  template <typename Name>
  void label_x_axis(Name name) const {
    for (int line = 0; line <= divisions; line += plot.width > 28 * line_   ? 1
                                                  : plot.width > 14 * line_ ? 2
                                                                            : divisions) {
      const double part = static_cast<double>(line) / divisions, width = std::min(8 * line_, plot.width / 2);
      canvas_.label(name(part),
                    {plot.x + part * plot.width -
                         (line == 0           ? 0
                          : line == divisions ? width
                                              : width / 2),
                     plot.bottom() + 2, width, line_},
                    canvas_.ink,
                    line == 0           ? Align::Left
                    : line == divisions ? Align::Right
                                        : Align::Centre,
                    small);
    }
  }

  /// A point that is not a number breaks the line, and shows as a dashed upright.
  void pen(std::size_t index, const std::vector<TrendPoint>& points, std::int64_t from, std::int64_t to,
           const std::string& reading) const {
    const Reader pen(canvas_.object.parts[index], canvas_.data);
    const Stroke stroke{pen.colour("colour", pen_colours[index % pen_colours.size()]),
                        pen.word("style") == "thick" ? 3 : 1.6, pen.word("style") == "dashed"};
    Path path{{}, stroke};
    const auto finish = [&] {
      if (path.points.size() == 1) path.points.push_back(path.points[0] + Point{0.5, 0});
      if (!path.points.empty()) canvas_.scene.path(std::exchange(path, {{}, stroke}));
    };
    for (const TrendPoint& point : points) {
      const double x = plot.x + plot.width * std::clamp(static_cast<double>(point.time - from) /
                                                            static_cast<double>(std::max<std::int64_t>(to - from, 1)),
                                                        0.0, 1.0);
      const double part = (point.value - low_) / (high_ - low_);
      if (!std::isnan(part)) {
        path.points.push_back({x, plot.bottom() - plot.height * std::clamp(part, 0.0, 1.0)});
        continue;
      }
      finish();
      canvas_.scene.line({x, plot.y}, {x, plot.bottom()}, {hue::grey, 1, true});
    }
    finish();
    const double share = plot.width / static_cast<double>(canvas_.object.parts.size());
    const Rect entry{plot.x + share * static_cast<double>(index), key_.y, share, key_.height};
    canvas_.scene.line({entry.x, entry.centre().y}, {entry.x + line_, entry.centre().y},
                       {stroke.ink, 3, stroke.dashed});
    canvas_.label((pen.has("legend") ? pen.text("legend") : std::string(pen.written("value"))) + reading,
                  {entry.x + line_ + 5, entry.y, share - line_ - 8, line_}, canvas_.ink, Align::Left, small);
  }

 private:
  Canvas& canvas_;
  double line_;
  double low_;
  double high_;
  Rect key_;
};

void history_buttons(Canvas& canvas, Rect row, std::int64_t from, std::int64_t to) {
  const std::int64_t span = to - from, now = canvas.data.now();
  const auto pan = [=](std::int64_t by) {
    return
        [=](Operator& person, Point) { person.state().until = to + by >= now ? std::nullopt : std::optional(to + by); };
  };
  const auto zoom = [=](int by) {
    return [=](Operator& person, Point) {
      ObjectState& state = person.state();
      if (by > 0 ? span < 2000 : span > 200 * day / millisecond) return;
      state.zoom += by;
      // The cursor stays in view.
      if (state.cursor) state.until = std::min(*state.cursor + (by > 0 ? span / 4 : span), now);
    };
  };
  const std::vector<std::pair<std::string, HotSpot::Action>> buttons{
      {"\u2190", pan(-span / 2)},
      {"\u2192", pan(span / 2)},
      {"\u2212", zoom(-1)},
      {"+", zoom(1)},
      {"Live", [](Operator& person, Point) { person.state() = {.zoom = person.state().zoom}; }},
      {"CSV", [=, &object = canvas.object](Operator& person, Point) { person.export_history(object, from, to); }}};
  row.width /= static_cast<double>(buttons.size());
  for (const auto& [caption, action] : buttons) {
    canvas.button(row.inset(2, 0), canvas.translated(caption), caption == "Live" && !canvas.state.until, action);
    row.x += row.width;
  }
}

void draw_trend(Canvas& canvas) {
  const std::string kind = canvas.word("kind");
  const bool history = kind == "history";
  const auto span = static_cast<std::int64_t>(
      std::clamp(std::ldexp(static_cast<double>(canvas.time("span")), -canvas.state.zoom), 100.0, 1e12));
  const auto [start, end] = canvas.data.recorded(canvas.object);
  const std::int64_t to = kind == "snapshot" ? start + span
                          : history          ? canvas.state.until.value_or(canvas.data.now())
                                             : end,
                     from = to - span;
  Rect room = canvas.body;
  if (history) {
    const double height = std::min(canvas.font_size * 2.1, room.height / 4);
    room.height -= height + 4;
    history_buttons(canvas, {room.x, room.bottom() + 4, room.width, height}, from, to);
  }
  const Graph graph(canvas, room);
  const auto calendar = [&](std::int64_t time) { return (time + canvas.data.clock_offset()) * millisecond; };
  graph.label_x_axis([&](double part) {
    const auto along = static_cast<std::int64_t>(part * static_cast<double>(span));
    if (!history) return plain_number(static_cast<double>(kind == "snapshot" ? along : along - span) / 1000) + " s";
    const bool other_day = calendar(from) / day != calendar(canvas.data.now()) / day;
    return other_day ? clock_text(calendar(from + along), true).substr(5, 11) : clock_text(calendar(from + along));
  });
  const std::optional<std::int64_t> cursor =
      canvas.state.cursor >= from && canvas.state.cursor <= to ? canvas.state.cursor : std::nullopt;
  for (std::size_t pen = 0; pen < canvas.object.parts.size(); ++pen) {
    const std::vector<TrendPoint> points =
        canvas.data.trend(canvas.object, pen, from, to, static_cast<int>(graph.plot.width));
    const auto after = std::partition_point(points.begin(), points.end(),
                                            [&](const TrendPoint& point) { return point.time <= cursor.value_or(to); });
    const bool readable = canvas.data.is_live() && after != points.begin() && !std::isnan(after[-1].value);
    graph.pen(pen, points, from, to, readable ? ": " + plain_number(after[-1].value, 2) : "");
  }
  const Rect plot = graph.plot;
  if (cursor) {
    const double x = plot.x + plot.width * static_cast<double>(*cursor - from) / static_cast<double>(span),
                 width = canvas.font_size * 8;
    canvas.scene.line({x, plot.y}, {x, plot.bottom()}, {hue::text, 1});
    const bool left = x > plot.centre().x;
    canvas.label(clock_text(calendar(*cursor), true),
                 {left ? x - width - 4 : x + 4, plot.y + 2, width, canvas.font_size}, hue::text,
                 left ? Align::Right : Align::Left, small);
  }
  const auto point_at = [=](Operator& person, Point point) {
    person.state().cursor = from + static_cast<std::int64_t>(std::clamp((point.x - plot.x) / plot.width, 0.0, 1.0) *
                                                             static_cast<double>(span));
    if (history) person.state().until = to;
  };
  if (!canvas.has("popup") && !canvas.has("on-press")) canvas.drawing.spots.push_back({plot, point_at, point_at});
  // It moves on by about a pixel at a time, and more slowly where each drawing takes a query.
  if (!canvas.state.until)
    canvas.phase(std::clamp<std::int64_t>(span / static_cast<std::int64_t>(plot.width), history ? 1000 : 100, 10'000),
                 1);
}

void draw_xy(Canvas& canvas) {
  const Graph graph(canvas, canvas.body);
  const int count = canvas.whole("count", 2, 1000);
  const double first = canvas.number("x-min"), last = canvas.number("x-max", count - 1);
  graph.label_x_axis([&](double part) { return plain_number(first + part * (last - first), 2); });
  for (std::size_t pen = 0; pen < canvas.object.parts.size(); ++pen)
    graph.pen(pen, canvas.data.trend(canvas.object, pen, 0, count - 1, count), 0, count - 1, "");
  canvas.phase(100, 1);
}

}  // namespace

std::vector<PanelKind> graph_objects() {
  return {{"trend",
           "Trend",
           "Values against time. A press puts a cursor on it.",
           {420, 240},
           with_scale({{"kind", "Kind", Takes::Word, "standard",
                        "A snapshot fills once and a continuous one scrolls, both from when the screen shows. A "
                        "standard one records while hidden, a retained one "
                        "survives power loss, and history shows logged values",
                        "snapshot continuous standard retained history"},
                       {"span", "Span", Takes::Time, "T#1m", "From its left edge to its right"},
                       {"every", "Every", Takes::Time, "T#250ms",
                        "Between samples: from 10 ms for a snapshot, and otherwise from 50 ms"},
                       {"trigger", "Trigger", Takes::Bit, "TRUE",
                        "It pauses while this is off, and is cleared when it turns on"}}),
           draw_trend,
           nullptr,
           "pen"},
          {"xy-graph",
           "X-Y graph",
           "Runs of registers, as they were at its trigger.",
           {360, 220},
           with_scale({required({"trigger", "Trigger", Takes::Bit, "", "It plots them each time that this turns on"}),
                       {"count", "Points", Takes::Whole, "20", "In each pen, from 2 to 1000"},
                       {"x-min", "X min", Takes::Number, "0", "The first point's place on the axis"},
                       {"x-max", "X max", Takes::Number, "", "The last point's. Empty for its number"}}),
           draw_xy,
           nullptr,
           "plot"}};
}

}  // namespace stile
