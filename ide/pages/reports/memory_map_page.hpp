#pragma once

#include "ide/pages/reports/report_page.hpp"

namespace stile {

/// Which bits and registers are in use. A click on one lists its uses.
class MemoryMapPage final : public ReportPage {
 public:
  MemoryMapPage(wxWindow* parent, Shell& shell);

  std::string title() const override;
  void SetFocus() override;
  std::string current_variable() const override;

 private:
  class Cells;

  void work_out() override;

  Cells* cells_;
};

}  // namespace stile
