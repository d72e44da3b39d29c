#pragma once

#include <wx/aui/framemanager.h>

#include <span>
#include <string>
#include <vector>

namespace stile {

/// A pane that docks round the editors, declared once. The View menu reads this too.
struct DockedKind {
  const char* name;
  /// In the menu, and without its `&` as the caption.
  const char* label;
  int side;
  /// Of its dock, against its neighbours'.
  int share;
  bool is_shown_at_first = false;
  /// At the bottom, this makes it take a whole row of that height.
  int height = 0;
};

std::span<const DockedKind> docked_kinds();

/// Where a window's panes are, and which of them show. It is kept from one run to the next.
class Docks {
 public:
  void start(wxWindow& area, wxWindow& editors);
  void add(const std::string& name, wxWindow* pane);
  /// Once all have been added.
  void restore();
  void save();
  void reset();
  void stop() { manager_.UnInit(); }

  bool is_shown(const std::string& name) { return manager_.GetPane(name).IsShown(); }
  /// Where the bottom would become too crowded, the pane that has been there longest makes way.
  void show(const std::string& name, bool shown = true);
  /// It has made way, and was not closed by the user.
  bool has_made_way(const std::string& name) const;
  void focus(const std::string& name);
  /// From the pane that has that window in it, or from the editors.
  void focus_next(const wxWindow* from);
  void set_caption(const std::string& name, const wxString& caption);
  /// An object on a screen has many more properties than an instruction.
  void enlarge_properties(bool large);

 private:
  void load(const wxString& perspective);
  void make_room_for(const DockedKind& kind);

  wxAuiManager manager_;
  wxString first_layout_;
  /// The latest last.
  std::vector<std::string> shown_order_;
  std::vector<std::string> made_way_;
  bool properties_are_large_ = false;
};

}  // namespace stile
