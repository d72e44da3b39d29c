#include "ide/pages/editor_tabs.hpp"

#include "common/text.hpp"
#include "ide/widgets/flat_art.hpp"
#include "ide/widgets/look.hpp"

namespace stile {

EditorTabs::EditorTabs(wxWindow* parent, Shell& shell)
    : wxAuiNotebook(parent, wxID_ANY, wxDefaultPosition, wxDefaultSize,
                    wxAUI_NB_TOP | wxAUI_NB_TAB_SPLIT | wxAUI_NB_TAB_MOVE | wxAUI_NB_SCROLL_BUTTONS |
                        wxAUI_NB_CLOSE_ON_ALL_TABS | wxAUI_NB_MIDDLE_CLICK_CLOSE | wxBORDER_NONE),
      shell_(shell) {
  flatten(*this);
  Workbench& workbench = shell.workbench;
  connections_ = {
      workbench.closing.connect([this] { DeleteAllPages(); }),
      // Later, because the pages hear of the change after this does.
      workbench.document().changed.connect([this](const Edit&) { CallAfter([this] { follow_programs(); }); })};
  for (const auto& type : {wxEVT_AUINOTEBOOK_PAGE_CHANGING, wxEVT_AUINOTEBOOK_PAGE_CLOSE}) {
    Bind(type, [this](wxAuiNotebookEvent& event) {
      if (Pane* pane = current_pane()) pane->finish_editing();
      shell_.selection_changed();
      event.Skip();
    });
  }
}

Pane* EditorTabs::current_pane() const {
  if (dynamic_cast<LadderPage*>(GetCurrentPage())) return current_ladder();
  return dynamic_cast<Pane*>(GetCurrentPage());
}

LadderPage* EditorTabs::current_ladder() const {
  auto* page = dynamic_cast<LadderPage*>(GetCurrentPage());
  return page && page->tool().alive() ? page : nullptr;
}

void EditorTabs::bring_up(wxWindow* page) {
  SetSelection(GetPageIndex(page));
  page->SetFocus();
}

void EditorTabs::show(const Place& place) {
  const Project& project = shell_.workbench.project();
  if (place.tag) return show_tags().show_tag(*place.tag);
  if (!place.program || *place.program >= project.programs.size()) return;
  const Program& program = project.programs[*place.program];
  if (!program.is_ladder())
    fail("This version has no editor for the language '{}'. The program is kept as it is.", excerpt(program.language));

  LadderPage* page = nullptr;
  for (std::size_t index = 0; index < GetPageCount(); ++index) {
    auto* ladder = dynamic_cast<LadderPage*>(GetPage(index));
    if (ladder && ladder->tool().alive() && ladder->tool().program_index() == *place.program) page = ladder;
  }
  if (!page) {
    page = new LadderPage(this, shell_, *place.program);
    AddPage(page, wx_text(program.name), true, icon("ladder"));
  }
  bring_up(page);
  page->show(place);
}

TagPage& EditorTabs::show_tags() {
  TagPage* page = nullptr;
  for (std::size_t index = 0; index < GetPageCount() && !page; ++index) page = dynamic_cast<TagPage*>(GetPage(index));
  if (!page) {
    page = new TagPage(this, shell_);
    AddPage(page, "Tags", true, icon("tags"));
  }
  bring_up(page);
  return *page;
}

void EditorTabs::close_current() {
  DeletePage(GetSelection());
  shell_.selection_changed();
}

void EditorTabs::follow_programs() {
  for (std::size_t index = GetPageCount(); index-- > 0;) {
    auto* page = dynamic_cast<LadderPage*>(GetPage(index));
    if (!page) continue;
    if (!page->tool().alive()) {
      DeletePage(index);
    } else if (const wxString name = wx_text(page->tool().program().name); name != GetPageText(index)) {
      SetPageText(index, name);
    }
  }
}

}  // namespace stile
