#include "ide/dialogs/import_dialogs.hpp"

#include <wx/checkbox.h>

#include <algorithm>

#include "common/text.hpp"
#include "ide/dialogs/form.hpp"
#include "ide/widgets/look.hpp"

namespace stile {

void show_report(wxWindow& parent, const std::string& title, const std::string& summary,
                 const std::vector<Remark>& remarks, const std::function<void(const std::string&)>& open_program) {
  Form form(parent, title, 980);
  form.add_text(summary, true);
  std::string chosen;
  std::vector<ListRow> rows;
  for (const Remark& remark : remarks) {
    const bool is_missed = remark.code == Code::NotImported;
    const std::string text = (remark.program.empty() ? "" : remark.program + ": ") + tr(remark.message);
    ListRow& row = rows.emplace_back(ListRow{.text = text,
                                             .trailing = tr(remark.line > 0 ? fmt::format("line {}", remark.line) : ""),
                                             .icon = is_missed ? "error" : "warning",
                                             .icon_ink = is_missed ? Ink::Error : Ink::Warning,
                                             .tip = text});
    if (remark.program.empty()) continue;
    row.activate = [&] {
      chosen = remark.program;
      form.EndModal(wxID_CLOSE);
    };
  }
  std::stable_partition(rows.begin(), rows.end(), [](const ListRow& row) { return row.icon_ink == Ink::Error; });
  const int height = std::clamp(24 * static_cast<int>(rows.size()) + 8, 80, 440);
  form.add_list("report", height, "Everything came in as it was.")->set_rows(std::move(rows));
  form.run("");
  if (!chosen.empty()) open_program(chosen);
}

void preview_tags(wxWindow& parent, Workbench& workbench, const TagImport& import) {
  using Outcome = TagImport::Row::Outcome;
  const std::size_t conflicts = import.count(Outcome::Conflict);
  Form form(parent,
            import.owner ? "Import into the tags of " + workbench.project().programs[*import.owner].name
                         : "Import global tags",
            760);
  form.add_text(fmt::format("{} new, {} unchanged, {} in conflict.", import.count(Outcome::New),
                            import.count(Outcome::Same), conflicts),
                true);
  if (!import.unread_columns.empty())
    form.add_text("Columns that are not read: " + excerpt(join(import.unread_columns, ", ")));
  std::vector<ListRow> rows;
  for (const Outcome outcome : {Outcome::Conflict, Outcome::New, Outcome::Same}) {
    for (const TagImport::Row& row : import.rows) {
      if (row.outcome != outcome) continue;
      const bool conflicts_here = outcome == Outcome::Conflict;
      rows.push_back(
          {.text = row.tag.name,
           .detail = conflicts_here
                         ? row.detail
                         : join({row.tag.type, row.tag.address, row.tag.initial, excerpt(row.tag.comment)}, "  "),
           .trailing = tr(conflicts_here            ? "conflict"
                          : outcome == Outcome::New ? "new"
                                                    : "unchanged"),
           .icon = conflicts_here ? "warning" : "tags",
           .icon_ink = conflicts_here ? Ink::Warning : Ink::Line,
           .tip = row.detail});
    }
  }
  const int height = std::clamp(24 * static_cast<int>(rows.size()) + 8, 80, 400);
  form.add_list("preview", height, "The table has no tags.")->set_rows(std::move(rows));
  const wxCheckBox* const takes =
      conflicts > 0
          ? form.add(new wxCheckBox(&form, wxID_ANY, wx_tr("&Take the table's version of those in conflict too")))
          : nullptr;
  if (form.run("&Import")) workbench.document().commit(import.edit(workbench.project(), takes && takes->GetValue()));
}

}  // namespace stile
