#include "ide/widgets/result_list.hpp"

#include "common/text.hpp"
#include "compiler/problem.hpp"
#include "editors/shown_place.hpp"
#include "ide/widgets/look.hpp"

namespace stile {

FoundRow row_for(const Mention& mention, const Project& project) {
  const bool is_in_rung = mention.place.rung.has_value();
  const std::string by = is_in_rung || mention.place.line || mention.place.node ? mention.by : tr(mention.by),
                    before = by.empty() ? "" : by + (is_in_rung ? "(" : "  ");
  return {shown_place(mention.place, project),
          tr(name_of(mention.access)),
          mention.access == Access::Write || mention.access == Access::Both,
          before + mention.path + (is_in_rung && !by.empty() ? ")" : ""),
          before.size(),
          mention.path.size()};
}

void ResultList::set_results(std::size_t count, std::function<FoundRow(std::size_t)> row, std::string empty_text) {
  row_ = std::move(row);
  empty_text_ = std::move(empty_text);
  set_row_count(count);
}

void ResultList::paint_row(Scene& scene, std::size_t index, const Rect& rect) {
  constexpr double kind_width = 96;
  const FoundRow row = row_(index);
  const Rect place{rect.x + 10, rect.y, std::min(rect.width * 0.3, 250.0), rect.height},
      kind{place.right() + 6, rect.y, kind_width, rect.height};
  const Rect text =
      Rect::between({kind.right() + 6, rect.y}, {std::max(rect.right() - 8, kind.right() + 20), rect.bottom()});
  scene.text(row.place, place, Font::Body, Ink::Text);
  scene.text(row.kind, kind, row.is_write ? Font::SmallStrong : Font::Small, row.is_write ? Ink::Accent : Ink::Dim);
  const double left = scene.metrics().width(row.text.substr(0, row.start), Font::Code),
               width = scene.metrics().width(row.text.substr(row.start, row.length), Font::Code);
  if (width > 0 && left < text.width)
    scene.box({text.x + left - 1, rect.y + 4, std::min(width, text.width - left) + 2, rect.height - 8},
              Ink::WarningWash, {Ink::Warning}, 3);
  scene.text(row.text, text, Font::Code, Ink::Text);
}

}  // namespace stile
