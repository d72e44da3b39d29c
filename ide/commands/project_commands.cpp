#include <wx/clipbrd.h>
#include <wx/textentry.h>

#include "ide/dialogs/dialogs.hpp"
#include "ide/main_frame.hpp"
#include "ide/widgets/look.hpp"
#include "workbench/project_edits.hpp"

namespace stile {
namespace {

void put_on_clipboard(const std::string& text) {
  const wxClipboardLocker lock;
  if (!lock || !wxTheClipboard->SetData(new wxTextDataObject(wx_text(text)))) fail("The clipboard is not available.");
}

std::string clipboard_text() {
  const wxClipboardLocker lock;
  wxTextDataObject data;
  if (!lock || !wxTheClipboard->GetData(data)) fail("The clipboard holds no text.");
  return utf8(data.GetText());
}

// While a text box has the focus, the editing keys are its own.
bool typing() { return dynamic_cast<wxTextEntry*>(wxWindow::FindFocus()) != nullptr; }

}  // namespace

void MainFrame::add_file_commands() {
  commands_.add({"new", "File", 0, "&New...", "Ctrl+N", [this] { files_.create(); }, {}, "new"});
  commands_.add({"open", "File", 0, "&Open...", "Ctrl+O", [this] { files_.choose_and_open(); }, {}, "open"});
  commands_.add({"save", "File", 1, "&Save", "Ctrl+S", [this] { files_.save(); }, {}, "save"});
  commands_.add({"save-as", "File", 1, "Save &as...", "Ctrl+Shift+S", [this] { files_.save_as(); }});
  commands_.add({"close-tab", "File", 2, "&Close tab", "Ctrl+W", [this] { tabs_->close_current(); },
                 [this] { return tabs_->GetPageCount() > 0; }});
  commands_.add({"quit", "File", 2, "&Quit", "Ctrl+Q", [this] { Close(); }});
}

void MainFrame::add_edit_commands() {
  Document& document = workbench_.document();
  const auto history_label = [](const char* verb, const std::string& edit) {
    return verb + (edit.empty() ? "" : ": " + utf8(wxControl::EscapeMnemonics(wx_text(edit))));
  };
  commands_.add({"undo",
                 "Edit",
                 0,
                 "&Undo",
                 "Ctrl+Z",
                 [&document] { document.undo(); },
                 [&document] { return document.can_undo(); },
                 "undo",
                 {},
                 [&document, history_label] { return history_label("&Undo", document.undo_label()); }});
  commands_.add({"redo",
                 "Edit",
                 0,
                 "&Redo",
                 "Ctrl+Y",
                 [&document] { document.redo(); },
                 [&document] { return document.can_redo(); },
                 "redo",
                 {},
                 [&document, history_label] { return history_label("&Redo", document.redo_label()); }});

  const auto when = [this](bool (Pane::*can)() const) {
    return [this, can] { return !typing() && active_pane() && (active_pane()->*can)(); };
  };
  const auto cut = [this] {
    put_on_clipboard(active_pane()->copy());
    active_pane()->delete_selection();
  };
  commands_.add({"cut", "Edit", 1, "Cu&t", "Ctrl+X", cut, when(&Pane::can_copy)});
  commands_.add({"copy", "Edit", 1, "&Copy", "Ctrl+C", [this] { put_on_clipboard(active_pane()->copy()); },
                 when(&Pane::can_copy)});
  commands_.add({"paste", "Edit", 1, "&Paste", "Ctrl+V", [this] { active_pane()->paste(clipboard_text()); },
                 when(&Pane::can_paste)});
  commands_.add(
      {"delete", "Edit", 1, "&Delete", "Del", [this] { active_pane()->delete_selection(); }, when(&Pane::can_delete)});
}

void MainFrame::add_program_commands() {
  Document& document = workbench_.document();
  const auto current = [this]() -> std::optional<std::size_t> {
    if (active_pane() == navigator_) return navigator_->current_program();
    return tabs_->current_ladder() ? std::optional(tabs_->current_ladder()->tool().program_index()) : std::nullopt;
  };
  const auto add = [this, &document] {
    const auto name = ask_text(*this, "Add program",
                               "The name of the new ladder program:", unused_name(document.project(), "Program"));
    if (name) shell_.show({.program = static_cast<std::uint32_t>(add_program(document, *name))});
  };
  const auto rename = [this, &document, current] {
    const std::size_t index = *current();
    const auto name =
        ask_text(*this, "Rename program", "The program's new name:", document.project().programs[index].name);
    if (name) rename_program(document, index, *name);
  };
  const auto move = [this, &document, current](bool down) {
    const std::size_t index = *current();
    move_program_down(document, down ? index : index - 1);
    navigator_->select_program(down ? index + 1 : index - 1);
  };
  commands_.add({"tags", "Project", 0, "&Tags", "Ctrl+T", shell_.show_tags});
  commands_.add({"add-program", "Project", 1, "&Add program...", "", add});
  commands_.add(
      {"rename-program", "Project", 1, "&Rename program...", "", rename, [current] { return current().has_value(); }});
  commands_.add({"program-up", "Project", 1, "Run program &earlier", "", [move] { move(false); },
                 [current] { return current() > 0U; }});
  commands_.add({"program-down", "Project", 1, "Run program &later", "", [move] { move(true); },
                 [&document, current] { return current() && *current() + 1 < document.project().programs.size(); }});
  const auto next_problem = [this] {
    show_pane("problems");
    problems_->show_next();
  };
  commands_.add({"next-problem", "Project", 2, "&Next problem", "F4", next_problem,
                 [this] { return problems_->row_count() > 0; }});
}

}  // namespace stile
