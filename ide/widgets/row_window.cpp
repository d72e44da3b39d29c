#include "ide/widgets/row_window.hpp"

#include <algorithm>

#include "ide/widgets/look.hpp"

namespace stile {

RowWindow::RowWindow(wxWindow* parent, const wxString& name, double row_height, long style)
    : SceneWindow(parent, name, style), row_height_(row_height) {
  Bind(wxEVT_SIZE, [this](wxSizeEvent&) { scroll_to(offset_); });
  Bind(wxEVT_KEY_DOWN, &RowWindow::on_key, this);
  Bind(wxEVT_MOUSEWHEEL, [this](wxMouseEvent& event) {
    if (event.GetWheelAxis() == wxMOUSE_WHEEL_VERTICAL)
      scroll_to(offset_ - 3 * row_height_ * event.GetWheelRotation() / event.GetWheelDelta());
  });
  on_scrolling(*this, [this](const wxScrollWinEvent& event) {
    scroll_to(scrolled_position(*this, event, static_cast<int>(row_height_)));
  });
  for (const auto& type : {wxEVT_SET_FOCUS, wxEVT_KILL_FOCUS}) {
    Bind(type, [this](wxFocusEvent& event) {
      Refresh();
      event.Skip();
    });
  }
  for (const auto& type : {wxEVT_LEFT_DOWN, wxEVT_LEFT_DCLICK, wxEVT_RIGHT_DOWN}) {
    Bind(type, [this](wxMouseEvent& event) {
      if (AcceptsFocus()) SetFocus();
      const std::optional<std::size_t> row = row_at(event.GetPosition());
      event.Skip(event.RightDown());
      if (!row) return;
      const Point within = to_scene(event.GetPosition()) - Point{0, row_rect(*row).y};
      select_row(row);
      row_selected(*row);
      if (event.LeftDown()) row_pressed(*row, within);
      if (event.LeftDClick()) row_activated(*row);
    });
  }
}

void RowWindow::set_row_count(std::size_t count) {
  count_ = count;
  if (selected_ >= count) selected_.reset();
  scroll_to(offset_);
}

void RowWindow::select_row(std::optional<std::size_t> row) {
  selected_ = row < count_ ? row : std::nullopt;
  const double top = static_cast<double>(selected_.value_or(0)) * row_height_;
  scroll_to(selected_ ? std::min(std::max(offset_, top + row_height_ - scene_size().y), top) : offset_);
}

std::optional<std::size_t> RowWindow::row_at(wxPoint pixel) const {
  const double row = (to_scene(pixel).y + offset_) / row_height_;
  return row >= 0 && row < static_cast<double>(count_) ? std::optional(static_cast<std::size_t>(row)) : std::nullopt;
}

std::pair<std::size_t, std::size_t> RowWindow::visible_rows() const {
  return {static_cast<std::size_t>(offset_ / row_height_),
          std::min(count_, static_cast<std::size_t>((offset_ + scene_size().y) / row_height_) + 1)};
}

Rect RowWindow::row_rect(std::size_t row) const {
  return {0, static_cast<double>(row) * row_height_ - offset_, scene_size().x, row_height_};
}

void RowWindow::scroll_to(double offset) {
  const double total = static_cast<double>(count_) * row_height_, page = scene_size().y;
  offset_ = std::round(std::clamp(offset, 0.0, std::max(total - page, 0.0)));
  if (HasFlag(wxVSCROLL))
    set_scrollbar(wxVERTICAL, static_cast<int>(offset_), static_cast<int>(page), static_cast<int>(total));
  Refresh();
}

void RowWindow::on_key(wxKeyEvent& event) {
  if (count_ == 0 || event.HasAnyModifiers()) return event.Skip();
  const auto page = static_cast<std::size_t>(scene_size().y / row_height_);
  const std::size_t row = selected_.value_or(0);
  std::size_t next = 0;
  switch (event.GetKeyCode()) {
  case WXK_UP: next = row - std::min<std::size_t>(row, 1); break;
  case WXK_DOWN: next = selected_ ? row + 1 : 0; break;
  case WXK_PAGEUP: next = row - std::min(row, page); break;
  case WXK_PAGEDOWN: next = row + page; break;
  case WXK_HOME: break;
  case WXK_END: next = count_; break;
  case WXK_RETURN:
  case WXK_NUMPAD_ENTER: return selected_ ? row_activated(row) : void();
  default: return event.Skip();
  }
  select_row(std::min(next, count_ - 1));
  row_selected(*selected_);
}

Scene RowWindow::compose() {
  Scene scene(screen_metrics());
  if (count_ == 0) {
    Rect line{12, 14, scene_size().x - 24, line_height(Font::Body)};
    for (const std::string& text : scene.metrics().wrap(tr(empty_text()), Font::Body, line.width, 6)) {
      scene.text(text, line, Font::Body, Ink::Dim, Align::Centre);
      line.y += line.height;
    }
  }
  for (auto [row, end] = visible_rows(); row < end; ++row) {
    if (row == selected_)
      scene.box(row_rect(row).inset(3, 1), HasFocus() || !AcceptsFocus() ? Ink::Selection : Ink::Panel, {}, 4);
    paint_row(scene, row, row_rect(row));
  }
  return scene;
}

}  // namespace stile
