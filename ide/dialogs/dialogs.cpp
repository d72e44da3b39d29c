#include "ide/dialogs/dialogs.hpp"

#include <wx/aboutdlg.h>
#include <wx/dialog.h>
#include <wx/filedlg.h>
#include <wx/radiobut.h>
#include <wx/sizer.h>
#include <wx/stattext.h>
#include <wx/textctrl.h>

#include "common/error.hpp"
#include "common/installation.hpp"
#include "common/text.hpp"
#include "compiler/locked/locking.hpp"
#include "ide/dialogs/form.hpp"
#include "ide/widgets/look.hpp"
#include "project/templates.hpp"

namespace stile {

std::optional<Project> ask_new_project(wxWindow& parent) {
  std::vector<Project> templates;
  for (const std::string& name : template_names()) templates.push_back(load_template(name));
  if (templates.empty()) templates.push_back(load_template(empty_template));

  Form form(parent, "New project", 620);
  const wxTextCtrl* name = form.add_field("Name", "Machine");
  form.add_text("Start from");
  ListWindow* list = form.add_list("templates", 170);
  std::vector<ListRow> rows;
  rows.reserve(templates.size());
  for (const Project& project : templates) {
    rows.push_back(
        {.text = tr(project.settings.name), .detail = tr(project.settings.comment), .icon = "ladder", .activate = [&] {
           form.EndModal(wxID_OK);
         }});
  }
  list->set_rows(std::move(rows));
  list->select_row(0);
  if (!form.run("&Create")) return std::nullopt;

  Project project = std::move(templates[list->selected_row().value_or(0)]);
  start_from_template(project, typed_in(name).empty() ? "Machine" : typed_in(name));
  return project;
}

std::optional<NewProgram> ask_new_program(wxWindow& parent, const ProgramKindInfo& kind, const Project& project) {
  constexpr std::array<const char*, program_kinds.size()> stems{"Program", "Function", "Block",
                                                                "Types",   "Tests",    "Plant"};
  Form form(parent, "Add " + std::string(kind.noun), 320);
  const wxTextCtrl* name = form.add_field("Name", unused_name(project, stems[static_cast<std::size_t>(kind.kind)]));
  std::vector<std::pair<wxRadioButton*, std::string_view>> choices;
  for (const auto& [label, language] : {std::pair{"&Ladder", ladder_language},
                                        {"&Structured Text", st_language},
                                        {"Function &block diagram", fbd_language},
                                        {"&Instruction List", il_language},
                                        {"S&FC, the chart of IEC 61131-3", sfc_language},
                                        {"&GRAFCET, the chart of IEC 60848", grafcet_language}}) {
    // A function remembers nothing, and a chart must.
    if (!kind.language.empty() || (kind.kind == Program::Kind::Function && language == sfc_language)) break;
    choices.emplace_back(form.add(new wxRadioButton(&form, wxID_ANY, wx_tr(label), wxDefaultPosition, wxDefaultSize,
                                                    choices.empty() ? wxRB_GROUP : 0)),
                         language);
  }
  if (!form.run("&Add")) return std::nullopt;
  const auto chosen =
      std::find_if(choices.begin(), choices.end(), [](const auto& choice) { return choice.first->GetValue(); });
  return NewProgram{typed_in(name), std::string(chosen == choices.end() ? kind.language : chosen->second)};
}

void lock_or_unlock(wxWindow& parent, Document& document, std::size_t index) {
  const Program& program = document.project().programs[index];
  const bool locking = !program.lock;
  Form form(parent, (locking ? "Lock " : "Unlock ") + program.name);
  if (locking)
    form.add_text(
        "Its source is encrypted, and the project goes on building from its compiled form. Without the password the "
        "source cannot be recovered.");
  const wxTextCtrl* password = form.add_field("Password", "", wxTE_PASSWORD);
  const wxTextCtrl* again = locking ? form.add_field("Password again", "", wxTE_PASSWORD) : password;
  form.run(locking ? "&Lock" : "&Unlock", [&] {
    if (password->GetValue() != again->GetValue()) fail("the two passwords differ");
    const std::string typed = utf8(password->GetValue());
    document.commit(
        {locking ? "Lock" : "Unlock",
         {ProgramSplice{index, 1, {locking ? locked(document.project(), index, typed) : unlocked(program, typed)}}}});
  });
}

std::optional<std::string> ask_text(wxWindow& parent, const std::string& title, const std::string& question,
                                    const std::string& proposal) {
  Form form(parent, title);
  const wxTextCtrl* const answer = form.add_field(question, proposal);
  return form.run("&OK") ? std::optional(typed_in(answer)) : std::nullopt;
}

std::filesystem::path ask_file(wxWindow& parent, std::string_view title, std::string_view types,
                               const wxString& proposal) {
  wxFileDialog dialog(&parent, wx_tr(title), "", proposal, wx_tr(types),
                      proposal.empty() ? wxFD_OPEN | wxFD_FILE_MUST_EXIST : wxFD_SAVE | wxFD_OVERWRITE_PROMPT);
  return dialog.ShowModal() == wxID_OK ? file_path(dialog.GetPath()) : std::filesystem::path();
}

void show_keys(wxWindow& parent, const Commands& commands) {
  std::vector<ListRow> rows{{.text = tr("Move the cursor"), .trailing = tr("Arrows, Home, End")},
                            {.text = tr("Select more"), .trailing = tr("Shift+Arrows")},
                            {.text = tr("Next and previous operand"), .trailing = tr("Tab, Shift+Tab")}};
  for (const Command& command : commands.all()) {
    if (command.key.empty()) continue;
    rows.push_back(
        {.text = plain_label(command.label), .detail = commands.menu_title(command), .trailing = command.key});
  }
  show_rows(parent, "Keys", std::move(rows), "");
}

void show_about(wxWindow& parent) {
  wxAboutDialogInfo about;
  about.SetName("Stile");
  about.SetVersion(wx_text(version()));
  about.SetDescription(wx_tr("An open PLC workbench, under the MIT licence.\nIt is not safety-rated."));
  about.SetIcon(icon("app", Ink::Accent, 64).GetIconFor(&parent));
  wxAboutBox(about, &parent);
}

}  // namespace stile
