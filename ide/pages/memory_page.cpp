#include "ide/pages/memory_page.hpp"

#include <wx/choice.h>
#include <wx/sizer.h>
#include <wx/stattext.h>
#include <wx/textctrl.h>

#include "common/error.hpp"
#include "editors/watch_rows.hpp"
#include "ide/dialogs/form.hpp"
#include "ide/sheet_support.hpp"
#include "ide/widgets/look.hpp"

namespace stile {
namespace {

constexpr std::uint32_t across = 10;
constexpr std::array areas{Area::R,  Area::M,  Area::T,  Area::I,  Area::Q,  Area::AI,  Area::AQ,  Area::S,
                           Area::SR, Area::K,  Area::D,  Area::IG, Area::QG, Area::AIG, Area::AQG, Area::MB,
                           Area::MD, Area::ML, Area::IB, Area::ID, Area::IL, Area::QB,  Area::QD,  Area::QL};
constexpr std::array word_types{Scalar::Int, Scalar::Uint, Scalar::Dint, Scalar::Udint, Scalar::Real};

std::vector<Sheet::Column> memory_columns() {
  std::vector<Sheet::Column> columns{{"Address", 84, false, true}};
  columns.resize(across + 1, {"", 72});
  return columns;
}

}  // namespace

class MemoryPage::Cells final : public Sheet {
 public:
  Cells(wxWindow* parent, Shell& shell) : Sheet(parent, "memory", memory_columns()), shell_(shell) {
    connections_ = {shell.workbench.sampled.connect([this] { GetGridWindow()->Refresh(); }),
                    shell.workbench.checked.connect([this] { show(area_, type_, format_); }),
                    shell.workbench.collecting.connect([this](SampleRequest& request) { ask_for_visible(request); })};
    attach(*this, shell, value_menu);
  }

  void show(Area area, Scalar type, std::string_view format) {
    area_ = area;
    type_ = type;
    format_ = format;
    stride_ = size_of(type) / size_of(info(area).unit);
    count_ = shell_.debugging.halting.variables().image().map.count(area) / stride_;
    for (std::uint32_t column = 0; column < across; ++column)
      SetColLabelValue(static_cast<int>(column + 1), fmt::format("+{}", column * stride_));
    set_row_count((count_ + across - 1) / across);
  }

  void reveal(std::uint32_t index) {
    if (index / stride_ >= count_) fail("That address lies beyond the end of its area.");
    go_to(index / stride_ / across, index / stride_ % across + 1);
  }

  /// Empty beyond the area.
  std::string name_at(std::size_t row, std::size_t column) const {
    const std::size_t item = row * across + column - 1;
    return column == 0 || item >= count_
               ? ""
               : to_typed_string({area_, static_cast<std::uint32_t>(item) * stride_, std::nullopt, type_});
  }

 private:
  void ask_for_visible(SampleRequest& request) const {
    for (auto [row, end] = visible_rows(); row < end && IsShownOnScreen(); ++row) {
      for (std::size_t column = 1; column <= across && !name_at(row, column).empty(); ++column)
        request.names.push_back(name_at(row, column));
    }
  }

  Cell cell(std::size_t row, std::size_t column) const override {
    if (column == 0)
      return {to_string(Address{area_, static_cast<std::uint32_t>(row) * across * stride_}), Ink::Address};
    const std::string name = name_at(row, column);
    Cell shown = value_cell(shell_.workbench.live(), name, format_);
    const Reading* const reading = shell_.workbench.live().reading(name);
    if (shown.ink == Ink::Accent && (reading->value == "0" || reading->value == "0.0" || reading->value == "FALSE"))
      shown.ink = Ink::Dim;
    shown.tip = name + " " + shown.tip;
    return shown;
  }

  std::string editable_text(std::size_t row, std::size_t column) const override {
    return value_to_edit(shell_.workbench.live(), name_at(row, column));
  }

  void set_cell(std::size_t row, std::size_t column, const std::string& text) override {
    if (!name_at(row, column).empty())
      shell_.commands.attempt([&] { shell_.workbench.write({name_at(row, column), text}); });
  }

  Shell& shell_;
  Area area_ = Area::R;
  Scalar type_ = Scalar::Int;
  std::string_view format_;
  std::uint32_t stride_ = 1;
  std::uint32_t count_ = 0;
  std::vector<Connection> connections_;
};

MemoryPage::MemoryPage(wxWindow* parent, Shell& shell) : wxPanel(parent), cells_(new Cells(this, shell)) {
  set_ground_of(*this, Ink::Panel);
  auto* row = new wxBoxSizer(wxHORIZONTAL);
  const wxSizerFlags flags = wxSizerFlags().CentreVertical().Border(wxLEFT, FromDIP(8));
  const auto choice = [&](const char* label, const auto& items, const auto& name) {
    row->Add(new wxStaticText(this, wxID_ANY, wx_tr(label)), flags);
    auto* made = new wxChoice(this, wxID_ANY);
    for (const auto& item : items) made->Append(wx_text(name(item)));
    made->SetSelection(0);
    made->Bind(wxEVT_CHOICE, [this](wxCommandEvent&) { follow_choices(); });
    row->Add(made, flags);
    return made;
  };
  area_ = choice("Area", areas, [](Area area) { return "%" + std::string(info(area).prefix); });
  type_ = choice("Read as", word_types, [](Scalar type) { return name_of(type); });
  format_ = choice("Format", value_formats, [](std::string_view format) { return format; });
  row->Add(new wxStaticText(this, wxID_ANY, wx_tr("Go to")), flags);
  auto* address = new wxTextCtrl(this, wxID_ANY, "", wxDefaultPosition, wxDefaultSize, wxTE_PROCESS_ENTER);
  address->SetHint("%R100");
  address->Bind(wxEVT_TEXT_ENTER, [this, &shell, address](wxCommandEvent&) {
    shell.commands.attempt([&] { go_to(typed_in(address)); });
  });
  row->Add(address, flags);
  auto* column = new wxBoxSizer(wxVERTICAL);
  column->Add(row, wxSizerFlags().Border(wxTOP | wxBOTTOM, FromDIP(5)));
  column->Add(cells_, wxSizerFlags(1).Expand());
  SetSizer(column);
  follow_choices();
}

void MemoryPage::follow_choices() {
  const Area area = areas[area_->GetSelection()];
  type_->Enable(info(area).unit == Scalar::Int);
  cells_->show(area, type_->IsThisEnabled() ? word_types[type_->GetSelection()] : info(area).unit,
               value_formats[format_->GetSelection()]);
}

void MemoryPage::go_to(const std::string& address) {
  const Address wanted = parse_address(address);
  area_->SetSelection(
      static_cast<int>((std::find(areas.begin(), areas.end(), wanted.area) - areas.begin()) % std::ssize(areas)));
  follow_choices();
  cells_->reveal(wanted.index);
  cells_->SetFocus();
}

void MemoryPage::finish_editing() { cells_->finish_editing(); }

std::string MemoryPage::current_variable() const {
  return cells_->GetGridCursorRow() < 0 ? "" : cells_->name_at(cells_->GetGridCursorRow(), cells_->GetGridCursorCol());
}

}  // namespace stile
