#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "ide/widgets/scene_window.hpp"

namespace stile {

/// Rows of one height, with a selection, the keyboard and a scrollbar. Only rows that show are drawn.
class RowWindow : public SceneWindow {
 public:
  RowWindow(wxWindow* parent, const wxString& name, double row_height, long style = wxVSCROLL);

  std::size_t row_count() const { return count_; }
  std::optional<std::size_t> selected_row() const { return selected_; }
  void select_row(std::optional<std::size_t> row);
  std::optional<std::size_t> row_at(wxPoint pixel) const;
  double row_height() const { return row_height_; }

 protected:
  void set_row_count(std::size_t count);
  /// The rows that show, from the first to one past the last.
  std::pair<std::size_t, std::size_t> visible_rows() const;
  Rect row_rect(std::size_t row) const;

  virtual void paint_row(Scene& scene, std::size_t row, const Rect& rect) = 0;
  /// Shown when there are no rows.
  virtual std::string empty_text() const { return ""; }
  virtual void row_selected(std::size_t /*row*/) {}
  virtual void row_pressed(std::size_t /*row*/, Point /*point*/) {}
  /// By double click or Enter.
  virtual void row_activated(std::size_t /*row*/) {}

 private:
  Scene compose() final;
  void scroll_to(double offset);
  void on_key(wxKeyEvent& event);

  double row_height_;
  std::size_t count_ = 0;
  std::optional<std::size_t> selected_;
  double offset_ = 0;
};

}  // namespace stile
