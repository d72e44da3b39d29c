#pragma once

#include <map>
#include <optional>
#include <set>

#include "ide/pages/editor_tabs.hpp"
#include "ide/widgets/list_window.hpp"

namespace stile {

/// Everything in the project. Programs are listed in the order they run.
class NavigatorPane final : public ListWindow, public Pane {
 public:
  NavigatorPane(wxWindow* parent, Shell& shell, EditorTabs& tabs);

  std::optional<std::size_t> current_program() const;
  /// Its index among the panel's children.
  std::optional<std::uint32_t> current_page() const;
  void select_program(std::size_t index);

  Properties properties() override;
  bool can_delete() const override { return current_program() || current_page(); }
  void delete_selection() override;
  bool can_copy() const override { return can_delete(); }
  std::string copy() const override;
  bool can_paste() const override { return true; }
  void paste(const std::string& text) override;

 private:
  void list();
  void add_row(ListRow row, std::optional<std::size_t> program = std::nullopt);
  void add_program_rows(std::uint32_t index);
  void add_panel_rows();
  void add_connection_rows();
  /// Red if an error's place passes the test.
  Ink ink_for(const std::function<bool(const Place&)>& concerns) const;
  void row_selected(std::size_t /*row*/) override { shell_.selection_changed(); }

  Shell& shell_;
  EditorTabs& tabs_;
  std::vector<ListRow> building_;
  /// For each row, the program that it is.
  std::vector<std::optional<std::size_t>> programs_;
  /// The rows that are the panel or one of its pages.
  std::map<std::size_t, PanelPath> panel_rows_;
  std::set<std::string> unfolded_;
  bool panel_folded_ = false;
  /// Until the user says, they show if the project has any.
  std::optional<bool> connections_unfolded_;
  /// The rows that are devices.
  std::map<std::size_t, PanelPath> device_rows_;
  std::vector<Connection> connections_;
};

}  // namespace stile
