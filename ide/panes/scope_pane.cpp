#include "ide/panes/scope_pane.hpp"

#include <wx/button.h>
#include <wx/sizer.h>
#include <wx/stattext.h>
#include <wx/textctrl.h>

#include "common/error.hpp"
#include "common/files.hpp"
#include "common/name_lists.hpp"
#include "common/text.hpp"
#include "editors/trace/trace_scene.hpp"
#include "ide/dialogs/dialogs.hpp"
#include "ide/dialogs/form.hpp"
#include "ide/widgets/look.hpp"
#include "ide/widgets/scene_window.hpp"
#include "runtime/memory/scalar_text.hpp"

namespace stile {

/// The left and the right button place the cursors, the wheel zooms, and the wheel with Shift pans.
class ScopePane::Canvas final : public SceneWindow {
 public:
  Canvas(wxWindow* parent, Debugging& debugging)
      : SceneWindow(parent, "scope", wxWANTS_CHARS), view(debugging.scope.trace()), debugging_(debugging) {
    for (const auto& type : {wxEVT_LEFT_DOWN, wxEVT_RIGHT_DOWN, wxEVT_MOTION}) Bind(type, &Canvas::on_mouse, this);
    Bind(wxEVT_LEFT_DCLICK, [this](wxMouseEvent&) {
      view.show_all();
      Refresh();
    });
    Bind(wxEVT_MOUSEWHEEL, [this](wxMouseEvent& event) {
      const double notches = static_cast<double>(event.GetWheelRotation()) / event.GetWheelDelta();
      event.ShiftDown() || event.GetWheelAxis() == wxMOUSE_WHEEL_HORIZONTAL
          ? view.pan((event.ShiftDown() ? -80 : 80) * notches)
          : view.zoom(std::pow(1.4, notches), to_scene(event.GetPosition()).x);
      Refresh();
    });
    Bind(wxEVT_KEY_DOWN, &Canvas::on_key, this);
  }

  TraceView view;

 private:
  void on_mouse(wxMouseEvent& event) {
    event.Skip();
    if ((!event.LeftIsDown() && !event.RightIsDown()) || view.trace.size() == 0) return;
    if (event.ButtonDown()) SetFocus();
    view.cursors[event.RightIsDown() ? 1 : 0] = view.trace.scans[view.sample_at(to_scene(event.GetPosition()).x)];
    cursor_moved(event.LeftIsDown());
  }

  void on_key(wxKeyEvent& event) {
    const int key = event.GetKeyCode();
    const std::optional<std::size_t> sample = view.sample_of(view.cursors[0]);
    if (event.HasModifiers()) return event.Skip();
    if (key == WXK_LEFT || key == WXK_RIGHT) {
      view.move_cursor(event.ShiftDown() ? 1 : 0, key == WXK_LEFT ? -1 : 1);
    } else if (key == WXK_UP || key == WXK_DOWN) {
      view.zoom(key == WXK_UP ? 2 : 0.5, sample ? view.x_of(view.time_of(*sample)) : view.plot().centre().x);
    } else {
      return event.Skip();
    }
    cursor_moved(!event.ShiftDown());
  }

  void cursor_moved(bool is_first) {
    if (is_first && view.cursors[0] && debugging_.travel.is_showing()) debugging_.travel.go_to({*view.cursors[0]});
    Refresh();
  }

  Scene compose() override {
    view.size = scene_size();
    Scene scene = trace_scene(view, screen_metrics());
    const std::string state = tr(debugging_.scope.state());
    if (view.trace.size() == 0) {
      scene.text(
          tr(state.empty() ? "Name some bits and numbers, and press Start. They are sampled in every scan." : state),
          {12, 20, view.size.x - 24, 20}, Font::Body, Ink::Dim, Align::Centre);
    } else {
      scene.text(state, {view.size.x / 2, 5, view.size.x / 2 - 14, 16}, Font::SmallStrong, Ink::Accent, Align::Right);
    }
    return scene;
  }

  Debugging& debugging_;
};

ScopePane::ScopePane(wxWindow* parent, Shell& shell) : wxPanel(parent), shell_(shell) {
  set_ground_of(*this, Ink::Panel);
  auto* row = new wxBoxSizer(wxHORIZONTAL);
  const wxSizerFlags flags = wxSizerFlags().CentreVertical().Border(wxLEFT, FromDIP(6));
  const auto field = [&](const char* label, const char* value, const char* hint, int share) {
    row->Add(new wxStaticText(this, wxID_ANY, wx_tr(label)), flags);
    auto* box = new wxTextCtrl(this, wxID_ANY, value, wxDefaultPosition, FromDIP(wxSize(66, -1)), wxTE_PROCESS_ENTER);
    box->SetHint(hint);
    box->Bind(wxEVT_TEXT_ENTER, [this](wxCommandEvent&) { shell_.commands.attempt([this] { start(); }); });
    row->Add(box, wxSizerFlags(flags).Proportion(share));
    return box;
  };
  const auto button = [&](const char* label, const std::function<void()>& action) {
    auto* made = new wxButton(this, wxID_ANY, wx_tr(label), wxDefaultPosition, FromDIP(wxSize(68, -1)));
    made->Bind(wxEVT_BUTTON, [this, action](wxCommandEvent&) { shell_.commands.attempt(action); });
    row->Add(made, flags);
    return made;
  };
  ScopeSession& scope = shell.debugging.scope;
  names_ = field("Names", "", "Motor, Level", 3);
  trigger_ = field("Trigger", "", "NOT Motor", 2);
  samples_ = field("Scans", "1000", "", 0);
  before_ = field("Before", "200", "", 0);
  before_->SetToolTip(wx_tr("How many of the scans come before the trigger"));
  run_ = button("Start", [this, &scope] { scope.is_running() ? scope.stop() : start(); });
  export_ = button("CSV...", [this] { export_csv(); });
  export_->Disable();
  row->AddSpacer(FromDIP(6));
  canvas_ = new Canvas(this, shell.debugging);
  auto* column = new wxBoxSizer(wxVERTICAL);
  column->Add(row, wxSizerFlags().Expand().Border(wxTOP | wxBOTTOM, FromDIP(3)));
  column->Add(canvas_, wxSizerFlags(1).Expand());
  SetSizer(column);
  connection_ = scope.changed.connect([this, &scope] {
    if (const wxString label = wx_tr(scope.is_running() ? "Stop" : "Start"); label != run_->GetLabel())
      run_->SetLabel(label);
    export_->Enable(scope.trace().size() > 0);
    canvas_->Refresh();
  });
}

void ScopePane::trace(const std::string& name) {
  std::vector<std::string> names = typed_in(names_).empty() ? std::vector<std::string>() : names_in({typed_in(names_)});
  if (std::none_of(names.begin(), names.end(), [&](const std::string& each) { return same_name(each, name); }))
    names.push_back(name);
  names_->ChangeValue(wx_text(join(names, ", ")));
  if (shell_.workbench.connected()) start();
}

void ScopePane::start() {
  const auto count = [](const wxTextCtrl* box) {
    const std::optional<Wide> number = parse_integer(typed_in(box));
    if (!number || *number < 0 || *number > max_scope_values)
      fail("'{}' is not a number of scans from 0 to {}.", excerpt(typed_in(box)), max_scope_values);
    return static_cast<std::uint32_t>(*number);
  };
  const std::string trigger = typed_in(trigger_);
  const bool has_past = !trigger.empty() || shell_.debugging.travel.is_showing();
  shell_.debugging.scope.start({names_in({typed_in(names_)}), count(samples_), trigger, has_past ? count(before_) : 0});
  canvas_->view.show_all();
}

void ScopePane::export_csv() {
  const std::string csv = trace_csv(shell_.debugging.scope.trace());
  const std::filesystem::path file = ask_file(*this, "Export trace", csv_files, "trace.csv");
  if (file.empty()) return;
  write_file_atomically(file, csv);
  shell_.workbench.noticed.emit(Workbench::Tone::News, "Saved " + utf8(wx_path(file)));
}

}  // namespace stile
