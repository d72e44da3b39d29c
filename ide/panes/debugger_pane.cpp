#include "ide/panes/debugger_pane.hpp"

#include "common/error.hpp"
#include "runtime/link/status_text.hpp"

namespace stile {

DebuggerPane::DebuggerPane(wxWindow* parent, Shell& shell)
    : LiveList(parent, "debugger", "Ctrl+B sets a breakpoint on a rung, a step or a line.", shell,
               {"breakpoint-condition", "delete", "clear-breakpoints"}) {
  connections_.push_back(shell.debugging.halting.breakpoints.changed.connect([this] { list(); }));
}

std::optional<std::size_t> DebuggerPane::selected_breakpoint() const {
  const std::size_t index = selected_row().value_or(SIZE_MAX / 2) - first_breakpoint_;
  return index < shell_.debugging.halting.breakpoints.entries().size() ? std::optional(index) : std::nullopt;
}

std::vector<ListRow> DebuggerPane::rows() {
  const Halting& halting = shell_.debugging.halting;
  std::vector<ListRow> rows;
  if (const Halt* halt = halting.halt()) {
    const auto go_to = [this](const CodePlace& place) { return [this, place] { shell_.show_code(place, {}); }; };
    rows.push_back({.text = tr(halt->cause), .icon = "halt", .icon_ink = Ink::Warning, .strong = true});
    if (halt->writer) rows.back().fold = go_to(*halt->writer);
    for (const CodePlace& frame : halt->stack)
      rows.push_back({.text = tr(frame.text),
                      .detail = tr(&frame == halt->stack.data() ? "runs next" : "called it"),
                      .depth = 2,
                      .fold = go_to(frame)});
  }
  first_breakpoint_ = rows.size();
  for (const BreakpointList::Entry& entry : halting.breakpoints.entries()) {
    const std::string problem = shell_.debugging.halting.problem_of(entry);
    rows.push_back(
        {.text = tr(entry.place.program ? describe(entry.place, shell_.workbench.project()) : entry.name + " changes"),
         .detail = tr(!problem.empty()          ? "not set: " + problem
                      : entry.condition.empty() ? ""
                                                : "when " + entry.condition),
         .icon = problem.empty() ? "breakpoint" : "ellipse",
         .icon_ink = Ink::Error});
    if (entry.place.program) rows.back().activate = [this, place = entry.place] { shell_.show(place); };
  }
  return rows;
}

}  // namespace stile
