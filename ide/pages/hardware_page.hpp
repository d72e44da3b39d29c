#pragma once

#include <wx/choice.h>
#include <wx/panel.h>

#include "ide/pages/page.hpp"
#include "ide/widgets/list_window.hpp"

namespace stile {

/// The controller model, its I/O modules, and what in the project does not fit them.
class HardwarePage final : public wxPanel, public Page {
 public:
  HardwarePage(wxWindow* parent, Shell& shell);

  std::string title() const override { return tr("Hardware"); }
  void show(const Place& place) override;
  void SetFocus() override;
  void finish_editing() override;
  Properties properties() override { return project_properties(shell_.workbench.document()); }
  bool can_delete() const override;
  void delete_selection() override;

 private:
  class Summary;
  class ModuleSheet;

  void follow_project();

  Shell& shell_;
  wxChoice* model_;
  Summary* summary_;
  ModuleSheet* modules_;
  ListWindow* misfits_;
  std::vector<Connection> connections_;
};

}  // namespace stile
