#include "ide/widgets/strip_window.hpp"

#include "ide/widgets/look.hpp"

namespace stile {
namespace {

constexpr double steps_per_row = 100, line = 60;

}  // namespace

StripWindow::StripWindow(wxWindow* parent, const wxString& name)
    : SceneWindow(parent, name, wxVSCROLL | wxWANTS_CHARS) {
  Bind(wxEVT_SIZE, [this](wxSizeEvent&) { rows_changed(); });
  Bind(wxEVT_KEY_DOWN, &StripWindow::on_key, this);
  Bind(wxEVT_MOUSEWHEEL, [this](wxMouseEvent& event) {
    if (event.GetWheelAxis() == wxMOUSE_WHEEL_VERTICAL)
      scroll_by(-1.5 * line * event.GetWheelRotation() / event.GetWheelDelta());
  });
  on_scrolling(*this, [this](const wxScrollWinEvent& event) {
    if (row_count() == 0) return;
    const double position = scrolled_position(*this, event, 20) / steps_per_row;
    top_ = std::min(static_cast<std::size_t>(std::max(position, 0.0)), row_count() - 1);
    offset_ = (position - static_cast<double>(top_)) * drawn(top_).size.y;
    scroll_by(0);
  });
  for (const auto& type : {wxEVT_LEFT_DOWN, wxEVT_LEFT_DCLICK}) {
    Bind(type, [this](wxMouseEvent& event) {
      SetFocus();
      if (const auto found = row_at(event.GetPosition()))
        event.LeftDown() ? row_pressed(found->first, found->second) : row_activated(found->first);
    });
  }
}

const Scene& StripWindow::drawn(std::size_t row) {
  constexpr std::size_t most_kept = 200;
  if (const auto found = drawn_.find(row); found != drawn_.end()) return found->second;
  if (drawn_.size() > most_kept) drawn_.clear();
  Scene scene = draw_row(row, std::max(scene_size().x, 200.0));
  scene.size.y = std::max(std::ceil(scene.size.y), 1.0);
  return drawn_.emplace(row, std::move(scene)).first->second;
}

void StripWindow::rows_changed() {
  drawn_.clear();
  scroll_by(0);
}

void StripWindow::scroll_to_row(std::size_t row) {
  top_ = row;
  offset_ = 0;
  scroll_by(0);
}

void StripWindow::reveal_row(std::size_t row) {
  if (row <= top_) return scroll_to_row(row);
  double bottom = -offset_;
  for (std::size_t each = top_; each <= row; ++each) bottom += drawn(each).size.y;
  scroll_by(std::max(bottom - scene_size().y, 0.0));
}

void StripWindow::scroll_by(double distance) {
  Refresh();
  const std::size_t count = row_count();
  if (count == 0) return set_scrollbar(wxVERTICAL, 0, 0, 0);
  top_ = std::min(top_, count - 1);
  const auto settle = [&] {
    while (offset_ < 0 && top_ > 0) offset_ += drawn(--top_).size.y;
    while (top_ + 1 < count && offset_ >= drawn(top_).size.y) offset_ -= drawn(top_++).size.y;
    offset_ = std::max(std::round(offset_), 0.0);
  };
  const auto rows_in_view = [&] {
    double left = scene_size().y + offset_, rows = -offset_ / drawn(top_).size.y;
    for (std::size_t row = top_; row < count && left > 0; left -= drawn(row++).size.y)
      rows += std::min(left / drawn(row).size.y, 1.0);
    return std::pair(rows, std::max(left, 0.0));
  };
  offset_ += distance;
  settle();
  offset_ -= rows_in_view().second;
  settle();
  const auto steps = [](double rows) { return static_cast<int>(std::lround(rows * steps_per_row)); };
  set_scrollbar(wxVERTICAL, steps(static_cast<double>(top_) + offset_ / drawn(top_).size.y),
                steps(rows_in_view().first), steps(static_cast<double>(count)));
}

std::optional<std::pair<std::size_t, Point>> StripWindow::row_at(wxPoint pixel) {
  Point point = to_scene(pixel) + Point{0, offset_};
  for (std::size_t row = top_; row < row_count() && point.y >= 0; point.y -= drawn(row++).size.y) {
    if (point.y < drawn(row).size.y) return std::pair(row, point);
  }
  return std::nullopt;
}

void StripWindow::on_key(wxKeyEvent& event) {
  if (row_count() == 0 || event.HasAnyModifiers()) return event.Skip();
  switch (event.GetKeyCode()) {
  case WXK_UP: return scroll_by(-line);
  case WXK_DOWN: return scroll_by(line);
  case WXK_PAGEUP: return scroll_by(line - scene_size().y);
  case WXK_PAGEDOWN: return scroll_by(scene_size().y - line);
  case WXK_LEFT: return scroll_to_row(offset_ > 0 || top_ == 0 ? top_ : top_ - 1);
  case WXK_RIGHT: return scroll_to_row(top_ + 1);
  case WXK_HOME: return scroll_to_row(0);
  case WXK_END: return scroll_to_row(row_count() - 1);
  case WXK_RETURN:
  case WXK_NUMPAD_ENTER: return row_activated(top_);
  default: return event.Skip();
  }
}

Scene StripWindow::compose() {
  Scene scene(screen_metrics());
  scene.origin.y = -offset_;
  for (std::size_t row = top_; row < row_count() && scene.origin.y < scene_size().y; ++row) {
    const Scene& strip = drawn(row);
    scene.insert(strip);
    for (const Tip& tip : strip.tips()) scene.tip(tip.rect, tip.text);
    scene.origin.y += strip.size.y;
  }
  return scene;
}

}  // namespace stile
