#include "ide/pages/reports/memory_map_page.hpp"

#include <wx/sizer.h>

#include "ide/widgets/look.hpp"
#include "ide/widgets/strip_window.hpp"
#include "reports/memory_chart.hpp"

namespace stile {

class MemoryMapPage::Cells final : public StripWindow {
 public:
  Cells(wxWindow* parent, Shell& shell) : StripWindow(parent, "memory-map"), shell_(shell) {}

  void show(MemoryChart chart) {
    chart_ = std::move(chart);
    rows_changed();
  }

  std::string chosen;

 private:
  std::size_t row_count() const override { return chart_ ? chart_->row_count() : 0; }
  Scene draw_row(std::size_t row, double width) override { return chart_->draw_row(row, width, screen_metrics()); }
  void row_pressed(std::size_t row, Point point) override {
    const std::optional<Address> address = chart_->address_at(row, point.x, scene_size().x);
    chosen = address ? to_string(*address) : "";
    if (address) shell_.commands.run("uses");
  }

  Shell& shell_;
  std::optional<MemoryChart> chart_;
};

MemoryMapPage::MemoryMapPage(wxWindow* parent, Shell& shell)
    : ReportPage(parent, shell), cells_(new Cells(this, shell)) {
  SetSizer(new wxBoxSizer(wxVERTICAL));
  GetSizer()->Add(cells_, wxSizerFlags(1).Expand());
}

std::string MemoryMapPage::title() const { return tr("Memory map"); }
void MemoryMapPage::SetFocus() { cells_->SetFocus(); }
std::string MemoryMapPage::current_variable() const { return cells_->chosen; }
void MemoryMapPage::work_out() { cells_->show(MemoryChart(memory_use(shell_.workbench.document()))); }

}  // namespace stile
