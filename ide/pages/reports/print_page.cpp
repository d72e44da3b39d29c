#include "ide/pages/reports/print_page.hpp"

#include <wx/button.h>
#include <wx/checkbox.h>
#include <wx/choice.h>
#include <wx/config.h>
#include <wx/wrapsizer.h>

#include "ide/dialogs/progress_dialog.hpp"
#include "ide/printing.hpp"
#include "ide/widgets/look.hpp"
#include "ide/widgets/strip_window.hpp"

namespace stile {
namespace {

constexpr const char* paper_setting = "/Printing/Paper";

}  // namespace

class PrintPage::Pages final : public StripWindow {
 public:
  explicit Pages(PrintPage& page) : StripWindow(&page, "pages"), page_(page) { set_ground(Ink::Rule); }

  using StripWindow::rows_changed;

 private:
  std::size_t row_count() const override { return page_.printout_ ? page_.printout_->page_count() : 0; }

  Scene draw_row(std::size_t row, double width) override {
    constexpr double gap = 14;
    const Scene sheet = on_white_paper(page_.printout_->page(row));
    const double scale = std::min((width - 2 * gap) / sheet.size.x, 1.0);
    Scene scene(screen_metrics());
    scene.size = {width, sheet.size.y * scale + (row + 1 == row_count() ? 2 : 1) * gap};
    scene.origin = {(width - sheet.size.x * scale) / 2, gap};
    scene.insert(sheet, scale);
    return scene;
  }

  PrintPage& page_;
};

PrintPage::PrintPage(wxWindow* parent, Shell& shell) : ReportPage(parent, shell), paper_(new wxChoice(this, wxID_ANY)) {
  auto* bar = new wxWrapSizer(wxHORIZONTAL, wxREMOVE_LEADING_SPACES);
  const wxSizerFlags flags = wxSizerFlags().CentreVertical().Border(wxALL, FromDIP(4));
  const auto afresh = [this](wxCommandEvent&) {
    wxConfigBase::Get()->Write(paper_setting, paper_->GetStringSelection());
    printout_.reset();
    invalidate();
  };
  for (const PaperSize& paper : paper_sizes) paper_->Append(wx_text(paper.name));
  paper_->SetSelection(std::max(paper_->FindString(wxConfigBase::Get()->Read(paper_setting, "")), 0));
  paper_->Bind(wxEVT_CHOICE, afresh);
  bar->Add(paper_, flags);
  for (const char* const label : {"Hardware", "Tags", "Logic", "Screens", "Scripts", "Cross-reference"}) {
    wxCheckBox* const part = parts_.emplace_back(new wxCheckBox(this, wxID_ANY, wx_tr(label)));
    part->SetValue(true);
    part->Bind(wxEVT_CHECKBOX, afresh);
    bar->Add(part, flags);
  }
  for (const auto& [label, command] : {std::pair{"Save as PDF...", "save-pdf"}, {"Print...", "print"}}) {
    auto* button = new wxButton(this, wxID_ANY, wx_tr(label));
    button->Bind(wxEVT_BUTTON, [this, name = command](wxCommandEvent&) { shell_.commands.run(name); });
    bar->Add(button, flags);
  }
  SetSizer(new wxBoxSizer(wxVERTICAL));
  GetSizer()->Add(bar, wxSizerFlags().Expand());
  GetSizer()->Add(pages_ = new Pages(*this), wxSizerFlags(1).Expand());
}

std::string PrintPage::title() const { return tr("Print preview"); }
void PrintPage::SetFocus() { pages_->SetFocus(); }

PrintOptions PrintPage::options() const {
  PrintOptions chosen{.paper = paper_sizes.at(paper_->GetSelection()),
                      .file = utf8(wx_path(shell_.workbench.document().path().filename())),
                      .date = today()};
  for (std::size_t part = 0; part < parts_.size(); ++part) {
    if (!parts_[part]->GetValue()) chosen.left_out.insert(static_cast<PrintedPart>(part));
  }
  return chosen;
}

std::shared_ptr<const Printout> PrintPage::printout() {
  if (std::exchange(revision_, shell_.workbench.document().revision()) == shell_.workbench.document().revision() &&
      printout_)
    return printout_;
  printout_.reset();
  pages_->rows_changed();
  const auto lay_out = [project = shell_.workbench.project(), chosen = options()](Progress& progress) {
    return std::make_shared<const Printout>(project, chosen, progress);
  };
  printout_ = with_progress<std::shared_ptr<const Printout>>(*this, "Laying out the pages", lay_out).value_or(nullptr);
  pages_->rows_changed();
  return printout_;
}

}  // namespace stile
