#include "ide/pages/connections/device_page.hpp"

#include <wx/button.h>
#include <wx/sizer.h>
#include <wx/stattext.h>

#include "common/text.hpp"
#include "compiler/connections/devices.hpp"
#include "editors/connections/device_trial.hpp"
#include "ide/sheet_support.hpp"
#include "ide/widgets/look.hpp"
#include "runtime/link/status_text.hpp"
#include "workbench/connection_edits.hpp"

namespace stile {

DevicePage::DevicePage(wxWindow* parent, Shell& shell, std::uint32_t index)
    : ConnectionPage(parent, shell), index_(index), name_(device().get("name")) {
  add_sheet("", "device",
            {{"name", 130},
             {"host", 150},
             {"port", 80},
             {"unit", 46},
             {"every", 78},
             {"order", 82},
             {"loss", 88},
             {"timeout", 70},
             {"retries", 62},
             {"back-off", 70}},
            0)
      ->show_only([this] { return index_; });
  auto* bar = new wxBoxSizer(wxHORIZONTAL);
  for (const auto& [label, command] :
       {std::pair{"Test read", "test-read"}, {"Import CSV...", "import-points"}, {"Export CSV...", "export-points"}}) {
    auto* button =
        new wxButton(this, wxID_ANY, wx_tr(label), wxDefaultPosition, wxDefaultSize, 0, wxDefaultValidator, command);
    button->Bind(wxEVT_BUTTON, [this, name = command](wxCommandEvent&) { shell_.commands.run(name); });
    if (bar->IsEmpty())
      button->Bind(wxEVT_UPDATE_UI, [this](wxUpdateUIEvent& event) { event.Enable(alive() && can_test()); });
    bar->Add(button, wxSizerFlags().Border(wxRIGHT, FromDIP(6)));
  }
  finding_ = new wxStaticText(this, wxID_ANY, "", wxDefaultPosition, wxDefaultSize, wxST_ELLIPSIZE_END, "finding");
  finding_->SetFont(screen_font(Font::Body));
  finding_->SetMinSize({1, -1});
  finding_->Hide();
  column_->Add(bar, wxSizerFlags().Border(wxALL, FromDIP(8)));
  column_->Add(finding_, wxSizerFlags().Expand().Border(wxLEFT | wxRIGHT | wxBOTTOM, FromDIP(8)));
  const auto value = [this](const PanelNode& point) { return value_cell(shell_.workbench.live(), variable_of(point)); };
  std::vector<std::string_view> menu{"test-read", "delete", ""};
  menu.insert(menu.end(), value_menu.begin(), value_menu.end());
  points_ = add_sheet(
      "", "point",
      {{"name", 130},
       {"address", 76},
       {"Also written", 92, other_notation},
       {"type", 60},
       {"access", 84},
       {"order", 56},
       {"scale", 56},
       {"every", 60},
       {"loss", 64},
       {"Value", 110, value},
       {"comment", 100}},
      5, [this] { return index_ ? std::optional(PanelPath{*index_}) : std::nullopt; }, menu);
  plan_ = add_report("plan", 2);
  connections_.push_back(shell.workbench.collecting.connect([this](SampleRequest& request) {
    for (const PanelNode* point : IsShownOnScreen() ? points_->visible_parts() : std::vector<const PanelNode*>())
      request.names.push_back(variable_of(*point));
  }));
  start();
}

// It is known by its name, or else by its place if that alone has changed.
void DevicePage::follow_project() {
  const PanelNode& connections = shell_.workbench.project().connections;
  const bool in_place = index_ && *index_ < connections.children.size() && device().kind == "device";
  const PanelNode* found =
      in_place && device().get("name") == name_ ? &device() : find_child(connections, "device", name_);
  if (!found && in_place && siblings_ == connections.children.size()) found = &device();
  index_ = found && index_ ? std::optional<std::uint32_t>(found - connections.children.data()) : std::nullopt;
  siblings_ = connections.children.size();
  if (index_) name_ = device().get("name");
  ConnectionPage::follow_project();
  if (!index_ || shell_.workbench.checking()) return;
  try {
    predicted_ = predict_reads(connections, device());
  } catch (const Error& error) {
    predicted_ = {.problem = error.what()};
  }
}

void DevicePage::follow_controller() {
  const std::vector<DeviceStatus>& devices = live().devices;
  const auto running = std::find_if(devices.begin(), devices.end(),
                                    [this](const DeviceStatus& each) { return same_name(each.name, name_); });
  const bool is_live = running != devices.end();
  const DeviceStatus& shown = is_live ? *running : predicted_;
  std::vector<ListRow> rows{{.text = name_,
                             .detail = tr(is_live                  ? describe(shown)
                                          : !shown.problem.empty() ? shown.problem
                                          : silence().empty()      ? "Its statistics show here while a controller runs."
                                                                   : silence()),
                             .icon = "device",
                             .icon_ink = !shown.problem.empty() ? Ink::Error
                                         : shown.online         ? Ink::Power
                                                                : Ink::Faint,
                             .strong = true},
                            {.text = tr(is_live ? "Cycle" : "Cycle with every point"),
                             .detail = tr(describe_cycle(shown)),
                             .trailing = "turnaround " + milliseconds_text(shown.turnaround),
                             .icon = "Timers",
                             .strong = true}};
  rows[0].tip = rows[0].detail;
  for (const ReadStatus& read : shown.plan) rows.push_back({.detail = tr(describe(read)), .depth = 2});
  set_report(*plan_, std::move(rows));
}

Properties DevicePage::properties() {
  const Properties chosen = ConnectionPage::properties();
  return chosen.empty() ? connection_properties(shell_.workbench.document(), {*index_}) : chosen;
}

std::string DevicePage::current_variable() const {
  return points_->current() ? variable_of(*find_node(shell_.workbench.project().connections, *points_->current())) : "";
}

void DevicePage::tell(const std::string& text, Ink ink) {
  finding_->SetForegroundColour(colour(ink));
  finding_->SetLabelText(wx_tr(text));
  finding_->SetToolTip(wx_tr(text));
  if (finding_->Show()) Layout();
}

void DevicePage::test_read() {
  const PanelNode& connections = shell_.workbench.project().connections;
  const DeviceSpec spec = read_device(connections, device());
  const PointSpec point = read_point(device(), *find_node(connections, *points_->current()));
  tell("Reading " + point.name + " from this computer...", Ink::Dim);
  testing_ = true;
  tester_ = std::jthread([this, spec, point] {
    std::pair<std::string, Ink> found;
    try {
      Master master(spec);
      found = {stile::test_read(master, spec, point), Ink::Text};
    } catch (const Error& error) {
      found = {error.what(), Ink::Error};
    }
    CallAfter([this, found] {
      testing_ = false;
      tell(found.first, found.second);
    });
  });
}

}  // namespace stile
