#include "ide/panes/controllers_pane.hpp"

#include "ide/dialogs/form.hpp"

namespace stile {
namespace {

std::string state_of(const Target& target) {
  if (target.outage)
    return target.outage->kind == Outage::Kind::Login         ? "log in"
           : target.outage->kind == Outage::Kind::Certificate ? "not trusted"
                                                              : "no link";
  if (!target.connected()) return target.session ? "connecting" : "";
  if (!target.status->mode_known) return "online";
  if (target.is_recording) return "the past";
  if (target.status->halt) return "HALTED";
  return target.status->fault ? "FAULT" : std::string(name_of(target.status->mode));
}

Ink ink_of(const Target& target) {
  if (target.outage || (target.status && target.status->fault)) return Ink::Error;
  if (target.is_recording || (target.connected() && target.status->halt)) return Ink::Warning;
  return !target.connected() ? Ink::Faint : target.status->mode == Mode::Run ? Ink::Power : Ink::Accent;
}

}  // namespace

ControllersPane::ControllersPane(wxWindow* parent, Shell& shell) : ListWindow(parent, "controllers"), shell_(shell) {
  for (auto* signal : {&shell.workbench.sampled, &shell.workbench.sampled_other, &shell.workbench.checked})
    connections_.push_back(signal->connect([this] { list(); }));
  Bind(wxEVT_CONTEXT_MENU, [this](wxContextMenuEvent&) {
    shell_.commands.pop_up(*this, {"connect", "disconnect", "delete", "", "add-controller", "add-hardware"});
  });
  list();
}

void ControllersPane::list() {
  Workbench& workbench = shell_.workbench;
  std::vector<ListRow> rows;
  std::string summary;
  addresses_.clear();
  for (const Target& target : workbench.controllers().all()) {
    const Workbench::Match match = workbench.match(target);
    const ListRow& row =
        rows.emplace_back(ListRow{.text = target.known.name,
                                  .detail = tr(state_of(target)),
                                  .trailing = tr(match == Workbench::Match::Equal      ? "Equal"
                                                 : match == Workbench::Match::NotEqual ? "Not equal"
                                                                                       : ""),
                                  .icon = target.is_simulator() ? "simulator"
                                          : target.is_recording ? "past"
                                                                : "hardware",
                                  .icon_ink = ink_of(target),
                                  .strong = &target == &workbench.target(),
                                  .tip = tr(target.outage ? target.outage->cause : target.known.address),
                                  .activate = [this] { shell_.commands.run("connect"); }});
    summary += fmt::format("{} {} {} {} {}\n", row.text, row.detail, row.trailing, row.strong, row.tip);
    addresses_.push_back(target.known.address);
  }
  rows.push_back(
      {.detail = tr("Add a controller..."), .depth = 1, .activate = [this] { shell_.commands.run("add-controller"); }});
  if (std::exchange(shown_, summary) != summary) set_rows(std::move(rows));
}

Target* ControllersPane::selected_target() const {
  return selected_row() && *selected_row() < addresses_.size()
             ? shell_.workbench.controllers().find(addresses_[*selected_row()])
             : nullptr;
}

void ControllersPane::delete_selection() {
  Target& target = *selected_target();
  if (confirm(*this, "&Remove", "Remove " + target.known.name + " from the list?",
              "Its pinned certificate is forgotten too. The controller itself is not touched."))
    shell_.workbench.controllers().forget(target);
}

}  // namespace stile
