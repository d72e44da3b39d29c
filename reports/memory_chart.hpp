#pragma once

#include "drawing/scene.hpp"
#include "search/memory_use.hpp"

namespace stile {

/// A map of used memory: for each area a heading, and the rows of cells that have something in them.
class MemoryChart {
 public:
  static constexpr std::uint32_t across = 32;

  explicit MemoryChart(std::vector<UsedArea> areas);

  std::size_t row_count() const { return rows_.size(); }
  Scene draw_row(std::size_t index, double width, const TextMetrics& metrics) const;
  std::optional<Address> address_at(std::size_t index, double x, double width) const;

 private:
  struct Row {
    enum class Kind : std::uint8_t { Key, Heading, Cells, Free } kind;
    std::size_t area = 0;
    std::uint32_t first = 0;
    std::uint32_t end = 0;
  };

  std::vector<UsedArea> areas_;
  std::vector<Row> rows_;
};

}  // namespace stile
