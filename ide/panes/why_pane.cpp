#include "ide/panes/why_pane.hpp"

#include "common/error.hpp"
#include "runtime/link/status_text.hpp"

namespace stile {

WhyPane::WhyPane(wxWindow* parent, Shell& shell)
    : LiveList(parent, "why", "Select a coil, a step or a tag, and ask Debug > Why?", shell,
               {"why", "watch", "trace", "", "save-test"}) {
  connections_.push_back(shell.debugging.inquiry.changed.connect([this] {
    select_row(std::nullopt);
    list();
  }));
}

std::string WhyPane::current_variable() const {
  const std::vector<Inquiry::Finding>& findings = shell_.debugging.inquiry.findings();
  const std::size_t index = selected_row().value_or(0) - 1;
  return index < findings.size() ? findings[index].name : "";
}

std::vector<ListRow> WhyPane::rows() {
  Inquiry& inquiry = shell_.debugging.inquiry;
  if (inquiry.question().empty()) return {};
  std::vector<ListRow> rows{{.text = tr(inquiry.question()),
                             .detail = tr(inquiry.is_busy() ? "Looking back..." : ""),
                             .icon = "why",
                             .icon_ink = Ink::Accent,
                             .strong = true}};
  for (const Inquiry::Finding& finding : inquiry.findings()) {
    ListRow& row = rows.emplace_back(ListRow{.text = tr(finding.text + "."), .depth = finding.scan ? 0 : 2});
    if (!finding.scan) continue;
    row.trailing = inquiry.recording()->time_text(*finding.scan);
    row.icon = "cause";
    row.icon_ink = Ink::Dim;
    row.tip = fmt::format("Go to scan {}", *finding.scan);
    row.fold = [this, finding] {
      const Place place = shell_.debugging.inquiry.visit(finding);
      if (finding.place) shell_.show_code(*finding.place, place);
    };
  }
  return rows;
}

}  // namespace stile
