#include "ide/pages/connections/connection_page.hpp"

#include <wx/sizer.h>
#include <wx/stattext.h>

#include "common/text.hpp"
#include "compiler/connections/schema.hpp"
#include "ide/widgets/look.hpp"
#include "runtime/modbus/address.hpp"
#include "workbench/connection_edits.hpp"

namespace stile {

ConnectionPage::ConnectionPage(wxWindow* parent, Shell& shell)
    : wxPanel(parent), shell_(shell), column_(new wxBoxSizer(wxVERTICAL)) {
  set_ground_of(*this, Ink::Paper);
  SetSizer(column_);
}

ConnectionSheet* ConnectionPage::add_sheet(const std::string& heading, const std::string& kind,
                                           std::vector<ConnectionSheet::Field> fields, int share,
                                           ConnectionSheet::Parent parent, const std::vector<std::string_view>& menu) {
  auto* strip = new wxPanel(this);
  set_ground_of(*strip, Ink::Panel);
  strip->SetSizer(new wxBoxSizer(wxHORIZONTAL));
  for (const bool is_title : {true, false}) {
    auto* label =
        new wxStaticText(strip, wxID_ANY, "", wxDefaultPosition, wxDefaultSize, is_title ? 0 : wxST_ELLIPSIZE_END);
    label->SetFont(screen_font(is_title ? Font::Strong : Font::Small));
    follow_theme(*label, [label, is_title] { label->SetForegroundColour(colour(is_title ? Ink::Text : Ink::Dim)); });
    label->SetLabelText(wx_tr(is_title ? std::string_view(heading) : find_connection_kind(kind)->help));
    if (!is_title) label->SetMinSize({1, -1});
    strip->GetSizer()->Add(label, wxSizerFlags(is_title ? 0 : 1).CentreVertical().Border(wxALL, FromDIP(6)));
  }
  strip->Show(!heading.empty());
  auto* sheet = new ConnectionSheet(
      this, shell_, kind, std::move(fields), parent ? std::move(parent) : [] { return std::optional(PanelPath()); },
      menu);
  sheet->SetMinSize({1, FromDIP(share == 0 ? 66 : 52)});
  sheet->Bind(wxEVT_CHILD_FOCUS, [this, sheet](wxChildFocusEvent& event) {
    if (std::exchange(active_, sheet) != sheet) shell_.selection_changed();
    event.Skip();
  });
  column_->Add(strip, wxSizerFlags().Expand());
  column_->Add(sheet, wxSizerFlags(share).Expand());
  headings_[sheet] = strip;
  if (!active_ || kind == "point") active_ = sheet;
  return sheet;
}

ListWindow* ConnectionPage::add_report(const wxString& name, int share) {
  auto* report = new ListWindow(this, name);
  report->SetMinSize({1, FromDIP(52)});
  auto* rule = new wxWindow(this, wxID_ANY, wxDefaultPosition, {1, 1});
  set_ground_of(*rule, Ink::Rule);
  rule->DisableFocusFromKeyboard();
  column_->Add(rule, wxSizerFlags().Expand());
  column_->Add(report, wxSizerFlags(share).Expand());
  return report;
}

void ConnectionPage::set_report(ListWindow& report, std::vector<ListRow> rows) {
  std::string all;
  for (const ListRow& row : rows) all += row.text + row.detail + row.trailing;
  if (std::exchange(reported_, all) != all) report.set_rows(std::move(rows));
}

void ConnectionPage::set_shown(ConnectionSheet& sheet, bool shown) {
  headings_[&sheet]->Show(shown);
  if (sheet.Show(shown)) Layout();
}

void ConnectionPage::start() {
  Workbench& workbench = shell_.workbench;
  const auto follow = [this] {
    follow_project();
    if (alive()) follow_controller();
  };
  connections_.insert(connections_.end(),
                      {workbench.document().changed.connect([follow](const Edit&) { follow(); }),
                       workbench.checked.connect(follow), workbench.collecting.connect([this](SampleRequest& request) {
                         request.connections = request.connections || IsShownOnScreen();
                       }),
                       workbench.sampled.connect([this] {
                         if (!IsShownOnScreen() || !alive()) return;
                         for (const auto& [sheet, heading] : headings_) sheet->GetGridWindow()->Refresh();
                         follow_controller();
                       })});
  follow();
}

void ConnectionPage::follow_project() {
  for (const auto& [sheet, heading] : headings_) sheet->list();
}

const ConnectionStatus& ConnectionPage::live() const {
  static const ConnectionStatus none;
  return shell_.workbench.connected() ? shell_.workbench.live().connections() : none;
}

std::string ConnectionPage::silence() const {
  const Workbench& workbench = shell_.workbench;
  if (!workbench.connected() || workbench.target().is_hardware()) return "";
  return workbench.target().is_simulator() && workbench.match() == Workbench::Match::Equal ? tr("simulated")
                                                                                           : tr("not in use");
}

void ConnectionPage::show(const Place& place) {
  for (const auto& [sheet, heading] : headings_) {
    if (place.connection && sheet->show(*place.connection)) sheet->SetFocus();
  }
}

void ConnectionPage::finish_editing() {
  for (const auto& [sheet, heading] : headings_) sheet->finish_editing();
}

Properties ConnectionPage::properties() {
  return active_->current() ? connection_properties(shell_.workbench.document(), *active_->current()) : Properties();
}

Sheet::Cell other_notation(const PanelNode& part) {
  try {
    const std::string_view text = trim(part.get("address"));
    const modbus::Reference address = modbus::parse_reference(text);
    return {is_digit(text[0]) ? offset_text(address) : number_text(address), Ink::Dim};
  } catch (const Error&) {
    return {};
  }
}

}  // namespace stile
