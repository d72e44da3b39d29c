#pragma once

#include <wx/panel.h>
#include <wx/srchctrl.h>

#include "ide/pages/editor_tabs.hpp"

namespace stile {

/// Every instruction by family, to drag into a rung or to add with a double click.
class PalettePane final : public wxPanel, public Pane {
 public:
  PalettePane(wxWindow* parent, Shell& shell, EditorTabs& tabs);

  std::string help_topic() const override;

 private:
  class Items;

  wxSearchCtrl* search_;
  Items* items_;
};

}  // namespace stile
