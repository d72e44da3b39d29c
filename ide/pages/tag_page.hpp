#pragma once

#include <wx/panel.h>
#include <wx/srchctrl.h>

#include "ide/pane.hpp"

namespace stile {

/// The tag table, with a filter above it and a blank row at its end for the next tag.
class TagPage final : public wxPanel, public Pane {
 public:
  TagPage(wxWindow* parent, Shell& shell);

  void show_tag(std::size_t index);
  void SetFocus() override;

  void finish_editing() override;
  Properties properties() override;
  std::string current_variable() const override;
  bool can_delete() const override { return !chosen_tags().empty(); }
  void delete_selection() override;

 private:
  class TagSheet;

  std::vector<std::size_t> chosen_tags() const;

  Shell& shell_;
  wxSearchCtrl* filter_;
  TagSheet* sheet_;
};

}  // namespace stile
