#pragma once

#include <string>
#include <vector>

#include "ide/pane.hpp"
#include "ide/widgets/sheet.hpp"

namespace stile {

/// Variables that the user has chosen to follow. Typing in the value column writes.
class WatchPane final : public Sheet, public Pane {
 public:
  WatchPane(wxWindow* parent, Shell& shell);

  /// An instance, a structure or an array comes as its parts.
  void watch(const std::string& name) { replace(names_.size(), name); }

  void finish_editing() override { Sheet::finish_editing(); }
  std::string current_variable() const override;
  bool can_delete() const override { return !current_variable().empty(); }
  void delete_selection() override;

 private:
  Cell cell(std::size_t row, std::size_t column) const override;
  std::string editable_text(std::size_t row, std::size_t column) const override;
  void set_cell(std::size_t row, std::size_t column, const std::string& text) override;
  void replace(std::size_t row, const std::string& name);
  void offer_tags();

  Shell& shell_;
  std::vector<std::string> names_;

  std::vector<Connection> connections_;
};

}  // namespace stile
