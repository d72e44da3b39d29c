#include "ide/pages/reports/report_page.hpp"

#include "ide/widgets/look.hpp"

namespace stile {

ReportPage::ReportPage(wxWindow* parent, Shell& shell)
    : wxPanel(parent),
      shell_(shell),
      on_change_(shell.workbench.document().changed.connect([this](const Edit&) { invalidate(); })) {
  set_ground_of(*this, Ink::Panel);
  Bind(wxEVT_IDLE, [this](wxIdleEvent&) {
    // Long work shows a dialog, and idle events go on beneath it.
    if (!is_stale_ || is_working_ || !IsShownOnScreen()) return;
    is_stale_ = false;
    is_working_ = true;
    shell_.commands.attempt([this] { work_out(); });
    is_working_ = false;
  });
}

}  // namespace stile
