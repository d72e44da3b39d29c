#include "ide/panes/live_list.hpp"

#include "common/error.hpp"
#include "runtime/link/status_text.hpp"

namespace stile {

LiveList::LiveList(wxWindow* parent, const wxString& name, std::string empty_text, Shell& shell,
                   std::vector<std::string_view> menu)
    : ListWindow(parent, name, std::move(empty_text)),
      shell_(shell),
      connections_{shell.workbench.sampled.connect([this] { list(); })} {
  Bind(wxEVT_CONTEXT_MENU,
       [this, menu = std::move(menu)](wxContextMenuEvent&) { shell_.commands.pop_up(*this, menu); });
}

void LiveList::list() {
  std::vector<ListRow> now = rows();
  std::string summary;
  for (const ListRow& row : now)
    summary += fmt::format("{} {} {} {} {}\n", row.text, row.detail, row.trailing, row.icon, row.strong);
  if (std::exchange(shown_, summary) != summary) set_rows(std::move(now));
}

}  // namespace stile
