#pragma once

#include <set>

#include "ide/pane.hpp"
#include "ide/widgets/list_window.hpp"

namespace stile {

/// The latest check's problems, with repeated warnings folded into one line.
class ProblemsPane final : public ListWindow {
 public:
  ProblemsPane(wxWindow* parent, Shell& shell);

  /// Goes to the problem after the selected one.
  void show_next();

 private:
  void list();
  void add_rows(std::vector<ListRow>& rows, const Problem& problem, int depth);

  Shell& shell_;
  std::set<Code> unfolded_;
  Connection connection_;
};

}  // namespace stile
