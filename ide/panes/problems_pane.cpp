#include "ide/panes/problems_pane.hpp"

#include "common/text.hpp"
#include "editors/shown_place.hpp"

namespace stile {

ProblemsPane::ProblemsPane(wxWindow* parent, Shell& shell)
    : ListWindow(parent, "problems", "No problems."),
      shell_(shell),
      connection_(shell.workbench.checked.connect([this] { list(); })) {}

void ProblemsPane::list() {
  const std::vector<Problem>& problems = shell_.workbench.build().problems;
  std::vector<ListRow> rows;
  for (const ProblemGroup& group : group_problems(problems)) {
    const Code code = problems[group.front()].code;
    if (group.size() > 1) {
      rows.push_back({.text = tr(describe(code).title),
                      .detail = tr(count_of(group.size(), "time")),
                      .trailing = code_text(code),
                      .icon = "warning",
                      .icon_ink = Ink::Warning,
                      .expanded = unfolded_.contains(code),
                      .fold = [this, code] {
                        if (unfolded_.erase(code) == 0) unfolded_.insert(code);
                        list();
                      }});
      if (!unfolded_.contains(code)) continue;
    }
    for (const std::size_t index : group) add_rows(rows, problems[index], group.size() > 1 ? 2 : 0);
  }
  set_rows(std::move(rows));
}

void ProblemsPane::add_rows(std::vector<ListRow>& rows, const Problem& problem, int depth) {
  const Project& project = shell_.workbench.build().project;
  rows.push_back({.text = tr(problem.message),
                  .trailing = shown_place(problem.place, project) + "  \u00B7  " + code_text(problem.code),
                  .icon = problem.is_error() ? "error" : "warning",
                  .icon_ink = problem.is_error() ? Ink::Error : Ink::Warning,
                  .depth = depth,
                  .tip = tr(describe(problem.code).advice),
                  .activate = [this, place = problem.place] { shell_.show(place); }});
  if (problem.related.empty() || depth > 0) return;
  rows.push_back({.detail = tr("The other place: " + describe(problem.related.front(), project)),
                  .depth = 1,
                  .activate = [this, place = problem.related.front()] { shell_.show(place); }});
}

void ProblemsPane::show_next() {
  if (row_count() == 0) return;
  select_row(selected_row() ? (*selected_row() + 1) % row_count() : 0);
  row_activated(*selected_row());
}

}  // namespace stile
