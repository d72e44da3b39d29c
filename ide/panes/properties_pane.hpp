#pragma once

#include <wx/panel.h>

#include <cstdint>
#include <functional>

#include "ide/pane.hpp"

class wxPropertyGrid;
class wxPGProperty;

namespace stile {

/// The properties of whatever is selected.
class PropertiesPane final : public wxPanel {
 public:
  PropertiesPane(wxWindow* parent, Shell& shell, std::function<Properties()> source);

  /// Asks the source again when the window is next idle.
  void invalidate() { stale_ = true; }
  void finish_editing();
  void SetFocus() override;

 private:
  void refresh();
  void rebuild();
  void on_changed(const wxPGProperty& row);

  Shell& shell_;
  std::function<Properties()> source_;
  wxPropertyGrid* grid_;
  Properties shown_;
  std::vector<wxPGProperty*> rows_;
  std::uint64_t shown_revision_ = 0;
  bool stale_ = true;
  std::vector<Connection> connections_;
};

}  // namespace stile
