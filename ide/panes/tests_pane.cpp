#include "ide/panes/tests_pane.hpp"

#include "common/text.hpp"
#include "editors/shown_place.hpp"

namespace stile {
namespace {

ListRow summary_of(const TestRun& run) {
  const TestReport& report = run.report();
  const std::size_t failures = report.failures();
  const std::string counts = tr(fmt::format("{} passed, {} failed", report.results.size() - failures, failures));
  if (!run.finished()) return {.text = tr("Running..."), .detail = counts, .icon = "test", .strong = true};
  if (run.cancelled()) return {.text = tr("Cancelled"), .detail = counts, .icon = "test", .strong = true};
  std::vector<std::string> covered;
  if (report.rung_count > 0)
    covered.push_back(tr(fmt::format("{} of {} reached", report.rung_count - report.unreached.size(),
                                     count_of(report.rung_count, "rung"))));
  if (report.transition_count > 0)
    covered.push_back(tr(fmt::format("{} of {} cleared", report.transition_count - report.uncleared.size(),
                                     count_of(report.transition_count, "transition"))));
  return {.text = counts,
          .detail = join(covered, ", "),
          .icon = failures == 0 ? "passed" : "error",
          .icon_ink = failures == 0 ? Ink::Power : Ink::Error,
          .strong = true};
}

}  // namespace

TestsPane::TestsPane(wxWindow* parent, Shell& shell)
    : ListWindow(parent, "tests", "Ctrl+U runs the project's tests. Project > Add test script starts one."),
      shell_(shell),
      connection_(shell.workbench.tested.connect([this] { list(); })) {
  Bind(wxEVT_CONTEXT_MENU, [this](wxContextMenuEvent&) {
    shell_.commands.pop_up(*this, {"run-tests", "cancel", "clear-tests"});
  });
}

void TestsPane::list() {
  const TestRun* run = shell_.workbench.test_run();
  if (!run) return set_rows({});
  std::vector<ListRow> rows{summary_of(*run)};
  const auto go_to = [this](const Place& place) { return [this, place] { shell_.show(place); }; };
  for (const bool passed : {false, true}) {
    for (const TestResult& result : run->report().results) {
      if (result.passed() != passed) continue;
      rows.push_back({.text = result.name,
                      .trailing = shown_place(result.place, run->project()),
                      .icon = passed ? "passed" : "error",
                      .icon_ink = passed ? Ink::Power : Ink::Error,
                      .depth = 1,
                      .tip = result.output.substr(0, result.output.rfind('\n', 1500)),
                      .activate = go_to(result.place)});
      if (!passed) rows.push_back({.text = tr(result.message), .depth = 3, .activate = go_to(result.place)});
    }
  }
  std::vector<Place> missed = run->report().unreached;
  missed.insert(missed.end(), run->report().uncleared.begin(), run->report().uncleared.end());
  for (const Place& place : run->cancelled() ? std::vector<Place>() : missed) {
    rows.push_back({.text = tr("Not reached"),
                    .detail = shown_place(place, run->project()),
                    .icon = "warning",
                    .icon_ink = Ink::Warning,
                    .depth = 1,
                    .activate = go_to(place)});
  }
  set_rows(std::move(rows));
}

}  // namespace stile
