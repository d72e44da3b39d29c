#include "ide/sheet_support.hpp"
#include "editors/watch_rows.hpp"

namespace stile {

Sheet::Cell value_cell(const LiveValues& live, const std::string& name, std::string_view format) {
  const Reading* reading = live.reading(name);
  if (!reading) return {};
  if (!reading->error.empty()) return {.tip = reading->error};
  const std::string value = formatted_value(reading->type, reading->value, format);
  if (live.stale()) return {tr(value + " (stale)"), Ink::Faint};
  if (reading->stale) return {tr(value + " (bad)"), Ink::Error, Ink::Paper, "", "Its quality flag is off"};
  if (reading->forced) return {tr(value + " (forced)"), Ink::ForceText, Ink::Force};
  return {value, reading->is_on() ? Ink::Power : Ink::Accent};
}

void mark(Sheet::Cell& cell, const Problem& problem) {
  cell.ink = problem.is_error() ? Ink::Error : Ink::Warning;
  cell.ground = problem.is_error() ? Ink::ErrorWash : Ink::WarningWash;
  cell.tip = problem.message;
}

void attach(Sheet& sheet, Shell& shell, const std::vector<std::string_view>& menu) {
  sheet.Bind(wxEVT_GRID_SELECT_CELL, [&shell](wxGridEvent& event) {
    shell.selection_changed();
    event.Skip();
  });
  sheet.Bind(wxEVT_GRID_CELL_RIGHT_CLICK, [&sheet, &shell, menu](wxGridEvent& event) {
    event.Skip();
    sheet.CallAfter([&sheet, &shell, menu] { shell.commands.pop_up(sheet, menu); });
  });
}

std::string value_to_edit(const LiveValues& live, const std::string& name) {
  const Reading* reading = live.reading(name);
  return reading ? reading->value : "";
}

}  // namespace stile
