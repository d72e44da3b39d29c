#include "runtime/panel/history_csv.hpp"

#include <fmt/format.h>

#include <cmath>

#include "common/table.hpp"
#include "runtime/memory/calendar.hpp"

namespace stile {

void append_history_rows(std::string& csv, const std::string& series, const std::vector<TrendPoint>& samples) {
  const std::string name = csv_cell(inert_in_spreadsheets(series));
  for (const TrendPoint& sample : samples) {
    const double value = sample.value;
    // A REAL is written as the short number that it is, and not as the double that it was widened to.
    const bool narrow = std::abs(value) < 1e38 && value != std::floor(value) && static_cast<float>(value) == value;
    csv += fmt::format("{}Z,{},{}\n", timestamp(static_cast<Duration>(to_bits(sample.time) * millisecond)), name,
                       std::isnan(value)   ? ""
                       : std::isinf(value) ? (value > 0 ? "inf" : "'-inf")
                       : narrow            ? fmt::format("{}", static_cast<float>(value))
                                           : fmt::format("{}", value));
  }
}

}  // namespace stile
