#include "cli/input_table.hpp"

#include <algorithm>
#include <optional>

#include "common/encoding.hpp"
#include "common/problem_codes.hpp"
#include "common/table.hpp"
#include "common/text.hpp"
#include "runtime/memory/scalar_text.hpp"

namespace stile {
namespace {

constexpr std::string_view scan_column = "scan";

/// Nothing for the scan column and for one without a name.
std::vector<std::optional<Variable>> read_header(const TableRow& header, const Variables& variables) {
  std::vector<std::optional<Variable>> columns;
  bool seen_scan = false;
  for (const std::string& name : header.cells) {
    const bool is_scan = !seen_scan && same_name(name, scan_column);
    seen_scan = seen_scan || is_scan;
    const auto variable = is_scan || name.empty() ? std::nullopt : std::optional(variables.find_value(name));
    if (variable && std::find(columns.begin(), columns.end(), variable) != columns.end())
      fail("'{}' has two columns", excerpt(name));
    columns.push_back(variable);
  }
  return columns;
}

}  // namespace

InputTable::InputTable(std::string_view bytes, std::string_view file, const Variables& variables) {
  const Table table = read_table(decode_text(bytes, file), scan_column, file);
  const std::vector<std::string>& names = table.rows.front().cells;
  const std::size_t scan_at =
      std::find_if(names.begin(), names.end(), [](auto& name) { return same_name(name, scan_column); }) - names.begin();
  int line = table.rows.front().line;
  std::string column_name;
  try {
    const auto columns = read_header(table.rows.front(), variables);
    for (auto row = table.rows.begin() + 1; row != table.rows.end(); ++row) {
      line = row->line;
      column_name.clear();
      const std::string scan_text = scan_at < row->cells.size() ? row->cells[scan_at] : "";
      const std::optional<Wide> scan = parse_integer(spreadsheet_number(scan_text, Scalar::Lint, ','));
      if (!scan || *scan < 1 || *scan > INT64_MAX)
        fail("'{}' is not a scan number; scans count from 1", excerpt(scan_text));
      for (std::size_t index = 0; index < row->cells.size(); ++index) {
        const std::string& cell = row->cells[index];
        if (index == scan_at || cell.empty()) continue;
        column_name.clear();
        if (index >= columns.size() || !columns[index])
          fail("'{}' is in a column that the header does not name", excerpt(cell));
        column_name = excerpt(names[index]) + ": ";
        const Variable& variable = *columns[index];
        const Value value =
            variables.parse(variable, spreadsheet_number(cell, variable.location.type, table.separator));
        writes_.push_back({static_cast<std::int64_t>(*scan), value});
      }
    }
  } catch (const Error& error) {
    throw FileError(file, line, Code::FileValue, column_name + error.what());
  }
  std::stable_sort(writes_.begin(), writes_.end(), [](const Write& a, const Write& b) { return a.scan < b.scan; });
}

void InputTable::write_before(std::int64_t scan, Machine& machine) {
  for (; next_ < writes_.size() && writes_[next_].scan <= scan; ++next_) machine.write(writes_[next_].value);
}

}  // namespace stile
