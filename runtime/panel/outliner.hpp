#pragma once

#include <optional>
#include <vector>

#include "runtime/screens/panel_data.hpp"

namespace stile {

/// At most the lowest, the highest and the last point of each column, in the order of time. Stops are kept.
class Outliner {
 public:
  Outliner(std::int64_t from, std::int64_t to, int columns);
  void add(TrendPoint point);
  std::vector<TrendPoint> finish();

 private:
  void close_column();

  std::int64_t from_;
  std::int64_t width_;
  std::int64_t column_ = 0;
  /// The lowest, the highest and the last point of this column, and its first stop.
  std::vector<TrendPoint> held_;
  std::optional<TrendPoint> stop_;
  std::vector<TrendPoint> points_;
};

}  // namespace stile
