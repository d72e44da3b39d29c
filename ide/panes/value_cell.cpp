#include "ide/panes/value_cell.hpp"

namespace stile {

Sheet::Cell value_cell(const LiveValues& live, const std::string& name) {
  const Reading* reading = live.reading(name);
  if (!reading) return {};
  if (!reading->error.empty()) return {.tip = reading->error};
  const std::string value = display_value(reading->type, reading->value);
  if (live.stale()) return {value + " (stale)", Ink::Faint};
  if (reading->forced) return {value + " (forced)", Ink::ForceText, Ink::Force};
  return {value, reading->is_on() ? Ink::Power : Ink::Accent};
}

std::string value_to_edit(const LiveValues& live, const std::string& name) {
  const Reading* reading = live.reading(name);
  return reading ? reading->value : "";
}

}  // namespace stile
