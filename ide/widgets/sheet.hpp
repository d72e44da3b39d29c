#pragma once

#include <wx/grid.h>

#include <cstddef>
#include <string>
#include <vector>

#include "drawing/theme.hpp"

namespace stile {

/// A table that is typed into like a spreadsheet. It stores nothing: cells are asked for as they show.
class Sheet : public wxGrid {
 public:
  struct Column {
    std::string label;
    /// The last column takes whatever room is left, if that is more.
    int width = 100;
    bool is_flag = false;
    bool read_only = false;
    /// Offered while typing.
    std::vector<std::string> choices = {};
  };

  struct Cell {
    /// "true" or "false" in a flag column.
    std::string text;
    Ink ink = Ink::Text;
    Ink ground = Ink::Paper;
    /// Shown faintly in an empty cell.
    std::string placeholder;
    std::string tip;
  };

  Sheet(wxWindow* parent, const wxString& name, std::vector<Column> columns);

  /// Stores what is being typed.
  void finish_editing();
  /// The cursor's row if none are selected.
  std::vector<std::size_t> chosen_rows() const;
  void go_to(std::size_t row, std::size_t column = 0);
  /// Replaces the choices of a column.
  void offer(std::size_t column, const std::vector<std::string>& choices);

 protected:
  void set_row_count(std::size_t count);
  /// From the first row that shows to one past the last.
  std::pair<std::size_t, std::size_t> visible_rows() const;

  virtual Cell cell(std::size_t row, std::size_t column) const = 0;
  /// What editing starts from.
  virtual std::string editable_text(std::size_t row, std::size_t column) const { return cell(row, column).text; }
  /// If there are any, the cell is chosen from a menu of these rather than typed.
  virtual std::vector<std::string> picks(std::size_t /*row*/, std::size_t /*column*/) const { return {}; }
  virtual void set_cell(std::size_t row, std::size_t column, const std::string& text) = 0;

 private:
  class Table;
  class Renderer;
  class Editor;

  void install_editor(std::size_t column);
  /// False if the cell has no picks.
  bool pick(int row, int column);
  void fit_last_column();
  void show_tip(wxPoint point);

  std::vector<Column> columns_;
  std::size_t row_count_ = 0;
};

}  // namespace stile
