#pragma once

#include <wx/aui/auibook.h>

#include "ide/pages/ladder_page.hpp"
#include "ide/pages/tag_page.hpp"

namespace stile {

/// The editors in the middle of the window. Tabs follow their programs through renames, moves and deletion.
class EditorTabs final : public wxAuiNotebook {
 public:
  EditorTabs(wxWindow* parent, Shell& shell);

  /// Throws Error for a program that has no editor.
  void show(const Place& place);
  TagPage& show_tags();
  void close_current();

  Pane* current_pane() const;
  /// Null unless the current tab is a ladder.
  LadderPage* current_ladder() const;

 private:
  void bring_up(wxWindow* page);
  void follow_programs();

  Shell& shell_;
  std::vector<Connection> connections_;
};

}  // namespace stile
