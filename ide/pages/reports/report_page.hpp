#pragma once

#include <wx/panel.h>

#include "ide/pages/page.hpp"

namespace stile {

/// A tab that is worked out from the whole project. That is done again after a change, but only while it shows.
class ReportPage : public wxPanel, public Page {
 protected:
  ReportPage(wxWindow* parent, Shell& shell);

  virtual void work_out() = 0;
  void invalidate() { is_stale_ = true; }
  bool is_stale() const { return is_stale_; }

  Shell& shell_;

 private:
  bool is_stale_ = true;
  bool is_working_ = false;
  Connection on_change_;
};

}  // namespace stile
