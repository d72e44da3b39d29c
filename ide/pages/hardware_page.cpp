#include "ide/pages/hardware_page.hpp"

#include <wx/sizer.h>
#include <wx/stattext.h>

#include "common/text.hpp"
#include "compiler/hardware/configuration.hpp"
#include "editors/shown_place.hpp"
#include "ide/sheet_support.hpp"
#include "ide/widgets/look.hpp"
#include "workbench/project_edits.hpp"

namespace stile {
namespace {

enum ModuleColumn : std::size_t {
  type_column,
  address_column,
  last_column,
  range_column,
  device_column,
  from_column,
  comment_column
};

std::optional<PlacedModule> try_place(const IoModule& module) {
  try {
    return place_module(module);
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace

class HardwarePage::Summary final : public SceneWindow {
 public:
  Summary(wxWindow* parent, const Workbench& workbench) : SceneWindow(parent, "model"), workbench_(workbench) {
    SetMinSize({-1, FromDIP(92)});
  }
  bool AcceptsFocus() const override { return false; }

 private:
  Scene compose() override {
    Scene scene(screen_metrics());
    const TargetProfile* profile = hardware_catalogue().find_profile(workbench_.project().settings.target);
    if (!profile) return scene;
    const std::size_t used = workbench_.build().logic_bytes;
    const std::vector<std::pair<std::string, std::string>> facts{
        {"Registers", fmt::format("%R1 to %R{}", profile->map.count(Area::R))},
        {"Function keys", std::to_string(profile->map.count(Area::K))},
        {"Screens", std::to_string(profile->map.count(Area::D))},
        {"Display", profile->display},
        {"Logic", fmt::format("{} of {} kB", (used + 1023) / 1024, profile->logic_bytes / 1024)}};
    Rect card{12, 2, std::min((scene_size().x - 16) / static_cast<double>(facts.size()), 180.0) - 8, 50};
    for (const auto& [label, value] : facts) {
      scene.box(card, Ink::Panel, {}, 6);
      scene.text(tr(label), {card.x + 10, card.y + 7, card.width - 20, 14}, Font::Small, Ink::Dim);
      scene.text(tr(value), {card.x + 10, card.y + 24, card.width - 20, 18}, Font::Strong,
                 label == "Logic" && used > profile->logic_bytes ? Ink::Error : Ink::Text);
      card.x += card.width + 8;
    }
    scene.text(
        tr(profile->runs_stile
               ? "Stile's own controller. An I/O module is simulated unless it is on a Modbus device."
               : fmt::format("Stile simulates this model, and goes online to one over Modbus. It cannot download: "
                             "{}'s protocol is closed.",
                             profile->maker)),
        {12, 62, scene_size().x - 24, 18}, Font::Body, profile->runs_stile ? Ink::Dim : Ink::Warning);
    return scene;
  }

  const Workbench& workbench_;
};

/// A row for each module, one beneath it for each analogue channel, and one to add the next.
class HardwarePage::ModuleSheet final : public Sheet {
 public:
  ModuleSheet(wxWindow* parent, Shell& shell)
      : Sheet(parent, "modules",
              {{"I/O module", 220},
               {"From", 170},
               {"To", 70, false, true},
               {"Range", 140},
               {"On device", 90},
               {"Modbus address", 110},
               {"Comment", 120}}),
        shell_(shell) {}

  struct Row {
    std::size_t module;
    std::optional<std::size_t> channel;
  };
  const std::vector<Row>& rows() const { return rows_; }

  void list() {
    rows_.clear();
    for (std::size_t index = 0; index < modules().size(); ++index) {
      rows_.push_back({index});
      const std::optional<PlacedModule> placed = try_place(modules()[index]);
      for (std::size_t channel = 0; placed && channel < placed->ranges.size(); ++channel)
        rows_.push_back({index, channel});
    }
    set_row_count(rows_.size() + 1);
    std::vector<std::string> devices;
    for (const PanelNode& part : shell_.workbench.project().connections.children) {
      if (part.kind == "device") devices.push_back(part.get("name"));
    }
    offer(device_column, devices);
  }

 private:
  const std::vector<IoModule>& modules() const { return shell_.workbench.project().modules; }

  Cell channel_cell(const PlacedModule& placed, std::uint32_t channel, std::size_t column) const {
    const Address address{placed.first.area, placed.first.index + channel};
    const SignalRange& range = *placed.ranges[channel];
    if (column == type_column) return {tr(fmt::format("      Channel {}", channel + 1)), Ink::Dim};
    if (column == address_column) return {to_string(address), Ink::Address};
    if (column == comment_column) {
      return {tr(fmt::format("{} to {} {} is {} to {} counts", range.low, range.high, range.unit,
                             range.counts(range.low), range.counts(range.high))),
              Ink::Dim};
    }
    return {column == range_column ? range.name : ""};
  }

  Cell cell(std::size_t row, std::size_t column) const override {
    if (row >= rows_.size()) return {.placeholder = column == type_column ? "Double-click to add a module" : ""};
    const IoModule& module = modules()[rows_[row].module];
    const std::optional<PlacedModule> placed = try_place(module);
    if (rows_[row].channel) return channel_cell(*placed, static_cast<std::uint32_t>(*rows_[row].channel), column);
    if (column == address_column) return {module.address, Ink::Address};
    const bool is_axis = placed && placed->type->is_axis();
    if (column == last_column) return {placed && !is_axis ? to_string(placed->last()) : "", Ink::Dim};
    if (column == range_column && is_axis) return {.text = module.range, .placeholder = "lower, home, upper"};
    if (column == range_column) return {module.range.find(',') == std::string::npos ? module.range : tr("by channel")};
    if (column == device_column) return {module.device};
    if (column == from_column) return {module.from, Ink::Address};
    if (column == comment_column) return {module.comment, Ink::Dim};
    Cell shown{placed ? module.type + "   " + tr(placed->type->title) : module.type};
    for (const Problem& problem : shell_.workbench.build().problems) {
      if (problem.place.module == rows_[row].module) mark(shown, problem);
    }
    return shown;
  }

  std::vector<std::string> picks(std::size_t row, std::size_t column) const override {
    std::vector<std::string> choices;
    const ModuleType* type =
        row < rows_.size() ? hardware_catalogue().find_module(modules()[rows_[row].module].type) : nullptr;
    if (row >= rows_.size() || (column == type_column && !rows_[row].channel)) {
      for (const ModuleType& each : hardware_catalogue().modules) choices.push_back(each.name + "   " + tr(each.title));
    } else if (type && column == range_column) {
      for (const SignalRange& range : type->ranges) choices.push_back(range.name);
    }
    return choices;
  }

  void set_cell(std::size_t row, std::size_t column, const std::string& text) override {
    shell_.commands.attempt([&] {
      Document& document = shell_.workbench.document();
      const std::string type = text.substr(0, text.find(' '));
      if (row >= rows_.size()) return add_module(document, type);
      const auto [module, channel] = rows_[row];
      if (channel && column != range_column)
        fail("Only a channel's range can be changed; the rest follows from its module.");
      if (channel) return set_channel_range(document, module, *channel, text);
      if (column == type_column) return change_module_type(document, module, type);
      set_module_field(document, module,
                       column == address_column  ? &IoModule::address
                       : column == range_column  ? &IoModule::range
                       : column == device_column ? &IoModule::device
                       : column == from_column   ? &IoModule::from
                                                 : &IoModule::comment,
                       text);
    });
  }

  Shell& shell_;
  std::vector<Row> rows_;
};

HardwarePage::HardwarePage(wxWindow* parent, Shell& shell)
    : wxPanel(parent),
      shell_(shell),
      model_(new wxChoice(this, wxID_ANY)),
      summary_(new Summary(this, shell.workbench)),
      modules_(new ModuleSheet(this, shell)),
      misfits_(new ListWindow(this, "misfits")) {
  set_ground_of(*this, Ink::Paper);
  for (const TargetProfile& profile : hardware_catalogue().profiles)
    model_->Append(wx_text(profile.maker + " " + profile.name));
  model_->Bind(wxEVT_CHOICE, [this](wxCommandEvent& event) {
    set_project_setting(shell_.workbench.document(), &ProjectSettings::target,
                        hardware_catalogue().profiles.at(event.GetSelection()).name);
  });
  Bind(wxEVT_CHAR_HOOK, [this](wxKeyEvent& event) {
    event.GetModifiers() == wxMOD_ALT&& event.GetKeyCode() == 'M' ? model_->SetFocus() : event.Skip();
  });
  attach(*modules_, shell, {"delete"});
  misfits_->SetMinSize({-1, FromDIP(124)});

  auto* top = new wxBoxSizer(wxHORIZONTAL);
  top->Add(new wxStaticText(this, wxID_ANY, wx_tr("Controller &model")),
           wxSizerFlags().CentreVertical().Border(wxRIGHT, FromDIP(10)));
  top->Add(model_);
  auto* column = new wxBoxSizer(wxVERTICAL);
  column->Add(top, wxSizerFlags().Border(wxALL, FromDIP(12)));
  column->Add(summary_, wxSizerFlags().Expand());
  column->Add(misfits_, wxSizerFlags().Expand());
  column->Add(modules_, wxSizerFlags(1).Expand());
  SetSizer(column);
  connections_ = {shell.workbench.document().changed.connect([this](const Edit&) { follow_project(); }),
                  shell.workbench.checked.connect([this] { follow_project(); })};
  follow_project();
}

void HardwarePage::follow_project() {
  const TargetProfile* profile = hardware_catalogue().find_profile(shell_.workbench.project().settings.target);
  model_->SetSelection(profile ? static_cast<int>(profile - hardware_catalogue().profiles.data()) : wxNOT_FOUND);
  summary_->Refresh();
  modules_->list();

  const Build& build = shell_.workbench.build();
  std::vector<ListRow> rows;
  for (const Problem& problem : build.problems) {
    if (problem.code != Code::BeyondModel && problem.code != Code::UnknownTarget) continue;
    rows.push_back({.text = tr(problem.message),
                    .trailing = shown_place(problem.place, build.project),
                    .icon = "error",
                    .icon_ink = Ink::Error,
                    .depth = 1,
                    .activate = [this, place = problem.place] { shell_.show(place); }});
  }
  if (misfits_->Show(!rows.empty())) Layout();
  rows.insert(rows.begin(), {.text = tr("What does not fit the " + build.project.settings.target),
                             .detail = std::to_string(rows.size()),
                             .strong = true});
  misfits_->set_rows(std::move(rows));
}

void HardwarePage::show(const Place& place) {
  const auto& rows = modules_->rows();
  modules_->go_to(std::find_if(rows.begin(), rows.end(), [&](const auto& row) { return row.module == place.module; }) -
                  rows.begin());
}

void HardwarePage::SetFocus() { modules_->SetFocus(); }
void HardwarePage::finish_editing() { modules_->finish_editing(); }
bool HardwarePage::can_delete() const {
  return static_cast<std::size_t>(modules_->GetGridCursorRow()) < modules_->rows().size();
}

void HardwarePage::delete_selection() {
  shell_.workbench.document().commit(
      {"Delete module", {ModuleSplice{modules_->rows()[modules_->GetGridCursorRow()].module, 1, {}}}});
}

}  // namespace stile
