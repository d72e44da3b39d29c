#include "ide/pages/task_page.hpp"

#include <array>

#include "common/text.hpp"
#include "ide/sheet_support.hpp"
#include "workbench/project_edits.hpp"

namespace stile {
namespace {

constexpr std::array task_fields{&CyclicTask::name, &CyclicTask::interval, &CyclicTask::priority};
constexpr std::size_t programs_column = task_fields.size();

}  // namespace

TaskPage::TaskPage(wxWindow* parent, Shell& shell)
    : Sheet(parent, "tasks",
            {{"Task", 170},
             {"Interval", 130},
             {"Priority (0 runs first)", 150},
             {"Programs (press Enter to move one here)", 260}}),
      shell_(shell) {
  const auto list = [this] { set_row_count(built_in_rows + shell_.workbench.project().tasks.size() + 1); };
  connections_ = {shell.workbench.document().changed.connect([list](const Edit&) { list(); }),
                  shell.workbench.checked.connect(list)};
  attach(*this, shell, {"delete"});
  list();
}

std::optional<std::size_t> TaskPage::task_in(std::size_t row) const {
  return row >= built_in_rows && row - built_in_rows < shell_.workbench.project().tasks.size()
             ? std::optional(row - built_in_rows)
             : std::nullopt;
}

std::string TaskPage::task_name(std::size_t row) const {
  return task_in(row) ? shell_.workbench.project().tasks[*task_in(row)].name
                      : std::string(row == 0   ? startup_task
                                    : row == 2 ? idle_task
                                               : "");
}

Sheet::Cell TaskPage::cell(std::size_t row, std::size_t column) const {
  const Project& project = shell_.workbench.project();
  if (row >= built_in_rows && !task_in(row)) return {.placeholder = column == 0 ? "New task" : ""};
  if (column == programs_column) {
    std::vector<std::string> names;
    for (const Program& program : project.programs) {
      if (program.kind == Program::Kind::Program && same_name(program.task, task_name(row)))
        names.push_back(program.name);
    }
    return {join(names, ", ")};
  }
  constexpr std::array<std::array<const char*, 3>, built_in_rows> built_in{
      {{"startup", "once, at the start", "first"}, {"default", "T#10ms", "last"}, {"never", "does not run", ""}}};
  if (!task_in(row)) return {column == 0 ? built_in[row][column] : tr(built_in[row][column]), Ink::Dim, Ink::Panel};
  Cell shown{project.tasks[*task_in(row)].*task_fields[column]};
  for (const Problem& problem : shell_.workbench.build().problems) {
    if (column == 0 && problem.place.task == task_in(row)) mark(shown, problem);
  }
  return shown;
}

std::vector<std::string> TaskPage::picks(std::size_t row, std::size_t column) const {
  std::vector<std::string> names;
  for (const Program& program : shell_.workbench.project().programs) {
    if (column == programs_column && program.kind == Program::Kind::Program && (row < built_in_rows || task_in(row)))
      names.push_back(program.name);
  }
  return names;
}

void TaskPage::set_cell(std::size_t row, std::size_t column, const std::string& text) {
  shell_.commands.attempt([&] {
    Document& document = shell_.workbench.document();
    if (column == programs_column) {
      const std::optional<std::size_t> program =
          picks(row, column).empty() ? std::nullopt : find_named(document.project().programs, text);
      return program ? set_program_field(document, *program, &Program::task, task_name(row)) : void();
    }
    if (row < built_in_rows) fail("That task is built in. Add one of your own on the last row.");
    set_task_field(document, row - built_in_rows, task_fields[column], text);
  });
}

void TaskPage::delete_selection() {
  shell_.workbench.document().commit({"Delete task", {TaskSplice{*task_in(GetGridCursorRow()), 1, {}}}});
}

}  // namespace stile
