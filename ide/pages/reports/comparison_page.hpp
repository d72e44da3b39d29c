#pragma once

#include "ide/pages/reports/report_page.hpp"
#include "reports/side_by_side.hpp"

namespace stile {

/// Another project at the left and the open one at the right, wherever they differ.
class ComparisonPage final : public ReportPage {
 public:
  ComparisonPage(wxWindow* parent, Shell& shell);

  std::string title() const override;
  void SetFocus() override;
  void compare_with(SideBySide::Version other);

 private:
  class Names;
  class Rows;

  void work_out() override;

  SideBySide::Version other_;
  std::shared_ptr<const SideBySide> comparison_;
  Names* names_;
  Rows* rows_;
};

}  // namespace stile
