#pragma once

#include "ide/pane.hpp"
#include "ide/widgets/list_window.hpp"

namespace stile {

/// The results of the latest run of the project's tests, and the rungs that it did not reach.
class TestsPane final : public ListWindow {
 public:
  TestsPane(wxWindow* parent, Shell& shell);

 private:
  void list();

  Shell& shell_;
  Connection connection_;
};

}  // namespace stile
