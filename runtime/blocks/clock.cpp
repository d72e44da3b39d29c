#include "runtime/blocks/catalogue.hpp"
#include "runtime/blocks/operands.hpp"
#include "runtime/memory/calendar.hpp"

namespace stile {
namespace {

using Takes = Pin::Takes;
constexpr auto success = Block::Power::Success;

int field(const Call& call, std::size_t index) {
  return static_cast<int>(std::clamp<std::int64_t>(call.count(index), -1, 10'000));
}
Computed result_of(std::optional<Duration> time) { return time ? Computed{to_bits(*time)} : failed; }

Computed set_clock(const Call& call) {
  const Items words(call, 0, Scalar::Int);
  if (!words.holds(6)) return failed;
  const auto word = [&](int index) { return static_cast<int>(words.get(index)); };
  const std::optional<Duration> wanted = from_calendar({word(5), word(4), word(3), word(2), word(1), word(0)});
  if (!wanted) return failed;
  call.memory.store(call.map.clock_offset(), to_bits(*wanted) - to_bits(call.calendar));
  return {};
}

Computed now(const Call& call) { return {to_bits(call.calendar) + call.memory.load(call.map.clock_offset())}; }
Computed weekday(const Call& call) { return {to_bits(to_calendar(call.count(0)).weekday)}; }
Computed make_date(const Call& call) {
  return result_of(from_calendar({field(call, 0), field(call, 1), field(call, 2)}));
}

Computed make_time(const Call& call, const CalendarTime& time, int milliseconds) {
  const std::optional<Duration> whole =
      call.arguments.empty() || milliseconds < 0 || milliseconds > 999 ? std::nullopt : from_calendar(time);
  return whole ? result_of(*whole + milliseconds * millisecond) : failed;
}
Computed make_time_of_day(const Call& call) {
  return make_time(call, {1970, 1, 1, field(call, 0), field(call, 1), field(call, 2)}, field(call, 3));
}
Computed make_date_and_time(const Call& call) {
  return make_time(call,
                   {field(call, 0), field(call, 1), field(call, 2), field(call, 3), field(call, 4), field(call, 5)},
                   field(call, 6));
}

template <std::size_t FirstField>
Computed split_up(const Call& call) {
  const CalendarTime time = to_calendar(call.count(0));
  const std::array fields{time.year,
                          time.month,
                          time.day,
                          time.hour,
                          time.minute,
                          time.second,
                          static_cast<int>((call.count(0) % second + second) % second / millisecond)};
  for (std::size_t index = FirstField, argument = 1; index < fields.size() && argument < call.arguments.size();
       ++index, argument += 3) {
    if (const Items target(call, argument, Scalar::Int); target.holds(1)) target.set(0, to_bits(fields[index]));
  }
  return {};
}

template <Operation Sign>
Computed combine(const Call& call) {
  return compute(Sign, Scalar::Time, call.argument(0), call.argument(1));
}
template <Operation Sign>
Computed round_the_clock(const Call& call) {
  return convert(Scalar::DateAndTime, Scalar::TimeOfDay, combine<Sign>(call).value);
}

constexpr auto field_names =
    std::to_array<const char*>({"YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND", "MILLISECOND"});

Block maker(const char* name, const char* title, Scalar type, std::size_t first, std::size_t end, Behaviour behaviour) {
  Block block{.name = name,
              .title = title,
              .help = "Puts it together from numbers. It fails if there is no such date or time.",
              .power = success,
              .behaviour = behaviour};
  for (std::size_t index = first; index < end; ++index)
    block.pins.push_back(input(field_names[index], Takes::Count, "A whole number"));
  block.pins.push_back(output("Q", type, "The result"));
  return block;
}

Block splitter(const char* name, const char* title, Scalar type, std::size_t first, std::size_t end,
               Behaviour behaviour) {
  Block block{.name = name,
              .title = title,
              .help = "Takes it apart into numbers.",
              .pins = {input("IN", type, "The value")},
              .behaviour = behaviour};
  for (std::size_t index = first; index < end; ++index)
    block.pins.push_back({field_names[index], Role::Output, Takes::Range, "INT", "That part", Pin::Need::Optional});
  return block;
}

Block pair(const char* name, const char* help, Scalar first, Scalar other, Scalar result, Behaviour behaviour,
           bool listed = false) {
  return {
      .name = name,
      .title = "Date arithmetic",
      .help = help,
      .pins = {input("IN1", first, "The first"), input("IN2", other, "The second"), output("Q", result, "The result")},
      .power = success,
      .behaviour = behaviour,
      .listed = listed};
}

}  // namespace

std::vector<Block> clock_blocks() {
  constexpr Scalar time = Scalar::Time, date = Scalar::Date, tod = Scalar::TimeOfDay, dt = Scalar::DateAndTime;
  constexpr Behaviour add = combine<Operation::Add>, subtract = combine<Operation::Sub>;
  const char* const plus = "IEC's name for IN1 + IN2.";
  const char* const minus = "IEC's name for IN1 - IN2.";
  return {
      {.name = "NOW",
       .title = "Date and time",
       .help = "Q is the controller's date and time.",
       .pins = {output("Q", dt, "Now")},
       .behaviour = now},
      {.name = "SET_CLOCK",
       .title = "Set the clock",
       .help = "Sets the controller's clock, never the host's, from six words: second, minute, hour, day, month, year. "
               "It fails if that is not a real date.",
       .pins = {{"IN", Role::Input, Takes::Range, "INT", "The first word"}},
       .power = success,
       .behaviour = set_clock},
      {.name = "DAY_OF_WEEK",
       .title = "Weekday",
       .help = "Q is 0 for Sunday, 1 for Monday and so on.",
       .pins = {input("IN", date, "The date"), output("Q", Scalar::Int, "The day")},
       .behaviour = weekday},
      maker("CONCAT_DATE", "Make a date", date, 0, 3, make_date),
      maker("CONCAT_TOD", "Make a time of day", tod, 3, 7, make_time_of_day),
      maker("CONCAT_DT", "Make a date and time", dt, 0, 7, make_date_and_time),
      pair("CONCAT_DATE_TOD", "Q is that time on that date.", date, tod, dt, add, true),
      splitter("SPLIT_DATE", "Split a date", date, 0, 3, split_up<0>),
      splitter("SPLIT_TOD", "Split a time of day", tod, 3, 7, split_up<3>),
      splitter("SPLIT_DT", "Split a date and time", dt, 0, 7, split_up<0>),
      pair("ADD_TOD_TIME", plus, tod, time, tod, round_the_clock<Operation::Add>),
      pair("ADD_DT_TIME", plus, dt, time, dt, add),
      pair("SUB_DATE_DATE", minus, date, date, time, subtract),
      pair("SUB_TOD_TIME", minus, tod, time, tod, round_the_clock<Operation::Sub>),
      pair("SUB_TOD_TOD", minus, tod, tod, time, subtract),
      pair("SUB_DT_TIME", minus, dt, time, dt, subtract),
      pair("SUB_DT_DT", minus, dt, dt, time, subtract),
  };
}

}  // namespace stile
