#include "ide/dialogs/dialogs.hpp"

#include <wx/aboutdlg.h>
#include <wx/dialog.h>
#include <wx/radiobut.h>
#include <wx/sizer.h>
#include <wx/stattext.h>
#include <wx/textctrl.h>
#include <wx/textdlg.h>

#include "common/installation.hpp"
#include "common/text.hpp"
#include "ide/widgets/list_window.hpp"
#include "ide/widgets/look.hpp"
#include "project/templates.hpp"

namespace stile {

std::optional<Project> ask_new_project(wxWindow& parent) {
  std::vector<Project> templates;
  for (const std::string& name : template_names()) templates.push_back(load_template(name));
  if (templates.empty()) templates.push_back(load_template(empty_template));

  wxDialog dialog(&parent, wxID_ANY, "New project");
  auto* name = new wxTextCtrl(&dialog, wxID_ANY, "Machine");
  auto* list = new ListWindow(&dialog, "templates", "", wxVSCROLL | wxBORDER_SIMPLE);
  std::vector<ListRow> rows;
  rows.reserve(templates.size());
  for (const Project& project : templates) {
    rows.push_back(
        {.text = project.settings.name, .detail = project.settings.comment, .icon = "ladder", .activate = [&] {
           dialog.EndModal(wxID_OK);
         }});
  }
  list->SetMinSize(dialog.FromDIP(wxSize(620, 170)));

  const wxSizerFlags row = wxSizerFlags().Expand().Border(wxLEFT | wxRIGHT | wxTOP, dialog.FromDIP(12));
  auto* column = new wxBoxSizer(wxVERTICAL);
  column->Add(new wxStaticText(&dialog, wxID_ANY, "Name"), row);
  column->Add(name, row);
  column->Add(new wxStaticText(&dialog, wxID_ANY, "Start from"), row);
  column->Add(list, row);
  column->Add(dialog.CreateStdDialogButtonSizer(wxOK | wxCANCEL),
              wxSizerFlags().Expand().Border(wxTOP | wxBOTTOM, dialog.FromDIP(12)));
  dialog.SetSizerAndFit(column);
  list->set_rows(std::move(rows));
  list->select_row(0);
  name->SetFocus();
  name->SelectAll();
  if (dialog.ShowModal() != wxID_OK) return std::nullopt;

  Project project = std::move(templates[list->selected_row().value_or(0)]);
  const std::string typed(trim(utf8(name->GetValue())));
  start_from_template(project, typed.empty() ? "Machine" : typed);
  return project;
}

std::optional<NewProgram> ask_new_program(wxWindow& parent, const ProgramKindInfo& kind, const Project& project) {
  constexpr std::array<const char*, program_kinds.size()> stems{"Program", "Function", "Block",
                                                                "Types",   "Tests",    "Plant"};
  wxDialog dialog(&parent, wxID_ANY, "Add " + wx_text(kind.noun));
  auto* name =
      new wxTextCtrl(&dialog, wxID_ANY, wx_text(unused_name(project, stems[static_cast<std::size_t>(kind.kind)])));
  auto* ladder = new wxRadioButton(&dialog, wxID_ANY, "&Ladder", wxDefaultPosition, wxDefaultSize, wxRB_GROUP);
  auto* text = new wxRadioButton(&dialog, wxID_ANY, "&Structured Text");
  name->SetMinSize({dialog.FromDIP(320), -1});
  const wxSizerFlags row = wxSizerFlags().Expand().Border(wxLEFT | wxRIGHT | wxTOP, dialog.FromDIP(12));
  auto* column = new wxBoxSizer(wxVERTICAL);
  column->Add(new wxStaticText(&dialog, wxID_ANY, "Name"), row);
  column->Add(name, row);
  for (wxRadioButton* choice : {ladder, text}) column->Add(choice, row)->Show(kind.language.empty());
  column->Add(dialog.CreateStdDialogButtonSizer(wxOK | wxCANCEL),
              wxSizerFlags().Expand().Border(wxTOP | wxBOTTOM, dialog.FromDIP(12)));
  dialog.SetSizerAndFit(column);
  name->SetFocus();
  name->SelectAll();
  if (dialog.ShowModal() != wxID_OK) return std::nullopt;
  return NewProgram{std::string(trim(utf8(name->GetValue()))),
                    std::string(text->GetValue() ? st_language : ladder_language)};
}

std::optional<std::string> ask_text(wxWindow& parent, const std::string& title, const std::string& question,
                                    const std::string& proposal) {
  wxTextEntryDialog dialog(&parent, wxControl::EscapeMnemonics(wx_text(question)), wx_text(title), wx_text(proposal));
  if (dialog.ShowModal() != wxID_OK) return std::nullopt;
  return std::string(trim(utf8(dialog.GetValue())));
}

void show_keys(wxWindow& parent, const Commands& commands) {
  std::vector<ListRow> rows{{.text = "Move the cursor", .trailing = "Arrows, Home, End"},
                            {.text = "Select more", .trailing = "Shift+Arrows"},
                            {.text = "Next and previous operand", .trailing = "Tab, Shift+Tab"}};
  for (const Command& command : commands.all()) {
    if (command.key.empty()) continue;
    rows.push_back(
        {.text = utf8(wxStripMenuCodes(wx_text(command.label))), .detail = command.menu, .trailing = command.key});
  }
  wxDialog dialog(&parent, wxID_ANY, "Keys", wxDefaultPosition, wxDefaultSize,
                  wxDEFAULT_DIALOG_STYLE | wxRESIZE_BORDER);
  auto* list = new ListWindow(&dialog, "keys");
  list->SetMinSize(dialog.FromDIP(wxSize(460, 540)));
  auto* column = new wxBoxSizer(wxVERTICAL);
  column->Add(list, wxSizerFlags(1).Expand());
  column->Add(dialog.CreateStdDialogButtonSizer(wxOK),
              wxSizerFlags().Expand().Border(wxTOP | wxBOTTOM, dialog.FromDIP(10)));
  dialog.SetSizerAndFit(column);
  list->set_rows(std::move(rows));
  dialog.ShowModal();
}

void show_about(wxWindow& parent) {
  wxAboutDialogInfo about;
  about.SetName("Stile");
  about.SetVersion(wx_text(version()));
  about.SetDescription("An open PLC workbench, under the MIT licence.\nIt is not safety-rated.");
  about.SetIcon(icon("app", Ink::Accent, 64).GetIconFor(&parent));
  wxAboutBox(about, &parent);
}

}  // namespace stile
