#include "reports/memory_chart.hpp"

#include <fmt/core.h>

#include "common/text.hpp"
#include "common/translation.hpp"

namespace stile {
namespace {

constexpr double left = 84, row_height = 26;

double cell_width(double width) { return std::clamp((width - left - 16) / MemoryChart::across, 8.0, 30.0); }

void paint_cell(Scene& scene, const Rect& rect, const UsedItem& item) {
  const bool is_used = item.is_read || item.is_written;
  const Ink fill = item.is_shared    ? Ink::Error
                   : item.is_written ? Ink::Accent
                   : is_used         ? Ink::Selection
                   : item.is_taken() ? Ink::WarningWash
                                     : Ink::Panel;
  scene.box(rect, fill,
            {item.is_taken() && !is_used  ? Ink::Warning
             : is_used && !item.is_shared ? Ink::Accent
                                          : Ink::None},
            3);
  if (item.is_wired) scene.box({rect.x, rect.bottom() + 1, rect.width, 2}, Ink::Address);
  if (rect.width > 12)
    scene.text(item.is_shared    ? "!"
               : item.is_written ? "W"
               : is_used         ? "R"
                                 : "",
               rect, Font::SmallStrong, item.is_shared || item.is_written ? Ink::Paper : Ink::Accent, Align::Centre);
}

void paint_key(Scene& scene) {
  const std::initializer_list<std::pair<const char*, UsedItem>> entries{
      {"Written", {.is_written = true}},     {"Only read", {.is_read = true}},    {"Named, not used", {.names = {""}}},
      {"Tags overlap", {.is_shared = true}}, {"On a module", {.is_wired = true}}, {"Free", {}}};
  double x = 16;
  for (const auto& [label, item] : entries) {
    const double width = scene.metrics().width(tr(label), Font::Small) + 2;
    paint_cell(scene, {x, 14, 20, 18}, item);
    scene.text(tr(label), {x + 26, 14, width, 18}, Font::Small, Ink::Dim);
    x += width + 44;
  }
}

}  // namespace

MemoryChart::MemoryChart(std::vector<UsedArea> areas) : areas_(std::move(areas)), rows_{{Row::Kind::Key}} {
  for (std::size_t area = 0; area < areas_.size(); ++area) {
    const UsedArea& used = areas_[area];
    rows_.push_back({Row::Kind::Heading, area});
    for (std::uint32_t first = 0; first < used.size; first = rows_.back().end) {
      const auto next = used.items.lower_bound(first);
      const std::uint32_t next_row = next == used.items.end() ? used.size : next->first / across * across;
      rows_.push_back(next_row > first ? Row{Row::Kind::Free, area, first, next_row}
                                       : Row{Row::Kind::Cells, area, first, std::min(first + across, used.size)});
    }
  }
}

Scene MemoryChart::draw_row(std::size_t index, double width, const TextMetrics& metrics) const {
  const Row& row = rows_[index];
  const UsedArea& used = areas_[row.area];
  const auto name = [&](std::uint32_t item) { return to_string(Address{used.area, item}); };
  Scene scene(metrics);
  scene.size = {width, row.kind == Row::Kind::Cells || row.kind == Row::Kind::Free ? row_height : 42};
  if (row.kind == Row::Kind::Key) paint_key(scene);
  if (row.kind == Row::Kind::Heading) {
    const auto taken =
        std::count_if(used.items.begin(), used.items.end(), [](const auto& each) { return each.second.is_taken(); });
    scene.text("%" + std::string(info(used.area).prefix), {16, 16, left - 20, 22}, Font::Strong, Ink::Text);
    scene.text(tr(fmt::format("{} of {} in use", taken, used.size)), {left, 16, width - left, 22}, Font::Body,
               Ink::Dim);
  }
  if (row.kind == Row::Kind::Free)
    scene.text(tr(fmt::format("{} to {} are free", name(row.first), name(row.end - 1))),
               {left, 0, width - left, row_height}, Font::Small, Ink::Dim);
  if (row.kind != Row::Kind::Cells) return scene;
  scene.text(name(row.first), {4, 0, left - 14, row_height}, Font::Small, Ink::Address, Align::Right);
  for (std::uint32_t item = row.first; item < row.end; ++item) {
    const auto found = used.items.find(item);
    const UsedItem cell = found == used.items.end() ? UsedItem() : found->second;
    const Rect rect{left + (item - row.first) * cell_width(width), 2, cell_width(width) - (item % 8 == 7 ? 6 : 3),
                    row_height - 7};
    paint_cell(scene, rect, cell);
    scene.tip(rect, name(item) + "  " + join(cell.names, ", "));
  }
  return scene;
}

std::optional<Address> MemoryChart::address_at(std::size_t index, double x, double width) const {
  const Row& row = rows_[index];
  const double item = row.first + (x - left) / cell_width(width);
  if (row.kind != Row::Kind::Cells || x < left || item >= row.end) return std::nullopt;
  return Address{areas_[row.area].area, static_cast<std::uint32_t>(item)};
}

}  // namespace stile
