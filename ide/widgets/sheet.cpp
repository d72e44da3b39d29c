#include "ide/widgets/sheet.hpp"

#include <wx/dc.h>
#include <wx/menu.h>
#include <wx/textctrl.h>
#include <wx/weakref.h>

#include <algorithm>
#include <utility>

#include "ide/widgets/look.hpp"

namespace stile {
namespace {

class FlatHeader final : public wxGridColumnHeaderRendererDefault {
  void DrawBorder(const wxGrid& /*grid*/, wxDC& dc, wxRect& rect) const override {
    dc.SetPen(colour(Ink::Rule));
    dc.DrawLine(rect.GetBottomLeft(), rect.GetBottomRight());
    dc.DrawLine(rect.GetTopRight(), rect.GetBottomRight());
    rect.Deflate(6, 0);
  }
};

class FlatHeaders final : public wxGridCellAttrProvider {
  const wxGridColumnHeaderRenderer& GetColumnHeaderRenderer(int /*column*/) override { return header_; }

  FlatHeader header_;
};

}  // namespace

class Sheet::Table final : public wxGridTableBase {
 public:
  explicit Table(Sheet& sheet) : sheet_(sheet) { SetAttrProvider(new FlatHeaders()); }

  int GetNumberRows() override { return static_cast<int>(sheet_.row_count_); }
  int GetNumberCols() override { return static_cast<int>(sheet_.columns_.size()); }
  void SetColLabelValue(int column, const wxString& label) override { sheet_.columns_[column].label = utf8(label); }
  wxString GetColLabelValue(int column) override { return wx_tr(sheet_.columns_[column].label); }
  wxString GetValue(int row, int column) override { return wx_text(sheet_.editable_text(row, column)); }
  void SetValue(int row, int column, const wxString& value) override { sheet_.set_cell(row, column, utf8(value)); }

 private:
  Sheet& sheet_;
};

class Sheet::Renderer final : public wxGridCellStringRenderer {
 public:
  wxGridCellRenderer* Clone() const override { return new Renderer(); }

  void Draw(wxGrid& grid, wxGridCellAttr& /*attributes*/, wxDC& dc, const wxRect& rect, int row, int column,
            bool selected) override {
    const auto& sheet = static_cast<const Sheet&>(grid);
    const Cell cell = sheet.cell(row, column);
    dc.SetPen(*wxTRANSPARENT_PEN);
    dc.SetBrush(colour(selected && cell.ground == Ink::Paper ? Ink::Selection : cell.ground));
    dc.DrawRectangle(rect);
    const wxRect inner = wxRect(rect).Deflate(grid.FromDIP(7), 0);
    if (sheet.columns_[column].is_flag)
      return draw_flag(dc, wxRect(grid.FromDIP(wxSize(13, 13))).CentreIn(rect), cell.text);
    dc.SetFont(screen_font(Font::Body));
    dc.SetTextForeground(colour(cell.text.empty() ? Ink::Faint : cell.ink));
    dc.DrawLabel(wx_text(screen_metrics().elide(cell.text.empty() ? tr(cell.placeholder) : cell.text, Font::Body,
                                                grid.ToDIP(inner.width))),
                 inner, wxALIGN_CENTRE_VERTICAL);
  }

 private:
  static void draw_flag(wxDC& dc, const wxRect& box, const std::string& value) {
    if (value.empty()) return;
    dc.SetPen(colour(value == "true" ? Ink::Accent : Ink::Faint));
    dc.SetBrush(colour(value == "true" ? Ink::Accent : Ink::Paper));
    dc.DrawRoundedRectangle(box, 2);
    dc.SetPen(wxPen(colour(Ink::Paper), 2));
    const auto at = [&](int x, int y) { return wxPoint(box.x + box.width * x / 13, box.y + box.height * y / 13); };
    const std::array tick{at(3, 7), at(5, 9), at(10, 4)};
    if (value == "true") dc.DrawLines(tick.size(), tick.data());
  }
};

class Sheet::Editor final : public wxGridCellTextEditor {
 public:
  explicit Editor(const std::vector<std::string>& choices) {
    for (const std::string& choice : choices) choices_.push_back(wx_text(choice));
  }

  void Create(wxWindow* parent, wxWindowID id, wxEvtHandler* handler) override {
    wxGridCellTextEditor::Create(parent, id, handler);
    if (!choices_.empty()) Text()->AutoComplete(choices_);
    // wxGrid closes whichever editor is open some time later, which for a fast typist is the next cell's.
    handler->Bind(wxEVT_KILL_FOCUS, [parent, box = wxWeakRef<wxTextCtrl>(Text())](wxFocusEvent&) {
      auto& grid = dynamic_cast<wxGrid&>(*parent->GetParent());
      grid.CallAfter([&grid, box] {
        if (box && box->IsShown() && !box->HasFocus()) grid.DisableCellEditControl();
      });
    });
  }

 private:
  wxArrayString choices_;
};

Sheet::Sheet(wxWindow* parent, const wxString& name, std::vector<Column> columns)
    : wxGrid(parent, wxID_ANY, wxDefaultPosition, wxDefaultSize, wxWANTS_CHARS, name), columns_(std::move(columns)) {
  AssignTable(new Table(*this), wxGridSelectRows);
  HideRowLabels();
  DisableDragRowSize();
  SetDefaultRowSize(FromDIP(25));
  SetColLabelSize(FromDIP(26));
  SetColLabelAlignment(wxALIGN_LEFT, wxALIGN_CENTRE);
  SetLabelFont(screen_font(Font::SmallStrong));
  SetDefaultCellFont(screen_font(Font::Body));
  SetDefaultCellOverflow(false);
  SetDefaultRenderer(new Renderer());
  follow_theme(*this, [this] {
    SetLabelTextColour(colour(Ink::Dim));
    SetLabelBackgroundColour(colour(Ink::Paper));
    SetDefaultCellBackgroundColour(colour(Ink::Paper));
    SetDefaultCellTextColour(colour(Ink::Text));
    SetGridLineColour(colour(Ink::Rule));
    SetCellHighlightColour(colour(Ink::Accent));
    SetBackgroundColour(colour(Ink::Paper));
  });
  SetCellHighlightPenWidth(1);
  SetTabBehaviour(Tab_Wrap);
  SetScrollLineX(1);
  for (std::size_t index = 0; index < columns_.size(); ++index) {
    const auto label_width =
        static_cast<int>(screen_metrics().width(tr(columns_[index].label), Font::SmallStrong)) + 16;
    SetColSize(static_cast<int>(index), FromDIP(std::max(columns_[index].width, label_width)));
    install_editor(index);
  }

  const auto flip = [this](int row, int column) {
    const bool is_flag = row >= 0 && column >= 0 && columns_[column].is_flag;
    if (is_flag) set_cell(row, column, cell(row, column).text == "true" ? "false" : "true");
    return is_flag;
  };
  Bind(wxEVT_GRID_CELL_LEFT_CLICK, [this, flip](wxGridEvent& event) {
    finish_editing();
    if (event.GetModifiers() == wxMOD_NONE) flip(event.GetRow(), event.GetCol());
    event.Skip();
  });
  Bind(wxEVT_KEY_DOWN, [this, flip](wxKeyEvent& event) {
    const int key = event.GetKeyCode(), row = GetGridCursorRow(), column = GetGridCursorCol();
    event.Skip(!(key == WXK_SPACE && flip(row, column)) &&
               !(key == WXK_RETURN && !IsCellEditControlEnabled() && pick(row, column)));
  });
  Bind(wxEVT_GRID_EDITOR_SHOWN, [this](wxGridEvent& event) {
    if (pick(event.GetRow(), event.GetCol())) event.Veto();
  });
  Bind(wxEVT_GRID_CELL_RIGHT_CLICK, [this](wxGridEvent& event) {
    if (!IsInSelection(event.GetRow(), event.GetCol())) go_to(event.GetRow(), event.GetCol());
    SetFocus();
    event.Skip();
  });
  Bind(wxEVT_SIZE, [this](wxSizeEvent& event) {
    fit_last_column();
    event.Skip();
  });
  GetGridWindow()->Bind(wxEVT_MOTION, [this](wxMouseEvent& event) {
    show_tip(event.GetPosition());
    event.Skip();
  });
}

void Sheet::offer(std::size_t column, const std::vector<std::string>& choices) {
  if (choices == columns_[column].choices || IsCellEditControlEnabled()) return;
  columns_[column].choices = choices;
  install_editor(column);
}

bool Sheet::pick(int row, int column) {
  const std::vector<std::string> choices = row >= 0 && column >= 0 ? picks(row, column) : std::vector<std::string>();
  if (choices.empty()) return false;
  CallAfter([=, this] {
    wxMenu menu;
    for (std::size_t index = 0; index < choices.size(); ++index)
      menu.Append(static_cast<int>(index) + 1, wxControl::EscapeMnemonics(wx_text(choices[index])));
    // The sheet's tab may close while the menu is up.
    const wxWeakRef<Sheet> still_here(this);
    wxWindow& frame = *wxGetTopLevelParent(this);
    const wxPoint corner =
        GetGridWindow()->ClientToScreen(CalcScrolledPosition(CellToRect(row, column).GetBottomLeft()));
    const int chosen = frame.GetPopupMenuSelectionFromUser(menu, frame.ScreenToClient(corner));
    if (still_here && chosen != wxID_NONE) set_cell(row, column, choices[chosen - 1]);
  });
  return true;
}

void Sheet::install_editor(std::size_t column) {
  auto* attributes = new wxGridCellAttr();
  attributes->SetReadOnly(columns_[column].read_only || columns_[column].is_flag);
  attributes->SetEditor(new Editor(columns_[column].choices));
  SetColAttr(static_cast<int>(column), attributes);
}

void Sheet::fit_last_column() {
  const int last = GetNumberCols() - 1;
  SetColSize(last, std::max(FromDIP(columns_.back().width), GetClientSize().x - GetColLeft(last) - 2));
}

void Sheet::show_tip(wxPoint point) {
  const wxGridCellCoords at = XYToCell(CalcUnscrolledPosition(point));
  const Cell under = at == wxGridNoCellCoords ? Cell() : cell(at.GetRow(), at.GetCol());
  const bool cut =
      !under.text.empty() && screen_metrics().width(under.text, Font::Body) > ToDIP(GetColSize(at.GetCol())) - 15;
  const wxString tip = wx_text(under.tip.empty() && cut ? under.text : tr(under.tip));
  if (tip != GetGridWindow()->GetToolTipText())
    tip.empty() ? GetGridWindow()->UnsetToolTip() : GetGridWindow()->SetToolTip(tip);
}

void Sheet::finish_editing() { DisableCellEditControl(); }

void Sheet::set_row_count(std::size_t count) {
  const int before = static_cast<int>(std::exchange(row_count_, count)), after = static_cast<int>(count);
  if (after != before) {
    wxGridTableMessage message(GetTable(),
                               after > before ? wxGRIDTABLE_NOTIFY_ROWS_APPENDED : wxGRIDTABLE_NOTIFY_ROWS_DELETED,
                               after > before ? after - before : after, before - after);
    ProcessTableMessage(message);
  }
  GetGridWindow()->Refresh();
}

std::pair<std::size_t, std::size_t> Sheet::visible_rows() const {
  const auto first = static_cast<std::size_t>(std::max(GetFirstFullyVisibleRow() - 1, 0));
  return {first, std::min(row_count_, first + GetClientSize().y / GetDefaultRowSize() + 2)};
}

std::vector<std::size_t> Sheet::chosen_rows() const {
  std::vector<std::size_t> rows;
  for (const wxGridBlockCoords& block : GetSelectedRowBlocks()) {
    for (int row = block.GetTopRow(); row <= block.GetBottomRow(); ++row) rows.push_back(row);
  }
  if (rows.empty() && GetGridCursorRow() >= 0) rows.push_back(GetGridCursorRow());
  return rows;
}

void Sheet::go_to(std::size_t row, std::size_t column) {
  if (row >= row_count_) return;
  GoToCell(static_cast<int>(row), static_cast<int>(column));
  SelectRow(static_cast<int>(row));
}

}  // namespace stile
