// The Edit menu: undo, and the clipboard.

#include <wx/clipbrd.h>
#include <wx/textentry.h>

#include "common/text.hpp"
#include "ide/main_frame.hpp"
#include "ide/widgets/look.hpp"
#include "project/project_file.hpp"
#include "search/carried_declarations.hpp"

namespace stile {
namespace {

/// Beside the text, for other projects: a line that says where it was copied, and then the declarations there.
wxDataFormat declarations_format() { return wxDataFormat("application/x-stile-declarations"); }

struct Copied {
  std::string text;
  std::string declarations;
};

void put_on_clipboard(const Copied& copied) {
  auto* declarations = new wxCustomDataObject(declarations_format());
  declarations->SetData(copied.declarations.size(), copied.declarations.data());
  auto* both = new wxDataObjectComposite();
  both->Add(new wxTextDataObject(wx_text(copied.text)), true);
  both->Add(declarations);
  const wxClipboardLocker lock;
  if (!lock || !wxTheClipboard->SetData(both)) fail("The clipboard is not available.");
}

Copied read_clipboard() {
  const wxClipboardLocker lock;
  wxTextDataObject text;
  wxCustomDataObject declarations(declarations_format());
  if (!lock || !wxTheClipboard->GetData(text)) fail("The clipboard holds no text.");
  const bool has_declarations =
      wxTheClipboard->IsSupported(declarations_format()) && wxTheClipboard->GetData(declarations);
  return {
      utf8(text.GetText()),
      has_declarations ? std::string(static_cast<const char*>(declarations.GetData()), declarations.GetSize()) : ""};
}

// While a text box has the focus, the editing keys are its own.
bool typing() { return dynamic_cast<wxTextEntry*>(wxWindow::FindFocus()) != nullptr; }

TagOwner program_in(const Pane* pane) {
  const auto* const page = dynamic_cast<const Page*>(pane);
  return page ? page->program() : std::nullopt;
}

std::string whereabouts(const Document& document, TagOwner program) {
  return fmt::format("{} {} {} {}\n", wxGetProcessId(), static_cast<const void*>(&document),
                     excerpt(document.project().settings.name), program.value_or(SIZE_MAX));
}

}  // namespace

void MainFrame::copy_selection() {
  const Document& document = workbench_.document();
  const TagOwner program = program_in(active_pane());
  put_on_clipboard({active_pane()->copy(),
                    whereabouts(document, program) + project_xml(declarations_to_carry(document.project(), program))});
}

void MainFrame::paste_clipboard() {
  const Copied copied = read_clipboard();
  Pane* const pane = active_pane();
  if (!pane || !pane->can_paste()) return;
  Document& document = workbench_.document();
  const TagOwner program = program_in(pane);
  if (copied.declarations.empty() || copied.declarations.starts_with(whereabouts(document, program)))
    return pane->paste(copied.text);
  const Project carried =
      parse_project(copied.declarations.substr(copied.declarations.find('\n') + 1), "the clipboard");
  const CarriedIn added =
      paste_with_declarations(document, program, carried, copied.text, [&] { pane->paste(copied.text); });
  if (!added.without_address.empty())
    fail("Pasted. These have no address, because theirs is in use here: {}",
         excerpt(join(added.without_address, ", ")));
  if (!added.declared.empty())
    workbench_.noticed.emit(Workbench::Tone::News, "Pasted, and declared: " + excerpt(join(added.declared, ", ")));
}

void MainFrame::add_edit_commands() {
  Document& document = workbench_.document();
  const auto history_label = [](const char* verb, const std::string& edit) {
    return tr(verb) + (edit.empty() ? "" : ": " + utf8(wxControl::EscapeMnemonics(wx_tr(edit))));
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
    copy_selection();
    active_pane()->delete_selection();
  };
  commands_.add({"cut", "Edit", 1, "Cu&t", "Ctrl+X", cut, when(&Pane::can_copy)});
  commands_.add({"copy", "Edit", 1, "&Copy", "Ctrl+C", [this] { copy_selection(); }, when(&Pane::can_copy)});
  commands_.add({"paste", "Edit", 1, "&Paste", "Ctrl+V", [this] { paste_clipboard(); }, when(&Pane::can_paste)});
  commands_.add(
      {"delete", "Edit", 1, "&Delete", "Del", [this] { active_pane()->delete_selection(); }, when(&Pane::can_delete)});
  commands_.add({"select-all", "Edit", 1, "Select &all", "Ctrl+A", [this] { tabs_->current_drawing()->select_all(); },
                 [this] { return !typing() && tabs_->current_drawing(); }});
}

}  // namespace stile
