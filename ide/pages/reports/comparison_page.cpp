#include "ide/pages/reports/comparison_page.hpp"

#include <wx/sizer.h>

#include "common/text.hpp"
#include "ide/widgets/look.hpp"
#include "ide/widgets/strip_window.hpp"

namespace stile {

class ComparisonPage::Names final : public SceneWindow {
 public:
  explicit Names(ComparisonPage& page) : SceneWindow(&page, "compared"), page_(page) { SetMinSize({-1, FromDIP(30)}); }
  bool AcceptsFocus() const override { return false; }

 private:
  Scene compose() override {
    if (!page_.comparison_) return Scene(screen_metrics());
    Scene scene = page_.comparison_->draw_names(scene_size().x, screen_metrics());
    scene.text(tr(count_of(page_.comparison_->all().size(), "difference")), {scene.size.x - 132, 0, 120, scene.size.y},
               Font::Small, Ink::Dim, Align::Right);
    return scene;
  }

  ComparisonPage& page_;
};

class ComparisonPage::Rows final : public StripWindow {
 public:
  explicit Rows(ComparisonPage& page) : StripWindow(&page, "comparison"), page_(page) {}

  using StripWindow::rows_changed;

 private:
  std::size_t row_count() const override {
    return page_.comparison_ ? std::max<std::size_t>(page_.comparison_->row_count(), 1) : 0;
  }

  Scene draw_row(std::size_t row, double width) override {
    if (page_.comparison_->row_count() > 0) return page_.comparison_->draw_row(row, width, screen_metrics());
    Scene scene(screen_metrics());
    scene.size = {width, 90};
    scene.text(tr("They are the same."), Rect::between({}, scene.size), Font::Body, Ink::Dim, Align::Centre);
    return scene;
  }

  void row_activated(std::size_t row) override {
    if (row >= page_.comparison_->row_count() || page_.is_stale()) return;
    if (const std::optional<Place> place = page_.comparison_->difference_in(row).place) page_.shell_.show(*place);
  }

  ComparisonPage& page_;
};

ComparisonPage::ComparisonPage(wxWindow* parent, Shell& shell)
    : ReportPage(parent, shell), names_(new Names(*this)), rows_(new Rows(*this)) {
  SetSizer(new wxBoxSizer(wxVERTICAL));
  GetSizer()->Add(names_, wxSizerFlags().Expand());
  GetSizer()->Add(rows_, wxSizerFlags(1).Expand());
}

std::string ComparisonPage::title() const { return tr("Differences"); }
void ComparisonPage::SetFocus() { rows_->SetFocus(); }

void ComparisonPage::compare_with(SideBySide::Version other) {
  other_ = std::move(other);
  rows_->scroll_to_row(0);
  invalidate();
}

void ComparisonPage::work_out() {
  comparison_ =
      std::make_shared<const SideBySide>(other_, SideBySide::Version{shell_.workbench.project(), tr("This project")});
  rows_->rows_changed();
  names_->Refresh();
}

}  // namespace stile
