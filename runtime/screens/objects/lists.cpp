#include <fmt/format.h>

#include <algorithm>

#include "common/text.hpp"
#include "runtime/screens/canvas.hpp"

namespace stile {
namespace {

using Takes = PropertyInfo::Type;

Ink colour_of(const AlarmRow& alarm) {
  return alarm.priority == 0 ? hue::red : alarm.priority == 1 ? hue::amber : hue::yellow;
}

std::vector<AlarmRow> alarms_of(Canvas& canvas, bool with_shelved) {
  canvas.drawing.shows_alarms = true;
  std::vector<AlarmRow> rows = canvas.data.alarms();
  const int group = canvas.whole("group", 0, 16);
  std::erase_if(rows, [&](const AlarmRow& row) {
    return (group != 0 && row.group != 0 && row.group != group) || (row.shelved && !with_shelved);
  });
  return rows;
}

/// Priority shows by shape and number as well as by colour. One that waits to be acknowledged flashes.
void draw_priority(Canvas& canvas, const AlarmRow& alarm, const Rect& square) {
  const bool dim = (alarm.unacknowledged && canvas.phase(500, 2) == 1) || alarm.shelved;
  const Ink fill = dim ? hue::silver : alarm.active ? colour_of(alarm) : hue::white;
  const Stroke edge{alarm.active || dim ? hue::dark : colour_of(alarm), alarm.active || dim ? 1.0 : 2.0};
  if (alarm.priority == 0) canvas.scene.box(square, fill, edge);
  if (alarm.priority == 1) canvas.polygon(square.inset(-2, -2), {{0.5, 0}, {1, 0.5}, {0.5, 1}, {0, 0.5}}, fill, edge);
  if (alarm.priority >= 2) canvas.ellipse(square, fill, edge);
  canvas.label(std::to_string(alarm.priority + 1), square, hue::readable_on(fill), Align::Centre, 0.75);
}

std::string banner_text(Canvas& canvas) {
  const std::vector<AlarmRow> rows = alarms_of(canvas, false);
  return rows.empty()
             ? canvas.translated("No alarms")
             : canvas.translated(rows[0].text) + (rows.size() > 1 ? fmt::format("  (+{})", rows.size() - 1) : "");
}

void draw_banner(Canvas& canvas) {
  const std::vector<AlarmRow> rows = alarms_of(canvas, false);
  const Rect& body = canvas.body;
  const double side = std::min(body.height * 0.55, canvas.font_size * 1.3),
               button = rows.empty() || !rows[0].unacknowledged ? 0 : std::min(canvas.font_size * 8, body.width / 3);
  canvas.scene.box(body, rows.empty() ? canvas.colour("fill", hue::panel) : hue::white,
                   rows.empty() ? Stroke{hue::silver} : Stroke{colour_of(rows[0]), 2}, 3);
  if (!rows.empty()) draw_priority(canvas, rows[0], Rect::around({body.x + side, body.centre().y}, side / 2));
  const double left = rows.empty() ? side / 2 : side * 2;
  canvas.label(banner_text(canvas), {body.x + left, body.y, body.width - left - button - 6, body.height},
               rows.empty() ? hue::dim : canvas.ink, Align::Left);
  if (button > 0)
    canvas.button({body.right() - button - 3, body.y + 3, button, body.height - 6}, canvas.translated("Acknowledge"),
                  false, [alarm = rows[0]](Operator& person, Point) { person.acknowledge({alarm}); });
}

/// Rows, with a strip of buttons beneath them. The first two turn its pages.
class List {
 public:
  explicit List(Canvas& canvas) : canvas_(canvas), pitch_(canvas.font_size * 2), rows_(canvas.body) {
    rows_.height -= std::min(pitch_ * 1.25, rows_.height / 3);
    canvas.scene.box(rows_, canvas.colour("fill", hue::white), {hue::silver});
  }

  std::size_t capacity() const { return static_cast<std::size_t>(std::max(rows_.height / pitch_, 1.0)); }
  std::size_t first_of(std::size_t count) const {
    return std::min(canvas_.state.first_row, count == 0 ? 0 : (count - 1) / capacity() * capacity());
  }

  /// A row with a key can be chosen.
  Rect row(std::size_t position, const std::string& key = "") const {
    const Rect rect{rows_.x + 1, rows_.y + 1 + pitch_ * static_cast<double>(position), rows_.width - 2,
                    std::min(pitch_, rows_.height) - 1};
    if (!key.empty() && key == canvas_.state.chosen) canvas_.scene.box(rect, hue::ground, {hue::blue, 1.5});
    canvas_.scene.line({rect.x, rect.bottom()}, {rect.right(), rect.bottom()}, {hue::panel});
    if (!key.empty())
      canvas_.drawing.spots.push_back({rect, [key](Operator& person, Point) { person.state().chosen = key; }});
    return rect;
  }

  void alarm(const Rect& rect, const AlarmRow& alarm, const std::string& status, bool with_date) const {
    const double unit = canvas_.font_size, time_width = unit * (with_date ? 9 : 4.2),
                 status_width = std::min(unit * 9, rect.width / 4);
    draw_priority(canvas_, alarm, Rect::around({rect.x + unit, rect.centre().y}, unit * 0.58));
    canvas_.label(clock_text(alarm.time, with_date), {rect.x + 2 * unit, rect.y, time_width, rect.height}, hue::dim,
                  Align::Left, 0.8);
    const double left = 2 * unit + time_width + 4;
    canvas_.label(canvas_.translated(alarm.text),
                  {rect.x + left, rect.y, rect.width - left - status_width - 8, rect.height}, canvas_.ink, Align::Left);
    canvas_.label(status, {rect.right() - status_width - 6, rect.y, status_width, rect.height}, hue::dim, Align::Right,
                  0.8);
  }

  void finish(std::size_t first, bool has_more, std::string_view when_empty,
              const std::vector<std::pair<std::string, HotSpot::Action>>& buttons) const {
    canvas_.label(canvas_.translated(when_empty), {rows_.x, rows_.y, rows_.width, pitch_}, hue::dim);
    const auto turning = [](std::size_t to) -> HotSpot::Action {
      return [to](Operator& person, Point) { person.state().first_row = to; };
    };
    Rect at{rows_.x, rows_.bottom() + 4, std::min(pitch_ * 1.6, rows_.width / 6),
            canvas_.body.bottom() - rows_.bottom() - 4};
    canvas_.button(at.inset(1, 0), "\u2191", false, first > 0 ? turning(first - std::min(first, capacity())) : nullptr);
    at.x += at.width;
    canvas_.button(at.inset(1, 0), "\u2193", false, has_more ? turning(first + capacity()) : nullptr);
    at = {at.right() + 6, at.y,
          (rows_.right() - at.right() - 6) / static_cast<double>(std::max<std::size_t>(buttons.size(), 1)), at.height};
    for (const auto& [caption, action] : buttons) {
      canvas_.button(at.inset(1, 0), canvas_.translated(caption), false, action);
      at.x += at.width;
    }
  }

 private:
  Canvas& canvas_;
  double pitch_;
  Rect rows_;
};

void draw_summary(Canvas& canvas) {
  const std::vector<AlarmRow> rows = alarms_of(canvas, true);
  const List list(canvas);
  const std::size_t first = list.first_of(rows.size()), end = std::min(rows.size(), first + list.capacity());
  std::vector<AlarmRow> waiting;
  for (std::size_t at = first; at < end; ++at) {
    const AlarmRow& row = rows[at];
    list.alarm(list.row(at - first, row.name), row,
               canvas.translated(row.shelved          ? "shelved"
                                 : !row.active        ? "returned"
                                 : row.unacknowledged ? "new"
                                                      : "acknowledged"),
               false);
    if (row.unacknowledged) waiting.push_back(row);
  }
  const auto chosen =
      std::find_if(rows.begin(), rows.end(), [&](const AlarmRow& row) { return row.name == canvas.state.chosen; });
  HotSpot::Action acknowledge, acknowledge_shown, shelve;
  if (chosen != rows.end() && chosen->unacknowledged)
    acknowledge = [alarm = *chosen](Operator& person, Point) { person.acknowledge({alarm}); };
  if (!waiting.empty()) acknowledge_shown = [waiting](Operator& person, Point) { person.acknowledge(waiting); };
  if (chosen != rows.end())
    shelve = [alarm = *chosen, time = canvas.time("shelve-for") * millisecond](Operator& person, Point) {
      person.shelve(alarm, alarm.shelved ? 0 : time);
    };
  list.finish(first, end < rows.size(), rows.empty() ? "No alarms" : "",
              {{"Acknowledge", acknowledge},
               {"Acknowledge page", acknowledge_shown},
               {chosen != rows.end() && chosen->shelved ? "Unshelve" : "Shelve", shelve}});
}

void draw_history(Canvas& canvas) {
  canvas.drawing.shows_alarms = true;
  const List list(canvas);
  const std::vector<AlarmRow> rows = canvas.data.alarm_history(canvas.state.first_row, list.capacity() + 1);
  for (std::size_t at = 0; at < std::min(rows.size(), list.capacity()); ++at)
    list.alarm(list.row(at), rows[at],
               canvas.translated(rows[at].event) +
                   (rows[at].count > 1 ? fmt::format(" \u00D7{}", rows[at].count) : "") +
                   (rows[at].user.empty() ? "" : ", " + rows[at].user),
               true);
  list.finish(canvas.state.first_row, rows.size() > list.capacity(), rows.empty() ? "No events" : "", {});
}

void draw_recipes(Canvas& canvas) {
  std::vector<const PanelItem*> recipes;
  for (const PanelItem& item : canvas.data.index.panel.items) {
    if (item.head.kind == "recipe" && same_name(item.head.get("book"), canvas.written("book")))
      recipes.push_back(&item);
  }
  const List list(canvas);
  const std::size_t first = list.first_of(recipes.size()), end = std::min(recipes.size(), first + list.capacity());
  HotSpot::Action load;
  for (std::size_t at = first; at < end; ++at) {
    const std::string name(recipes[at]->head.get("name"));
    Writes writes;
    bool in_use = canvas.data.is_live();
    for (const PanelPart& part : recipes[at]->parts) {
      const Reader value(part, canvas.data);
      writes.push_back({value.target(), std::string(part.get("literal"))});
      in_use = in_use && value.value() == value.value("wanted");
    }
    const Rect rect = list.row(at - first, name).inset(8, 0);
    canvas.label(canvas.translated(name), {rect.x, rect.y, rect.width * 0.7, rect.height}, canvas.ink, Align::Left);
    if (in_use)
      canvas.label(canvas.translated("loaded"), {rect.x + rect.width * 0.7, rect.y, rect.width * 0.3, rect.height},
                   hue::dim, Align::Right, 0.8);
    if (name == canvas.state.chosen)
      load = [writes, name](Operator& person, Point) { person.write(writes, "load recipe " + name); };
  }
  list.finish(first, end < recipes.size(), recipes.empty() ? "No recipes" : "", {{"Load", load}});
  canvas.phase(250, 1);
}

}  // namespace

std::vector<PanelKind> list_objects() {
  const PropertyInfo group{"group", "Group", Takes::Number, "0", "From 1 to 16, or 0 for all"};
  return {
      {"alarm-banner", "Alarm banner", "The most urgent alarm.", {480, 40}, {group}, draw_banner, banner_text},
      {"alarm-summary",
       "Alarm summary",
       "Alarms that are active, unacknowledged or shelved.",
       {600, 260},
       {group, {"shelve-for", "Shelve for", Takes::Time, "T#1h", "A shelved alarm comes back by itself after this"}},
       draw_summary},
      {"alarm-history",
       "Alarm history",
       "What alarms have done, and who dealt with them.",
       {600, 260},
       {},
       draw_history},
      {"recipes",
       "Recipe list",
       "Loads one recipe of a book.",
       {260, 220},
       {{"book", "Book", Takes::Word, "", "Empty for the recipes that are in none"}},
       draw_recipes}};
}

}  // namespace stile
