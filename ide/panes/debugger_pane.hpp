#pragma once

#include "ide/panes/live_list.hpp"

namespace stile {

/// Why the program has halted, the call stack, and the breakpoints.
class DebuggerPane final : public LiveList {
 public:
  DebuggerPane(wxWindow* parent, Shell& shell);

  /// Its index in the list of breakpoints.
  std::optional<std::size_t> selected_breakpoint() const;
  bool can_delete() const override { return selected_breakpoint().has_value(); }
  void delete_selection() override { shell_.debugging.halting.breakpoints.remove(*selected_breakpoint()); }

 private:
  std::vector<ListRow> rows() override;

  std::size_t first_breakpoint_ = 0;
};

}  // namespace stile
