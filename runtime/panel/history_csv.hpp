#pragma once

#include <string>
#include <vector>

#include "runtime/screens/panel_data.hpp"

namespace stile {

/// Adds the rows of one series to a table whose header is `history_header`. A stop is an empty value.
void append_history_rows(std::string& csv, const std::string& series, const std::vector<TrendPoint>& samples);
inline constexpr std::string_view history_header = "time,name,value\n";

}  // namespace stile
