#pragma once

#include "ide/pages/page.hpp"
#include "ide/widgets/sheet.hpp"

namespace stile {

/// The cyclic tasks, and which programs each runs.
class TaskPage final : public Sheet, public Page {
 public:
  TaskPage(wxWindow* parent, Shell& shell);

  std::string title() const override { return tr("Tasks"); }
  void show(const Place& place) override { go_to(*place.task + built_in_rows); }
  void finish_editing() override { Sheet::finish_editing(); }
  bool can_delete() const override { return task_in(GetGridCursorRow()).has_value(); }
  void delete_selection() override;

 private:
  /// The start-up routine and the default task, which every project has.
  static constexpr std::size_t built_in_rows = 3;

  std::optional<std::size_t> task_in(std::size_t row) const;
  std::string task_name(std::size_t row) const;
  Cell cell(std::size_t row, std::size_t column) const override;
  std::vector<std::string> picks(std::size_t row, std::size_t column) const override;
  void set_cell(std::size_t row, std::size_t column, const std::string& text) override;

  Shell& shell_;
  std::vector<Connection> connections_;
};

}  // namespace stile
