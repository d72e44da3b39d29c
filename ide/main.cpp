#include <wx/app.h>
#include <wx/cmdline.h>

#include <wx/msgdlg.h>

#include <iostream>
#include <memory>

#include "ide/dialogs/progress_dialog.hpp"
#include "ide/main_frame.hpp"
#include "ide/screen_report.hpp"
#include "ide/settings.hpp"
#include "ide/widgets/look.hpp"
#include "project/templates.hpp"

namespace stile {
namespace {

/// Runs the production line and presses its start button.
void start_demo(Workbench& workbench, Connection& waiting) {
  workbench.run();
  waiting = workbench.sampled.connect([&workbench, &waiting] {
    if (!workbench.connected() || workbench.live().status().mode != Mode::Run) return;
    workbench.write({"Start", "TRUE"});
    workbench.write({"Start", "FALSE"});
    waiting.reset();
  });
}

class App final : public wxApp {
 public:
  bool Initialize(int& count, wxChar** arguments) override {
    // Scrollbars that come and go would hide how long a program is, and cover the right rail.
    wxSetEnv("GTK_OVERLAY_SCROLLING", "0");
#ifdef __WXGTK__
    // GTK complains of the sizes that wxWidgets gives widgets before they are first laid out.
    GTKAllowDiagnosticsControl();
    GTKSuppressDiagnostics();
#endif
    return wxApp::Initialize(count, arguments);
  }

  void OnInitCmdLine(wxCmdLineParser& parser) override {
    parser.AddSwitch("h", "help", "show this help", wxCMD_LINE_OPTION_HELP);
    parser.AddLongSwitch("demo", "open the production line example and run it");
    parser.AddLongOption("report", "keep a file that lists the text on screen, for tests");
    parser.AddLongOption("compare", "show how FILE differs from this older project");
    parser.AddParam("FILE", wxCMD_LINE_VAL_STRING, wxCMD_LINE_PARAM_OPTIONAL | wxCMD_LINE_PARAM_MULTIPLE);
    parser.SetSwitchChars("-");
  }

  bool OnCmdLineParsed(wxCmdLineParser& parser) override {
    for (std::size_t index = 0; index < parser.GetParamCount(); ++index)
      files_.push_back(file_path(parser.GetParam(index)));
    demo_ = files_.empty() && parser.Found("demo");
    if (wxString older; parser.Found("compare", &older)) compared_ = file_path(older);
    if (wxString report; parser.Found("report", &report)) report_ = std::make_unique<ScreenReport>(file_path(report));
    return true;
  }

  bool OnInit() override {
    SetAppName("stile");
    if (!wxApp::OnInit()) return false;
    open_settings();
    auto* frame = new MainFrame(demo_ ? load_template("production-line") : blank_project());
    if (files_.empty() && !demo_) frame->tabs().show_start_page(frame->files());
    frame->Show();
    if (demo_) {
      frame->show_pane("panel");
      for (const std::uint32_t program : {1, 0}) frame->tabs().show({.program = program});
      start_demo(frame->workbench(), demo_waiting_);
    }
    // Dialogs need the event loop.
    CallAfter([this, frame] { open_files(*frame); });
    return true;
  }

  int OnExit() override {
    report_.reset();
    wait_for_cancelled_work();
    return wxApp::OnExit();
  }

  // Carrying on gives the user the chance to save.
  bool OnExceptionInMainLoop() override {
    wxMessageBox(wx_tr("Something went wrong inside Stile. Save your work under a new name, and restart.") + "\n\n" +
                     wx_text(current_exception_text()),
                 "Stile", wxOK | wxICON_ERROR);
    return true;
  }

  void OnUnhandledException() override { std::cerr << "stile-ide: " << current_exception_text() << '\n'; }

 private:
  static std::string current_exception_text() {
    try {
      throw;
    } catch (const std::exception& error) {
      return error.what();
    } catch (...) {
      return "unknown error";
    }
  }

  void open_files(MainFrame& first) const {
    first.files().offer_recovery();
    for (const std::filesystem::path& file : files_) {
      MainFrame* const window = first.files().open(file);
      if (window && !compared_.empty())
        window->commands().attempt([&] { window->compare_with(compared_, utf8(wx_path(compared_))); });
    }
  }

  std::vector<std::filesystem::path> files_;
  std::filesystem::path compared_;
  bool demo_ = false;
  Connection demo_waiting_;
  std::unique_ptr<ScreenReport> report_;
};

}  // namespace
}  // namespace stile

[[maybe_unused]] wxDECLARE_APP(stile::App);
wxIMPLEMENT_APP(stile::App);
