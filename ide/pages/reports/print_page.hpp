#pragma once

#include "ide/pages/reports/report_page.hpp"
#include "reports/printout.hpp"

class wxCheckBox;
class wxChoice;

namespace stile {

/// The pages as they will be printed, with the choice of paper and parts.
class PrintPage final : public ReportPage {
 public:
  PrintPage(wxWindow* parent, Shell& shell);

  std::string title() const override;
  void SetFocus() override;
  /// Of the project as it is now. Null if the user has cancelled.
  std::shared_ptr<const Printout> printout();

 private:
  class Pages;

  void work_out() override { printout(); }
  PrintOptions options() const;

  std::shared_ptr<const Printout> printout_;
  std::uint64_t revision_ = 0;
  wxChoice* paper_;
  std::vector<wxCheckBox*> parts_;
  Pages* pages_;
};

}  // namespace stile
