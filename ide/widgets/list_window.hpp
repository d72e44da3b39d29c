#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "ide/widgets/row_window.hpp"

namespace stile {

struct ListRow {
  std::string text;
  /// In a quieter ink after the text, and against the right edge.
  std::string detail;
  std::string trailing;
  std::string icon;
  Ink icon_ink = Ink::Line;
  int depth = 0;
  /// For a row with others under it, whether they show.
  std::optional<bool> expanded;
  bool strong = false;
  std::string tip;
  std::function<void()> activate;
  /// Opens or closes it.
  std::function<void()> fold;
};

/// A list or a tree of lines with icons. Its owner gives it the rows that show.
class ListWindow : public RowWindow {
 public:
  ListWindow(wxWindow* parent, const wxString& name, std::string empty_text = "", long style = wxVSCROLL);

  void set_rows(std::vector<ListRow> rows);

 protected:
  void paint_row(Scene& scene, std::size_t index, const Rect& rect) override;
  std::string empty_text() const override { return empty_text_; }
  void row_pressed(std::size_t index, Point point) override;
  void row_activated(std::size_t index) override;

 private:
  std::vector<ListRow> rows_;
  std::string empty_text_;
};

}  // namespace stile
