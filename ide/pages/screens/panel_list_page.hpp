#pragma once

#include <array>

#include "ide/pages/page.hpp"
#include "ide/widgets/sheet.hpp"
#include "runtime/screens/catalogue.hpp"

namespace stile {

/// The lists that a panel has besides its pages.
struct PanelList {
  std::string_view kind;
  std::string_view title;
  std::string_view icon;
};
inline constexpr std::array<PanelList, 6> panel_lists{{{"alarm", "Alarms", "alarm"},
                                                       {"log", "Logged values", "trend"},
                                                       {"recipe", "Recipes", "recipes"},
                                                       {"entry", "Text tables", "text-table"},
                                                       {"translation", "Translations", "language"},
                                                       {"picture", "Pictures", "image"}}};

/// One of them as a table, with a column for each property.
class PanelListPage final : public Sheet, public Page {
 public:
  PanelListPage(wxWindow* parent, Shell& shell, PanelList list);

  std::string title() const override { return tr(list_.title); }
  std::string subject() const override { return std::string(list_.kind); }
  std::string help_topic() const override { return "panel " + subject(); }
  void show(const Place& place) override;
  void finish_editing() override { Sheet::finish_editing(); }
  Properties properties() override;
  bool can_delete() const override { return static_cast<std::size_t>(GetGridCursorRow()) < rows_.size(); }
  void delete_selection() override;

 private:
  void list();
  Cell cell(std::size_t row, std::size_t column) const override;
  void set_cell(std::size_t row, std::size_t column, const std::string& text) override;

  Shell& shell_;
  PanelList list_;
  const PanelKind& kind_;
  /// For each row but the last, its index among the panel's children.
  std::vector<std::uint32_t> rows_;
  std::vector<Connection> connections_;
};

}  // namespace stile
