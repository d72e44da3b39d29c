#pragma once

#include <optional>

#include "ide/pane.hpp"
#include "ide/widgets/list_window.hpp"

namespace stile {

/// The project, its tags and its programs in the order they run.
class NavigatorPane final : public ListWindow, public Pane {
 public:
  NavigatorPane(wxWindow* parent, Shell& shell);

  std::optional<std::size_t> current_program() const;
  void select_program(std::size_t index);

  Properties properties() override;
  bool can_delete() const override { return current_program().has_value(); }
  void delete_selection() override;

 private:
  void list();
  void row_selected(std::size_t /*row*/) override { shell_.selection_changed(); }

  Shell& shell_;
  std::vector<Connection> connections_;
};

}  // namespace stile
