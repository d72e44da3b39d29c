#include "ide/widgets/list_window.hpp"

#include <algorithm>
#include <utility>

namespace stile {

ListWindow::ListWindow(wxWindow* parent, const wxString& name, std::string empty_text, long style)
    : RowWindow(parent, name, 24, style), empty_text_(std::move(empty_text)) {
  Bind(wxEVT_KEY_DOWN, [this](wxKeyEvent& event) {
    const int key = event.GetKeyCode();
    const bool folds =
        selected_row() && (key == WXK_LEFT || key == WXK_RIGHT) && rows_[*selected_row()].expanded == (key == WXK_LEFT);
    folds ? row_pressed(*selected_row(), {}) : event.Skip();
  });
}

void ListWindow::set_rows(std::vector<ListRow> rows) {
  rows_ = std::move(rows);
  set_row_count(rows_.size());
}

void ListWindow::paint_row(Scene& scene, std::size_t index, const Rect& rect) {
  const ListRow& row = rows_[index];
  double x = rect.x + 8 + 14 * row.depth, right = rect.right() - 12;
  if (row.expanded) {
    add_icon(*row.expanded ? "expanded" : "collapsed", Ink::Dim, {x - 3, rect.y + 3});
    x += 14;
  }
  if (!row.icon.empty()) {
    add_icon(row.icon, row.icon_ink, {x, rect.y + 3});
    x += 24;
  }
  if (!row.trailing.empty()) {
    const double width = std::min(scene.metrics().width(row.trailing, Font::Small), (right - x) / 2.5);
    scene.text(row.trailing, {right - width, rect.y, width, rect.height}, Font::Small, Ink::Dim, Align::Right);
    right -= width + 10;
  }
  const Font font = row.strong ? Font::Strong : Font::Body;
  const double width = std::min(scene.metrics().width(row.text, font), right - x);
  scene.text(row.text, {x, rect.y, width, rect.height}, font, Ink::Text);
  x += width + 8;
  if (right - x > 24) scene.text(row.detail, {x, rect.y + 1, right - x, rect.height - 1}, Font::Small, Ink::Dim);
  if (!row.tip.empty()) scene.tip(rect, row.tip);
}

// The actions are copied, because they may replace the rows.

void ListWindow::row_pressed(std::size_t index, Point point) {
  const bool on_arrow = point.x < 26 + 14 * rows_[index].depth;
  if (const auto fold = rows_[index].fold; fold && (on_arrow || !rows_[index].activate)) fold();
}

void ListWindow::row_activated(std::size_t index) {
  if (const auto action = rows_[index].activate ? rows_[index].activate : rows_[index].fold) action();
}

}  // namespace stile
