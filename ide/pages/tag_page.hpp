#pragma once

#include <wx/panel.h>
#include <wx/srchctrl.h>

#include "ide/pages/page.hpp"
#include "project/program_tracker.hpp"

namespace stile {

/// The global tags or a program's own, with a filter above them and a blank row at the end for the next.
class TagPage final : public wxPanel, public Page {
 public:
  TagPage(wxWindow* parent, Shell& shell, TagOwner owner);

  std::string title() const override;
  bool alive() const override { return !owner_ || owner_->index(); }
  TagOwner program() const override { return owner_ ? owner_->index() : std::nullopt; }
  void show(const Place& place) override;
  void SetFocus() override;

  void finish_editing() override;
  Properties properties() override;
  std::string current_variable() const override;
  /// Of the tag at the cursor, from 1; 0 for none.
  std::uint32_t current_number() const;
  bool can_delete() const override { return !chosen_tags().empty(); }
  void delete_selection() override;
  bool can_copy() const override { return can_delete(); }
  /// As cells for a spreadsheet.
  std::string copy() const override;
  bool can_paste() const override { return true; }
  void paste(const std::string& text) override;

 private:
  class TagSheet;

  std::vector<std::size_t> chosen_tags() const;

  Shell& shell_;
  std::unique_ptr<ProgramTracker> owner_;
  wxSearchCtrl* filter_;
  TagSheet* sheet_;
};

}  // namespace stile
