#pragma once

#include <wx/panel.h>

#include "ide/pages/page.hpp"
#include "workbench/tuning/loop_tuning.hpp"

class wxButton;
class wxChoice;

class wxTextCtrl;

namespace stile {

/// The tuning window: a loop's trend, its experiments, and old and new settings side by side.
class TuningPage final : public wxPanel, public Page {
 public:
  TuningPage(wxWindow* parent, Shell& shell);

  std::string title() const override { return tr("Tuning"); }
  std::string help_topic() const override { return tuning_.loop() ? tuning_.loop()->type : "PID_REAL"; }
  void choose(const std::string& loop) { tuning_.choose(loop); }

 private:
  class Canvas;
  class Row;

  wxSizer* operating_row();
  wxSizer* experiment_row();
  wxSizer* settings_row();
  /// For anything but the simulator, asks first.
  bool may(const std::string& verb, const std::string& question);
  void start_or_stop();
  void take_rule();
  void take_typed_gains();
  void accept();
  void follow();

  Shell& shell_;
  LoopTuning tuning_;
  Canvas* canvas_;
  wxChoice *loops_, *span_, *method_, *rule_, *terms_;
  wxButton *automatic_, *manual_, *start_, *accept_, *reject_;
  wxTextCtrl *sp_, *cv_, *step_, *band_, *low_, *high_, *timeout_, *kp_, *ti_, *td_;
  std::vector<LoopName> listed_;
  /// The loop whose settings the experiment's boxes were filled from.
  std::optional<LoopName> filled_for_;
  std::optional<Gains> shown_gains_;
  std::vector<Connection> connections_;
};

}  // namespace stile
