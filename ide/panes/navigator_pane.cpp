#include "ide/panes/navigator_pane.hpp"

#include "common/text.hpp"
#include "workbench/project_edits.hpp"

namespace stile {
namespace {

constexpr std::size_t first_program_row = 2;

}  // namespace

NavigatorPane::NavigatorPane(wxWindow* parent, Shell& shell) : ListWindow(parent, "navigator"), shell_(shell) {
  Workbench& workbench = shell.workbench;
  connections_ = {workbench.document().changed.connect([this](const Edit&) { list(); }),
                  workbench.checked.connect([this] { list(); })};
  Bind(wxEVT_CONTEXT_MENU, [this](wxContextMenuEvent&) {
    shell_.commands.pop_up(*this, {"add-program", "", "rename-program", "program-up", "program-down", "", "delete"});
  });
  list();
}

void NavigatorPane::list() {
  const Project& project = shell_.workbench.project();
  std::vector<ListRow> rows{
      {.text = project.settings.name, .detail = project.settings.target, .icon = "project", .strong = true},
      {.text = "Tags",
       .trailing = std::to_string(project.tags.size()),
       .icon = "tags",
       .depth = 1,
       .activate = shell_.show_tags}};
  for (std::uint32_t index = 0; index < project.programs.size(); ++index) {
    const Program& program = project.programs[index];
    rows.push_back({.text = program.name,
                    .trailing = program.is_ladder() ? count_of(program.rungs.size(), "rung") : program.language,
                    .icon = program.is_ladder() ? "ladder" : "text",
                    .depth = 1,
                    .tip = program.comment,
                    .activate = [this, index] { shell_.show({.program = index}); }});
  }
  for (const Problem& problem : shell_.workbench.build().problems) {
    const std::size_t row = problem.place.program ? first_program_row + *problem.place.program
                            : problem.place.tag   ? 1
                                                  : 0;
    if (problem.is_error() && row < rows.size()) rows[row].icon_ink = Ink::Error;
  }
  set_rows(std::move(rows));
}

std::optional<std::size_t> NavigatorPane::current_program() const {
  return selected_row() >= first_program_row ? std::optional(*selected_row() - first_program_row) : std::nullopt;
}

void NavigatorPane::select_program(std::size_t index) { select_row(first_program_row + index); }

Properties NavigatorPane::properties() {
  Document& document = shell_.workbench.document();
  return current_program() ? program_properties(document, *current_program()) : project_properties(document);
}

void NavigatorPane::delete_selection() {
  const std::string name = shell_.workbench.project().programs[*current_program()].name;
  delete_program(shell_.workbench.document(), *current_program());
  select_row(std::nullopt);
  shell_.workbench.noticed.emit(Workbench::Tone::News, "Deleted " + excerpt(name) + ". Ctrl+Z brings it back.");
}

}  // namespace stile
