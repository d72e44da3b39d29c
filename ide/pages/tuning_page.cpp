#include "ide/pages/tuning_page.hpp"

#include <wx/button.h>
#include <wx/choice.h>
#include <wx/sizer.h>
#include <wx/stattext.h>
#include <wx/textctrl.h>
#include <wx/wrapsizer.h>

#include "ide/dialogs/form.hpp"
#include "ide/widgets/look.hpp"
#include "ide/widgets/scene_window.hpp"

namespace stile {
namespace {

constexpr std::array<double, 4> spans{0, 60, 300, 1800};

std::string plain(double value) { return std::isfinite(value) ? fmt::format("{:.6g}", value) : ""; }

}  // namespace

class TuningPage::Canvas final : public SceneWindow {
 public:
  Canvas(wxWindow* parent, LoopTuning& tuning) : SceneWindow(parent, "tuning"), tuning_(tuning) {
    Bind(wxEVT_LEFT_DOWN, [this](wxMouseEvent& event) {
      const Point point = to_scene(event.GetPosition());
      if (trend_.contains(point)) tuning_.measure_from(from_ + (to_ - from_) * (point.x - trend_.x) / trend_.width);
    });
  }

  bool AcceptsFocus() const override { return false; }
  double span = 0;

 private:
  Scene compose() override {
    TuningScene made = tuning_scene(tuning_.view(), scene_size(), span, screen_metrics());
    std::tie(trend_, from_, to_) = std::tie(made.trend_area, made.from, made.to);
    return std::move(made.scene);
  }

  LoopTuning& tuning_;
  Rect trend_;
  double from_ = 0;
  double to_ = 0;
};

/// Labelled controls side by side. What they do may throw Error.
class TuningPage::Row {
 public:
  using Action = std::function<void()>;

  explicit Row(TuningPage& page) : sizer(new wxWrapSizer(wxHORIZONTAL, wxREMOVE_LEADING_SPACES)), page_(page) {}

  wxSizer* sizer;

  wxChoice* choice(const char* label, const std::vector<std::string>& items, int width, const Action& action) {
    auto* made =
        add(label, [&] { return new wxChoice(&page_, wxID_ANY, wxDefaultPosition, page_.FromDIP(wxSize(width, -1))); });
    for (const std::string& item : items) made->Append(wx_tr(item));
    if (!items.empty()) made->SetSelection(0);
    return bound(made, wxEVT_CHOICE, action);
  }

  wxTextCtrl* field(const char* label, const char* tip, const Action& action) {
    auto* made = add(label, [&] {
      return new wxTextCtrl(&page_, wxID_ANY, "", wxDefaultPosition, page_.FromDIP(wxSize(68, -1)), wxTE_PROCESS_ENTER);
    });
    made->SetToolTip(wx_tr(tip));
    return bound(made, wxEVT_TEXT_ENTER, action);
  }

  wxButton* button(const char* label, const Action& action) {
    return bound(add("", [&] { return new wxButton(&page_, wxID_ANY, wx_tr(label)); }), wxEVT_BUTTON, action);
  }

 private:
  template <typename Make>
  std::invoke_result_t<Make> add(std::string_view label, Make make) {
    auto* pair = new wxBoxSizer(wxHORIZONTAL);
    if (!label.empty())
      pair->Add(new wxStaticText(&page_, wxID_ANY, wx_tr(label)),
                wxSizerFlags().CentreVertical().Border(wxLEFT | wxRIGHT, page_.FromDIP(5)));
    auto* control = make();
    pair->Add(control, wxSizerFlags().CentreVertical());
    sizer->Add(pair, wxSizerFlags().Expand().Border(wxALL, page_.FromDIP(3)));
    return control;
  }

  template <typename Control>
  Control* bound(Control* control, const wxEventTypeTag<wxCommandEvent>& type, const Action& action) {
    if (action)
      control->Bind(type, [&shell = page_.shell_, action](wxCommandEvent&) { shell.commands.attempt(action); });
    return control;
  }

  TuningPage& page_;
};

TuningPage::TuningPage(wxWindow* parent, Shell& shell) : wxPanel(parent), shell_(shell), tuning_(shell.workbench) {
  set_ground_of(*this, Ink::Panel);
  auto* column = new wxBoxSizer(wxVERTICAL);
  const wxSizerFlags bar = wxSizerFlags().Expand().Border(wxLEFT | wxRIGHT, FromDIP(4));
  column->Add(operating_row(), bar);
  column->Add(experiment_row(), bar);
  column->Add(canvas_ = new Canvas(this, tuning_), wxSizerFlags(1).Expand());
  column->Add(settings_row(), bar);
  SetSizer(column);
  connections_ = {tuning_.changed.connect([this] { follow(); }), tuning_.modelled.connect([this] {
                    rule_->SetSelection(static_cast<int>(tuning_.usual_rule()));
                    shell_.commands.attempt([this] { take_rule(); });
                  })};
  follow();
}

wxSizer* TuningPage::operating_row() {
  Row row(*this);
  const auto mode = [this](bool manual) {
    return [this, manual] {
      if (may(manual ? "&Manual" : "&Automatic", manual ? "Put the loop into manual" : "Put the loop into automatic"))
        tuning_.set_manual(manual);
    };
  };
  loops_ = row.choice("Loop", {}, 190, [this] { tuning_.choose(listed_.at(loops_->GetSelection()).name); });
  automatic_ = row.button("Automatic", mode(false));
  manual_ = row.button("Manual", mode(true));
  sp_ = row.field("SP", "Enter writes it", [this] { tuning_.set_sp(typed_in(sp_)); });
  cv_ = row.field("CV", "In manual, Enter writes it", [this] { tuning_.set_cv(typed_in(cv_)); });
  span_ = row.choice("Show", {"All", "1 minute", "5 minutes", "30 minutes"}, 120, [this] {
    canvas_->span = spans.at(span_->GetSelection());
    canvas_->Refresh();
  });
  return row.sizer;
}

wxSizer* TuningPage::experiment_row() {
  Row row(*this);
  method_ = row.choice("Experiment", {"Relay", "Step, secant", "Step, tangent"}, 140, {});
  step_ =
      row.field("CV step", "How far CV is stepped, or swung each way. With 0 a relay swings between the limits", {});
  band_ = row.field("Band", "Wider than the noise of PV", {});
  low_ = row.field("PV from", "It aborts below this", {});
  high_ = row.field("to", "It aborts above this", {});
  timeout_ = row.field("Timeout, s", "It aborts after this long", {});
  start_ = row.button("Start", [this] { start_or_stop(); });
  return row.sizer;
}

wxSizer* TuningPage::settings_row() {
  Row row(*this);
  const auto typed = [this] { take_typed_gains(); };
  rule_ = row.choice("Rule", LoopTuning::rule_names(), 250, [this] { take_rule(); });
  terms_ = row.choice("", {terms_names.begin(), terms_names.end()}, 70, [this] { take_rule(); });
  terms_->SetSelection(2);
  kp_ = row.field("Kp", "Enter shows what it would do", typed);
  ti_ = row.field("Ti, s", "0 for no integral", typed);
  td_ = row.field("Td, s", "0 for no derivative", typed);
  accept_ = row.button("Accept", [this] { accept(); });
  reject_ = row.button("Reject", [this] { tuning_.reject(); });
  return row.sizer;
}

bool TuningPage::may(const std::string& verb, const std::string& question) {
  const Target& target = shell_.workbench.target();
  return (target.is_simulator() && target.reach == Reach::Nothing) ||
         confirm(*this, verb, question + " in " + target.known.name + "?", "The plant may move.");
}

void TuningPage::start_or_stop() {
  if (tuning_.is_experimenting()) return tuning_.stop();
  if (may("&Start", "Start the experiment"))
    tuning_.start({static_cast<TuneMethod>(method_->GetSelection()), typed_in(step_), typed_in(band_), typed_in(low_),
                   typed_in(high_), typed_in(timeout_)});
}

// Rounded as they show, so that what is accepted is what was read.
void TuningPage::take_rule() {
  const Gains exact =
      tuning_.gains_by(static_cast<std::size_t>(rule_->GetSelection()), static_cast<Terms>(terms_->GetSelection() + 1));
  tuning_.propose(Gains{typed_number(figure(exact.kp), "Kp"), typed_number(figure(exact.ti), "Ti"),
                        typed_number(figure(exact.td), "Td")});
}

void TuningPage::take_typed_gains() {
  tuning_.propose(
      Gains{typed_number(typed_in(kp_), "Kp"), typed_number(typed_in(ti_), "Ti"), typed_number(typed_in(td_), "Td")});
}

void TuningPage::accept() {
  take_typed_gains();
  const std::optional<Forecast>& forecast = tuning_.view().proposed;
  const bool is_unstable = forecast && !forecast->prediction.is_stable;
  if (is_unstable ? confirm(*this, "&Accept", "Accept " + describe(*tuning_.proposed()) + "?",
                            "On the model, the loop would be unstable.")
                  : may("&Accept", "Put in " + describe(*tuning_.proposed())))
    shell_.workbench.noticed.emit(Workbench::Tone::News, tuning_.accept());
}

void TuningPage::follow() {
  if (listed_ != tuning_.loops()) {
    listed_ = tuning_.loops();
    loops_->Clear();
    for (const LoopName& loop : listed_)
      loops_->Append(wx_text(loop.is_table() ? loop.type + " " + loop.name : loop.name));
  }
  const auto chosen = std::find(listed_.begin(), listed_.end(), tuning_.loop());
  if (chosen != listed_.end() && chosen - listed_.begin() != loops_->GetSelection())
    loops_->SetSelection(static_cast<int>(chosen - listed_.begin()));

  const bool live = tuning_.is_live(), manual = live && tuning_.value("MAN") > 0, busy = tuning_.is_experimenting();
  const auto show = [](wxTextCtrl* box, double value) {
    if (const wxString text = wx_text(plain(value)); text != box->GetValue()) box->ChangeValue(text);
  };
  for (const auto& [box, pin] : {std::pair{sp_, "SP"}, {cv_, "CV"}}) {
    if (!box->HasFocus()) show(box, live ? tuning_.value(pin) : NAN);
  }
  const bool is_new = live && std::exchange(filled_for_, tuning_.loop()) != tuning_.loop();
  if (is_new) {
    for (const auto& [box, pin] : {std::pair{step_, "TUNE_STEP"},
                                   {band_, "TUNE_BAND"},
                                   {low_, "TUNE_LOW"},
                                   {high_, "TUNE_HIGH"},
                                   {timeout_, "TUNE_TIMEOUT"}})
      show(box, tuning_.value(pin));
    method_->SetSelection(static_cast<int>(std::clamp(tuning_.value("TUNE_METHOD"), 0.0, 2.0)));
  }
  const std::optional<Gains> wanted = tuning_.proposed() || !live ? tuning_.proposed() : tuning_.gains();
  if (wanted && std::exchange(shown_gains_, wanted) != wanted) {
    for (const auto& [box, value] : {std::pair{kp_, wanted->kp}, {ti_, wanted->ti}, {td_, wanted->td}})
      show(box, value);
  }

  if (const wxString label = wx_tr(busy ? "Stop" : "Start"); label != start_->GetLabel()) start_->SetLabel(label);
  for (wxWindow* control :
       std::initializer_list<wxWindow*>{method_, step_, band_, low_, high_, timeout_, kp_, ti_, td_, accept_, reject_})
    control->Enable(live && !busy);
  for (wxWindow* control : {rule_, terms_}) control->Enable(live && !busy && tuning_.model());
  automatic_->Enable(manual);
  manual_->Enable(live && !manual);
  sp_->Enable(live);
  cv_->Enable(manual && !busy);
  start_->Enable(live);
  canvas_->Refresh();
}

}  // namespace stile
