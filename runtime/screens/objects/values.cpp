// Objects that show a text or a value, most of which can also take one.

#include <algorithm>

#include "common/error.hpp"
#include "common/text.hpp"
#include "runtime/memory/address.hpp"
#include "runtime/memory/calendar.hpp"
#include "runtime/memory/scalar_text.hpp"
#include "runtime/memory/string_text.hpp"
#include "runtime/screens/canvas.hpp"
#include "runtime/screens/number_format.hpp"

namespace stile {
namespace {

using Takes = PropertyInfo::Type;
constexpr auto if_editable = PropertyInfo::Writes::IfEditable;

Align alignment(const Canvas& canvas) {
  const std::string side = canvas.word("align");
  return side == "left" ? Align::Left : side == "right" ? Align::Right : Align::Centre;
}

std::string title_of(const Canvas& canvas) { return canvas.has("legend") ? canvas.text("legend") : canvas.target(); }

HotSpot::Action entering(Entry entry) {
  return [entry = std::move(entry)](Operator& person, Point) { person.enter(entry); };
}

/// The address so many words after a run's first.
std::string word_after(const std::string& first, std::uint32_t words) {
  Address address = parse_address(first);
  address.index += words;
  return to_string(address);
}

std::string static_text(Canvas& canvas) { return canvas.text("text"); }

void draw_text(Canvas& canvas) {
  const bool vertical = canvas.flag("vertical");
  const Ink fill = canvas.colour("fill");
  if (fill != Ink::None) canvas.scene.box(canvas.body, fill);
  const Rect body =
      canvas.body.inset(fill == Ink::None || vertical ? 0 : std::min(canvas.font_size / 3, canvas.body.width / 4), 0);
  const double length = vertical ? body.height : body.width, depth = vertical ? body.width : body.height,
               pitch = canvas.font_size * 1.25;
  const double room = length * size_of(canvas.font) / canvas.font_size;
  const std::vector<std::string> lines = canvas.scene.metrics().wrap(
      static_text(canvas), canvas.font, room, static_cast<std::size_t>(std::max(depth / pitch, 1.0)));
  double offset = (depth - pitch * static_cast<double>(lines.size())) / 2;
  for (const std::string& line : lines) {
    if (vertical) {
      canvas.scene.add(Text{canvas.scene.metrics().elide(line, canvas.font, room),
                            {body.x + offset, body.y, pitch, length},
                            canvas.font,
                            canvas.ink,
                            Align::Centre,
                            canvas.font_size,
                            true});
    } else {
      canvas.label(line, {body.x, body.y + offset, length, pitch}, canvas.ink, alignment(canvas));
    }
    offset += pitch;
  }
}

NumberFormat format_of(const Canvas& canvas) {
  const auto limit = [&](std::string_view name) {
    return canvas.value(name).valid || parse_number(canvas.written(name)) ? std::optional(canvas.number(name))
                                                                          : std::nullopt;
  };
  return {canvas.word("format"),
          canvas.whole("digits", 0, 64),
          canvas.whole("decimals", 0, 15),
          canvas.flag("zero-fill"),
          limit("min"),
          limit("max")};
}

std::string numeric_text(Canvas& canvas) {
  NumberFormat format = format_of(canvas);
  if (!canvas.data.is_live()) format.least = format.most = std::nullopt;
  const std::string units = canvas.text("units");
  return (canvas.value().valid || !canvas.data.is_live() ? format.show(canvas.value()) : "???") +
         (units.empty() ? "" : " " + units);
}

void draw_numeric(Canvas& canvas) {
  const NumberFormat format = format_of(canvas);
  const Scalar type = canvas.value().type;
  canvas.field(numeric_text(canvas), alignment(canvas),
               entering({title_of(canvas), format.range(type) + " " + canvas.text("units"), format.style != "hex",
                         false, [format, type, name = canvas.target()](const std::string& typed) {
                           return Writes{{name, format.accept(type, typed)}};
                         }}));
}

std::string password_text(Canvas& /*canvas*/) { return "******"; }

void draw_password(Canvas& canvas) {
  const NumberFormat format{"unsigned"};
  const Scalar type = canvas.value().type;
  canvas.field(
      password_text(canvas), Align::Centre,
      entering({title_of(canvas), "", true, true, [format, type, name = canvas.target()](const std::string& typed) {
                  return Writes{{name, format.accept(type, typed)}};
                }}));
}

/// Second, minute and hour; or day, month and year.
std::array<int, 3> clock_parts(const Canvas& canvas, bool date) {
  const Datum& value = canvas.value();
  if (value.run.size() >= 3)
    return {static_cast<std::int16_t>(value.run[0]), static_cast<std::int16_t>(value.run[1]),
            static_cast<std::int16_t>(value.run[2])};
  const CalendarTime at = to_calendar(value.valid ? static_cast<Duration>(value.bits) : virtual_epoch + day / 2);
  return date ? std::array{at.day, at.month, at.year} : std::array{at.second, at.minute, at.hour};
}

template <bool Date>
std::string clock_field_text(Canvas& canvas) {
  const auto [low, middle, high] = clock_parts(canvas, Date);
  const std::string format = canvas.word("format");
  if (Date)
    return format == "dmy"   ? fmt::format("{:02}.{:02}.{}", low, middle, high)
           : format == "mdy" ? fmt::format("{:02}/{:02}/{}", middle, low, high)
                             : fmt::format("{}-{:02}-{:02}", high, middle, low);
  const std::string rest = fmt::format(":{:02}", middle) + (canvas.flag("seconds") ? fmt::format(":{:02}", low) : "");
  return format == "12" ? fmt::format("{}{} {}", (high + 11) % 12 + 1, rest, high < 12 ? "am" : "pm")
                        : fmt::format("{:02}{}", high, rest);
}

std::vector<int> numbers_in(const std::string& text) {
  std::vector<int> numbers;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (!is_digit(text[at])) continue;
    if (at == 0 || !is_digit(text[at - 1])) numbers.push_back(0);
    numbers.back() = std::min(numbers.back() * 10 + (text[at] - '0'), 99'999);
  }
  return numbers;
}

template <bool Date>
void draw_clock(Canvas& canvas) {
  // Its entry reads the clock through this panel's data.
  canvas.drawing.is_personal = true;
  const std::string format = canvas.word("format"), name = canvas.target();
  const std::string hint = !Date             ? "hours.minutes.seconds, from 0.00 to 23.59.59"
                           : format == "dmy" ? "day.month.year"
                           : format == "mdy" ? "month.day.year"
                                             : "year.month.day";
  const auto accept = [=, value = canvas.value(), &data = canvas.data](const std::string& typed) {
    std::vector<int> parts = numbers_in(typed);
    if (!Date && parts.size() == 2) parts.push_back(0);
    const bool is_system = name == (Date ? "%SR47" : "%SR44");
    CalendarTime at = to_calendar(is_system           ? (data.now() + data.clock_offset()) * millisecond
                                  : value.run.empty() ? static_cast<Duration>(value.bits)
                                                      : 0);
    if (parts.size() == 3 && !Date) std::tie(at.hour, at.minute, at.second) = std::tie(parts[0], parts[1], parts[2]);
    if (parts.size() == 3 && Date)
      std::tie(at.year, at.month, at.day) = format == "dmy"   ? std::tie(parts[2], parts[1], parts[0])
                                            : format == "mdy" ? std::tie(parts[2], parts[0], parts[1])
                                                              : std::tie(parts[0], parts[1], parts[2]);
    const std::optional<Duration> moment = parts.size() == 3 ? from_calendar(at) : std::nullopt;
    if (!moment) fail("Give a real {} as {}", Date ? "date" : "time", hint);
    if (is_system) return Writes{{std::string(clock_name), format_literal(Scalar::DateAndTime, to_bits(*moment))}};
    if (value.run.empty()) return Writes{{name, format_literal(value.type, to_bits(*moment))}};
    Writes words;
    for (const int part : Date ? std::array{at.day, at.month, at.year} : std::array{at.second, at.minute, at.hour})
      words.push_back({word_after(name, static_cast<std::uint32_t>(words.size())), std::to_string(part)});
    return words;
  };
  canvas.field(clock_field_text<Date>(canvas), Align::Centre, entering({title_of(canvas), hint, true, false, accept}));
}

std::string table_text(Canvas& canvas) {
  const Datum& value = canvas.value();
  const auto& entries = canvas.data.index.table(canvas.written("table"));
  if (entries.empty() && !canvas.data.is_live()) return "Abc";
  const Bits number = unsigned_bits(value.type, value.bits);
  const auto found =
      std::find_if(entries.begin(), entries.end(), [&](const auto& entry) { return entry.first >= number; });
  return found == entries.end() ? "???" : canvas.translated(found->second);
}

void draw_table(Canvas& canvas) {
  std::vector<std::pair<std::string, Writes>> choices;
  const Scalar type = canvas.value().type;
  for (const auto& [number, text] : canvas.data.index.table(canvas.written("table"))) {
    if (canvas.flag("editable") && number >> (width_of(type) - 1) <= 1)
      choices.push_back({canvas.translated(text), {{canvas.target(), format_literal(type, normalise(type, number))}}});
  }
  canvas.field(table_text(canvas), alignment(canvas),
               [choices, title = title_of(canvas)](Operator& person, Point) { person.choose(title, choices); });
}

std::string data_text(Canvas& canvas) {
  const Datum& value = canvas.value();
  if (!value.valid) return canvas.data.is_live() ? "???" : "Abc";
  std::string bytes;
  for (std::size_t at = 0; at < std::min<std::size_t>(2 * value.run.size(), canvas.whole("length", 1, 512)); ++at) {
    const auto byte = static_cast<char>(value.run[at / 2] >> 8 * (at % 2));
    bytes += byte == 0 ? ' ' : byte;
  }
  return value.text.value_or(to_utf8(bytes, Scalar::Char));
}

void draw_data(Canvas& canvas) {
  const auto length = static_cast<std::size_t>(canvas.whole("length", 1, 512));
  const auto accept = [length, name = canvas.target(), value = canvas.value()](const std::string& typed) {
    const bool wide = value.type == Scalar::Wchar;
    const std::string stored = to_stored(typed, wide ? Scalar::Wchar : Scalar::Char);
    if (stored.size() / (wide ? 2 : 1) > length) fail("Give at most {}", count_of(length, "character"));
    if (value.run.empty()) return Writes{{name, string_literal(stored, value.type)}};
    Writes words;
    for (std::uint32_t word = 0; word < value.run.size(); ++word) {
      // A byte past an odd length belongs to something else.
      const auto byte = [&](std::size_t at) -> Bits {
        return at >= length         ? value.run[word] >> 8 & 0xFF
               : at < stored.size() ? static_cast<unsigned char>(stored[at])
                                    : 0;
      };
      words.push_back(
          {word_after(name, word), std::to_string(static_cast<std::int16_t>(byte(2 * std::size_t{word}) |
                                                                            byte(2 * std::size_t{word} + 1) << 8))});
    }
    return words;
  };
  canvas.field(data_text(canvas), alignment(canvas),
               entering({title_of(canvas), "At most " + count_of(length, "character"), false, false, accept}));
}

PropertyInfo align(std::string_view fallback) {
  return {"align", "Align", Takes::Choice, fallback, "Where the text sits", "left centre right"};
}

}  // namespace

std::vector<PanelKind> value_objects() {
  return {
      {"text",
       "Text",
       "Words that wrap.",
       {140, 30},
       {{"text", "Text", Takes::Text, "Text", "What it says"},
        align("left"),
        {"vertical", "Vertical", Takes::Flag, "false", "It reads from the bottom up"}},
       draw_text,
       static_text},
      {"numeric",
       "Numeric",
       "A number. It shows + for too many digits, > or < outside its limits, and e for infinity or NaN. A TIME is in "
       "seconds.",
       {130, 40},
       {required({"value", "Value", Takes::Quantity, "", "What it shows"}, if_editable),
        editable(),
        {"min", "Min", Takes::Number, "", "The least that it shows and takes"},
        {"max", "Max", Takes::Number, "", "The most"},
        {"format", "Format", Takes::Choice, "signed", "With real, an address is read as a REAL",
         "signed unsigned binary hex real scientific"},
        {"digits", "Digits", Takes::Number, "0", "0 for as many as it takes"},
        {"decimals", "Decimals", Takes::Number, "0", "A whole number gets its point put in: 123 shows as 12.3"},
        {"zero-fill", "Zero fill", Takes::Flag, "false", "Zeros in front, up to its digits"},
        {"units", "Units", Takes::Text, "", "After the number"},
        align("right")},
       draw_numeric,
       numeric_text},
      {"time",
       "Time",
       "A time of day. On %SR44, a change sets the controller's clock.",
       {110, 32},
       {{"value", "Value", Takes::Clock, "%SR44", "A TOD or DT, or three words: second, minute, hour", "", false,
         if_editable},
        editable(),
        {"format", "Hours", Takes::Choice, "24", "How hours count", "24 12"},
        {"seconds", "Seconds", Takes::Flag, "true", "It shows them"}},
       draw_clock<false>,
       clock_field_text<false>},
      {"date",
       "Date",
       "A date. On %SR47, a change sets the controller's clock.",
       {120, 32},
       {{"value", "Value", Takes::Clock, "%SR47", "A DATE or DT, or three words: day, month, year", "", false,
         if_editable},
        editable(),
        {"format", "Order", Takes::Choice, "ymd", "Of year, month and day", "ymd dmy mdy"}},
       draw_clock<true>,
       clock_field_text<true>},
      {"password",
       "Password",
       "Takes a 32-bit number without showing it, for logic to judge.",
       {130, 40},
       {required({"value", "Value", Takes::Count, "", "Where the number goes"}, if_editable),
        {"editable", "Editable", Takes::Flag, "true", "An operator may change it"}},
       draw_password,
       password_text},
      {"text-table",
       "Text table",
       "The first entry whose value is at or above the tag's. An enumeration needs no table.",
       {160, 40},
       {required({"value", "Value", Takes::Count, "", "Taken as unsigned"}, if_editable),
        {"table", "Table", Takes::Reference, "", "Its entries", "entry"},
        editable(),
        align("centre")},
       draw_table,
       table_text},
      {"text-data",
       "Text data",
       "A string, or characters in registers.",
       {180, 40},
       {required({"value", "Value", Takes::Characters, "", "A string, or the first register"}, if_editable),
        editable(),
        {"length", "Length", Takes::Whole, "20",
         "The most characters that it takes, and that it reads from registers. A string has its own, unless this is "
         "set"},
        align("left")},
       draw_data,
       data_text}};
}

}  // namespace stile
