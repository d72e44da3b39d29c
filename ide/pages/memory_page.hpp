#pragma once

#include <wx/panel.h>

#include "ide/pages/page.hpp"

class wxChoice;

namespace stile {

/// One area of the controller's memory, ten values to a row. Typing in a cell writes.
class MemoryPage final : public wxPanel, public Page {
 public:
  MemoryPage(wxWindow* parent, Shell& shell);

  std::string title() const override { return tr("Memory"); }
  void finish_editing() override;
  std::string current_variable() const override;

 private:
  class Cells;

  void follow_choices();
  /// Throws Error.
  void go_to(const std::string& address);

  wxChoice* area_;
  wxChoice* type_;
  wxChoice* format_;
  Cells* cells_;
};

}  // namespace stile
