#pragma once

#include "ide/pane.hpp"
#include "ide/widgets/sheet.hpp"

namespace stile {

/// The parts of one kind among a project's connections, a row each, with one more to add the next.
class ConnectionSheet final : public Sheet {
 public:
  /// A setting; or with `shown`, something that is worked out.
  struct Field {
    std::string name;
    int width = 90;
    std::function<Cell(const PanelNode&)> shown = {};
  };
  /// Where its parts lie. Nothing if that does not exist yet.
  using Parent = std::function<std::optional<PanelPath>()>;

  ConnectionSheet(wxWindow* window, Shell& shell, std::string kind, std::vector<Field> fields, Parent parent,
                  const std::vector<std::string_view>& menu);

  const std::string& kind() const { return kind_; }
  /// Makes it show just the one child of its parent that `index` gives.
  void show_only(std::function<std::optional<std::uint32_t>()> index) { only_ = std::move(index); }
  void list();
  bool is_empty() const { return rows_.empty(); }
  /// Nothing on the row for a new one.
  std::optional<PanelPath> current() const { return path_of(GetGridCursorRow()); }
  std::vector<const PanelNode*> visible_parts() const;
  /// False if the part is not one of its own.
  bool show(const PanelPath& path);
  void delete_chosen();

 private:
  std::optional<PanelPath> path_of(std::size_t row) const;
  const PanelNode* part_in(std::size_t row) const;
  Cell cell(std::size_t row, std::size_t column) const override;
  void set_cell(std::size_t row, std::size_t column, const std::string& text) override;

  Shell& shell_;
  std::string kind_;
  std::vector<Field> fields_;
  Parent parent_;
  std::function<std::optional<std::uint32_t>()> only_;
  std::vector<std::uint32_t> rows_;
};

}  // namespace stile
