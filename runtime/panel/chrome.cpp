#include "runtime/panel/chrome.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "common/text.hpp"

namespace stile {
namespace {

struct Key {
  std::string caption;
  std::string name = caption;
  double width = 1;
};
using Keys = std::vector<Key>;

/// A canvas over the whole stage, whose unit is the height of a key.
class Sheet {
 public:
  explicit Sheet(const PanelData& data)
      : stage(Rect::between({}, stage_size(data.index.display))),
        unit(std::min(stage.height / 8, stage.width / 12)),
        item_{{"rectangle", {{"font-size", std::to_string(unit * 0.34)}}}},
        canvas(item_, data, state_) {}

  void row(const Keys& keys, const Rect& rect) {
    double total = 0, x = rect.x;
    for (const Key& key : keys) total += key.width;
    for (const Key& key : keys) {
      const Rect place{x, rect.y, rect.width * key.width / total, rect.height};
      x += place.width;
      if (key.name.empty()) continue;
      const Ink fill = key.name == "Enter" ? hue::blue : hue::white;
      canvas.scene.box(place.inset(unit / 20, unit / 20), fill, {hue::grey, unit / 60}, unit / 12);
      canvas.label(canvas.translated(key.caption), place.inset(unit / 8, 0), hue::readable_on(fill));
      canvas.drawing.spots.push_back({.rect = place, .key = key.name});
    }
  }

  const Rect stage;
  const double unit;

 private:
  PanelItem item_;
  ObjectState state_;

 public:
  Canvas canvas;
};

Keys keys_of(std::string_view characters, const Keys& more = {}) {
  Keys keys;
  for (const char character : characters) keys.push_back({std::string(1, character)});
  keys.insert(keys.end(), more.begin(), more.end());
  return keys;
}

std::vector<Keys> rows_of(const Dialog& dialog) {
  const Key cancel{"Cancel", "Escape"}, erase{"\u2190", "Backspace"}, enter{"OK", "Enter"};
  if (dialog.numeric)
    return {keys_of("789", {erase}), keys_of("456", {{"C", "Delete"}}), keys_of("123", {cancel}),
            keys_of("-0.", {enter})};
  std::vector<Keys> rows;
  if (dialog.choices.empty()) {
    for (const char* letters : dialog.shifted
                                   ? std::array{"!@#$%^&*()_+", "QWERTYUIOP{}", "ASDFGHJKL:\"|", "~ZXCVBNM<>?"}
                                   : std::array{"1234567890-=", "qwertyuiop[]", "asdfghjkl;'\\", "`zxcvbnm,./"})
      rows.push_back(keys_of(letters));
    rows.back().push_back(erase);
    rows.push_back({{"Shift"}, {" ", " ", 3}, cancel, enter});
    return rows;
  }
  const std::size_t end = std::min(dialog.first_choice + choices_on_page, dialog.choices.size());
  for (std::size_t at = dialog.first_choice; at < end; ++at)
    rows.push_back({{dialog.choices[at], std::string(choice_key) + std::to_string(at)}});
  rows.push_back({{"\u2191", dialog.first_choice > 0 ? "PageUp" : ""},
                  {"\u2193", end < dialog.choices.size() ? "PageDown" : ""},
                  cancel});
  return rows;
}

}  // namespace

Point stage_size(const Display& display) {
  if (display.kind == Display::Kind::Colour) return display.size;
  return {display.size.x, std::round(std::max(display.size.y + display.size.x / 5, display.size.x * 0.56))};
}

Drawing draw_keys(const PanelData& data, std::uint32_t function_keys) {
  Sheet sheet(data);
  const double top = data.index.display.size.y, room = sheet.stage.height - top,
               height = std::min(room / 2.2, sheet.unit * 1.5);
  if (room <= 0) return {};
  sheet.canvas.scene.box({0, top, sheet.stage.width, room}, hue::dark);
  Keys functions;
  for (std::uint32_t key = 1; key <= std::min(function_keys, 12U); ++key)
    functions.push_back({fmt::format("F{}", key)});
  const Rect row = Rect{0, top + room / 2 - height, sheet.stage.width, height}.inset(sheet.unit / 8, 0);
  sheet.row(functions, row);
  sheet.row({{"Esc", "Escape"},
             {"\u2190", "ArrowLeft"},
             {"\u2191", "ArrowUp"},
             {"\u2193", "ArrowDown"},
             {"\u2192", "ArrowRight"},
             {"Enter"}},
            row.moved({0, height}));
  return std::move(sheet.canvas.drawing);
}

Drawing draw_dialog(const PanelData& data, const Dialog& dialog) {
  Sheet sheet(data);
  Canvas& canvas = sheet.canvas;
  const std::vector<Keys> rows = rows_of(dialog);
  const bool typing = dialog.choices.empty();
  const double unit = sheet.unit, head = typing ? 2.2 : 1.3, width = unit * (typing && !dialog.numeric ? 11.6 : 6.4),
               height = unit * (head + static_cast<double>(rows.size()) + 0.2);
  const Rect window = Rect::around(sheet.stage.centre(), 0).inset(-width / 2, -height / 2),
             inside = window.inset(unit / 5, unit / 10);
  canvas.scene.box(window.inset(-unit / 16, -unit / 16), hue::dark, {}, unit / 7);
  canvas.scene.box(window, hue::panel, {}, unit / 10);
  canvas.label(canvas.translated(dialog.title), {inside.x, inside.y, inside.width, unit * 0.7}, hue::text, Align::Left);
  if (typing) {
    const Rect field{inside.x, inside.y + unit * 0.7, inside.width, unit * 0.8};
    std::string shown;
    for (std::size_t at = 0; at < dialog.typed.size();) {
      const char32_t character = next_character(dialog.typed, at);
      append_character(shown, dialog.masked ? U'\u2022' : character);
    }
    canvas.scene.box(field, hue::white, {dialog.error.empty() ? hue::blue : hue::red, unit / 30}, unit / 14);
    canvas.label(shown, field.inset(unit / 6, 0), hue::text, dialog.numeric ? Align::Right : Align::Left, 1.25);
  }
  canvas.label(dialog.error.empty() ? dialog.hint : dialog.error,
               {inside.x, inside.y + unit * (head - 0.65), inside.width, unit * 0.55},
               dialog.error.empty() ? hue::dim : hue::red, Align::Left, 0.8);
  Rect row = Rect{inside.x, inside.y + unit * (head - 0.05), inside.width, unit}.inset(-unit / 20, 0);
  for (const Keys& keys : rows) {
    sheet.row(keys, row);
    row.y += unit;
  }
  return std::move(canvas.drawing);
}

Drawing draw_popup_frame(const PanelData& data, const PanelPart& popup) {
  const PanelItem item{popup};
  const ObjectState state;
  Canvas canvas(item, data, state);
  const double height = data.index.display.title_height();
  const Rect bar{canvas.bounds.x, canvas.bounds.y - height, canvas.bounds.width, height},
      whole = bar.joined(canvas.bounds), close{bar.right() - height * 1.3, bar.y, height * 1.3, height};
  canvas.scene.box(whole.inset(-2, -2), hue::dark, {}, 4);
  canvas.scene.box(canvas.bounds, canvas.colour("background", hue::ground));
  canvas.label(canvas.text("title"), {bar.x + height / 3, bar.y, close.x - bar.x - height / 3, height}, hue::white,
               Align::Left);
  canvas.label("\u00D7", close, hue::white, Align::Centre, 1.4);
  canvas.drawing.spots = {{.rect = whole}, {.rect = close, .key = "Escape"}};
  canvas.scene = data.index.display.show(canvas.scene);
  return std::move(canvas.drawing);
}

Drawing draw_notice_page(const PanelData& data, const std::string& title, const std::vector<std::string>& lines,
                         const std::vector<std::pair<std::string, std::string>>& buttons) {
  Sheet sheet(data);
  const double unit = sheet.unit;
  const Rect room = sheet.stage.inset(unit / 2, unit / 3);
  sheet.canvas.scene.box(sheet.stage, hue::ground);
  sheet.canvas.label(sheet.canvas.translated(title), {room.x, room.y, room.width, unit}, hue::text, Align::Left, 1.4);
  Rect line{room.x, room.y + unit * 1.1, room.width, unit / 2};
  for (std::size_t at = 0; at < lines.size() && line.bottom() < room.bottom() - unit; ++at, line.y += line.height)
    sheet.canvas.label(lines[at], line, hue::text, Align::Left, 0.85);
  Keys keys;
  for (const auto& [caption, name] : buttons) keys.push_back({caption, name});
  sheet.row(keys, {room.x, room.bottom() - unit * 0.9, unit * 2.6 * static_cast<double>(keys.size()), unit * 0.9});
  return std::move(sheet.canvas.drawing);
}

Drawing draw_messages(const PanelData& data, const std::string& message, const std::string& mode) {
  Sheet sheet(data);
  const double unit = sheet.unit;
  const auto show = [&](const std::string& text, const Rect& rect, Ink fill) {
    if (text.empty()) return;
    sheet.canvas.scene.box(rect, fill, {hue::text, unit / 60}, unit / 10);
    sheet.canvas.label(text, rect.inset(unit / 5, 0), hue::readable_on(fill), Align::Centre, 0.85);
  };
  show(mode, {sheet.stage.centre().x - unit * 2.2, unit / 20, unit * 4.4, unit * 0.5}, hue::amber);
  show(message, {unit / 2, sheet.stage.bottom() - unit * 1.7, sheet.stage.width - unit, unit * 0.75}, hue::dark);
  return std::move(sheet.canvas.drawing);
}

}  // namespace stile
