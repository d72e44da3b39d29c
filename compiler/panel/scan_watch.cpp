#include "compiler/panel/scan_watch.hpp"

#include <algorithm>
#include <cstddef>

#include "common/text.hpp"
#include "compiler/chart/chart_code.hpp"
#include "compiler/typed/conversions.hpp"
#include "runtime/blocks/alarm.hpp"
#include "runtime/blocks/catalogue.hpp"
#include "runtime/memory/scalar_text.hpp"
#include "runtime/memory/system.hpp"
#include "runtime/screens/display.hpp"

namespace stile {
namespace {

using Takes = PropertyInfo::Type;

Type alarm_type() {
  constexpr TypeId moment = type_id(Scalar::DateAndTime), count = type_id(Scalar::Udint), bit = type_id(Scalar::Bool);
  return {.kind = Type::Kind::Struct,
          .name = "panel alarm",
          .size = sizeof(AlarmState),
          .fields = {{"Raised", moment, offsetof(AlarmState, raised)},
                     {"Cleared", moment, offsetof(AlarmState, cleared)},
                     {"ShelvedUntil", moment, offsetof(AlarmState, shelved_until)},
                     {"PendingSince", type_id(Scalar::Time), offsetof(AlarmState, pending_since)},
                     {"Count", count, offsetof(AlarmState, count)},
                     {"Acknowledged", count, offsetof(AlarmState, acknowledged)},
                     {"Active", bit, offsetof(AlarmState, active)},
                     {"Unacknowledged", bit, offsetof(AlarmState, unacknowledged)},
                     {"Shelved", bit, offsetof(AlarmState, shelved)},
                     {"Pending", bit, offsetof(AlarmState, pending)}}};
}

}  // namespace

// Written as "not inside", so that a value that is not a number raises the alarm.
ScanWatch::Conditions ScanWatch::limits_of(const PanelPart& alarm) {
  const Expr given = binder_.check(alarm.get("value"), {"value", Takes::Analogue});
  if (!given.valid()) return {};
  const Scalar type = given.is(Scalar::Time) || given.is(Scalar::Real) ? *given.scalar() : Scalar::Lreal;
  bool valid = true;
  const auto operand = [&](const char* name) {
    Expr value = alarm.find(name) ? binder_.check(alarm.get(name), {name, Takes::Analogue}) : constant(type, 0);
    if (value.valid() && value.is(Scalar::Time) != (type == Scalar::Time))
      value = checker_.rules.assignable(std::move(value), type_id(type), name);
    valid = valid && value.valid();
    return value.valid() ? become(std::move(value), type) : value;
  };
  const Expr value = become(given, type), deadband = operand("deadband");
  std::vector<Expr> inside, well_inside;
  for (const auto& [name, test, towards] :
       {std::tuple{"above", Operation::Le, Operation::Sub}, {"below", Operation::Ge, Operation::Add}}) {
    if (!alarm.find(name)) continue;
    const Expr limit = operand(name);
    inside.push_back(operate(test, type, value, limit));
    well_inside.push_back(operate(test, type, value, operate(towards, type, limit, deadband)));
  }
  return valid ? Conditions{negation(all_of(std::move(inside))), all_of(std::move(well_inside))} : Conditions();
}

std::int32_t ScanWatch::add_alarm(const PanelPart& alarm, const std::string& place) {
  if (!alarm.find("value")) return unbound;
  if (!std::exchange(has_alarms_, true)) {
    for (const SystemWord word : {SystemWord::UnacknowledgedAlarms, SystemWord::ActiveAlarms}) {
      code_.assign(variable(type_id(Scalar::Int), image_.map.item(Area::SR, static_cast<std::uint32_t>(word))),
                   constant(Scalar::Int, 0));
    }
    if (checker_.declarations.globals.find(alarm_owner) ||
        checker_.declarations.programs.contains(fold_case(alarm_owner)))
      checker_.reporter.report(Code::DuplicateName, "alarms go by the name '{}', so nothing else may", alarm_owner);
  }
  const auto group =
      static_cast<unsigned>(std::clamp<double>(parse_number(alarm.get("group")).value_or(1), 1, alarm_group_count));
  return watch(alarm.find("above") || alarm.find("below")
                   ? limits_of(alarm)
                   : Conditions{binder_.check(alarm.get("value"), {"with no limit, value", Takes::Bit}), truth(true)},
               parse_duration(trim(alarm.get("delay"))).value_or(0), Bits{1} << (group - 1),
               {.name = fmt::format("{}.{}", alarm_owner, alarm.get("name")), .retained = true}, place);
}

std::int32_t ScanWatch::add_trigger(std::string_view condition, const std::string& place) {
  const std::string name = "#trigger " + fold_case(trim(condition));
  if (const auto found = triggers_.find(name); found != triggers_.end()) return found->second;
  const std::int32_t binding =
      watch({binder_.check(condition, {"trigger", Takes::Bit}), truth(true)}, 0, 0, {name}, place);
  if (binding != unbound) triggers_[name] = binding;
  return binding;
}

std::int32_t ScanWatch::watch(Conditions conditions, Duration delay, Bits group, Symbol symbol,
                              const std::string& place) {
  Storage& storage = checker_.storage;
  const Expr state =
      conditions.raise.valid() ? storage.allocate(storage.interned("panel alarm", alarm_type())) : Expr();
  if (!state.valid()) return unbound;
  symbol.type = state.type;
  symbol.location = state.location;
  storage.add_symbol(symbol);
  unit_.places.push_back(place);
  code_.mark(static_cast<std::uint32_t>(unit_.places.size()));
  try {
    code_.perform({.kind = Expr::Kind::Native,
                   .block = find_block("#alarm"),
                   .operands = list_of(address_of(state), std::move(conditions.raise), std::move(conditions.may_clear),
                                       constant(Scalar::Time, to_bits(delay)), constant(Scalar::Word, group))});
  } catch (const TooComplex&) {
    checker_.reporter.report(Code::TooLarge, "this nests too deeply; work part of it out in logic");
  }
  return binder_.bind(state, symbol.name);
}

void ScanWatch::finish() {
  if (unit_.places.empty()) return;
  code_.emit({.opcode = Opcode::End});
  if (image_.tasks.empty()) image_.tasks.push_back({"default", default_interval});
  for (Task& task : image_.tasks) task.units.push_back(static_cast<std::uint32_t>(image_.units.size()));
  image_.units.push_back(std::move(unit_));
}

}  // namespace stile
