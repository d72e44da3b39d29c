#include "ide/panes/forces_pane.hpp"

#include "common/error.hpp"
#include "runtime/link/status_text.hpp"

namespace stile {

ForcesPane::ForcesPane(wxWindow* parent, Shell& shell)
    : LiveList(parent, "forces", "Nothing is forced.", shell,
               {"force", "release", "release-all", "", "forcing", "", "watch"}) {}

std::string ForcesPane::current_variable() const {
  const std::vector<ListedForce>& forces = shell_.workbench.live().status().forces;
  const std::size_t index = selected_row().value_or(SIZE_MAX) / 2;
  return index < forces.size() ? forces[index].name : "";
}

std::vector<ListRow> ForcesPane::rows() {
  const ControllerStatus& status = shell_.workbench.live().status();
  std::vector<ListRow> rows;
  for (const ListedForce& force : status.forces) {
    rows.push_back({.text = force.name + " = " + force.value,

                    .icon = "lock",
                    .icon_ink = status.forcing ? Ink::Warning : Ink::Faint,
                    .strong = status.forcing});
    rows.push_back({.detail = readable_time(force.since) + ", by " + force.by, .depth = 1});
  }
  if (!status.forcing) rows.push_back({.detail = tr("Forcing is disabled, so no force has any effect.")});
  return rows;
}

}  // namespace stile
