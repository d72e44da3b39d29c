#include "ide/screen_report.hpp"

#include <fmt/core.h>
#include <wx/log.h>
#include <wx/stc/stc.h>
#include <wx/textctrl.h>
#include <wx/toplevel.h>

#include <wx/grid.h>
#include <wx/stattext.h>
#include <utility>

#include "common/files.hpp"
#include "common/text.hpp"
#include "ide/main_frame.hpp"
#include "ide/widgets/look.hpp"
#include "ide/widgets/scene_window.hpp"

namespace stile {
namespace {

constexpr int pause_milliseconds = 40;

void add_line(std::string& report, const wxString& window, const std::string& text, const wxRect& rect) {
  report += fmt::format("{}\t{}\t{}\t{}\t{}\t{}\n", utf8(window), join(split(text, '\n'), " "), rect.x, rect.y,
                        rect.width, rect.height);
}

void describe_cells(std::string& report, const wxGrid& grid) {
  const wxWindow& cells = *grid.GetGridWindow();
  add_line(report, grid.GetName(), count_of(grid.GetNumberRows(), "row"), cells.GetScreenRect());
  for (int row = std::max(grid.GetFirstFullyVisibleRow(), 0); row < grid.GetNumberRows(); ++row) {
    for (int column = 0; column < grid.GetNumberCols(); ++column) {
      wxRect rect = grid.CellToRect(row, column);
      rect.SetPosition(cells.ClientToScreen(grid.CalcScrolledPosition(rect.GetPosition())));
      if (rect.GetBottom() > cells.GetScreenRect().GetBottom()) return;
      if (const wxString text = grid.GetCellValue(row, column); !text.empty())
        add_line(report, grid.GetName(), utf8(text), rect);
    }
  }
}

/// Of several projects' windows, only the one in front is reported.
bool has_keyboard(const wxWindow& window) {
  const wxWindow* inner = wxGetActiveWindow();
  while (inner && inner != &window) inner = inner->GetParent();
  return inner != nullptr;
}

void describe(std::string& report, wxWindow& window) {
  if (!window.IsShownOnScreen()) return;
  if (const auto* drawing = dynamic_cast<const SceneWindow*>(&window)) {
    for (const Shape& shape : drawing->shown().shapes()) {
      const auto* text = std::get_if<Text>(&shape);
      if (!text) continue;
      const wxRect rect = drawing->to_pixels(text->rect);
      add_line(report, window.GetName(), text->text, {window.ClientToScreen(rect.GetPosition()), rect.GetSize()});
    }
  } else if (const auto* grid = dynamic_cast<const wxGrid*>(&window)) {
    describe_cells(report, *grid);
  } else if (const auto* label = dynamic_cast<const wxStaticText*>(&window)) {
    add_line(report, window.GetName(), utf8(label->GetLabelText()), label->GetScreenRect());
  } else if (auto* top = dynamic_cast<wxTopLevelWindow*>(&window); top && top->IsActive()) {
    add_line(report, "title", utf8(top->GetTitle()), top->GetScreenRect());
  } else if (const auto* box = dynamic_cast<const wxTextCtrl*>(&window); box && box->HasFocus()) {
    add_line(report, "typing", utf8(box->GetValue()), box->GetScreenRect());
  } else if (const auto* editor = dynamic_cast<const wxStyledTextCtrl*>(&window); editor && editor->HasFocus()) {
    add_line(report, "line",
             std::string(trim(utf8(editor->GetLine(const_cast<wxStyledTextCtrl*>(editor)->GetCurrentLine())))),
             editor->GetScreenRect());
  }
  for (wxWindow* child : window.GetChildren()) describe(report, *child);
}

}  // namespace

ScreenReport::ScreenReport(std::filesystem::path file) : file_(std::move(file)) { StartOnce(pause_milliseconds); }

// Calls that are already waiting go first, so that a report never shows a command half done.
void ScreenReport::Notify() { CallAfter(&ScreenReport::write); }

void ScreenReport::write() {
  StartOnce(pause_milliseconds);
  // Until a window is on the screen, wxWidgets complains when it is asked where its parts are.
  const wxLogNull quiet;
  std::string report;
  for (wxWindow* window : wxTopLevelWindows) {
    if (!window->GetParent() && (MainFrame::all().size() == 1 || has_keyboard(*window))) describe(report, *window);
  }
  if (report != written_) write_file_atomically(file_, report);
  written_ = std::move(report);
}

}  // namespace stile
