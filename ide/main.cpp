#include <wx/app.h>
#include <wx/cmdline.h>
#include <wx/fileconf.h>
#include <wx/msgdlg.h>
#include <wx/stdpaths.h>

#include <iostream>
#include <memory>

#include "ide/main_frame.hpp"
#include "ide/screen_report.hpp"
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
    parser.AddParam("FILE", wxCMD_LINE_VAL_STRING, wxCMD_LINE_PARAM_OPTIONAL);
    parser.SetSwitchChars("-");
  }

  bool OnCmdLineParsed(wxCmdLineParser& parser) override {
    if (parser.GetParamCount() > 0) file_ = file_path(parser.GetParam());
    demo_ = file_.empty() && parser.Found("demo");
    if (wxString report; parser.Found("report", &report)) report_ = std::make_unique<ScreenReport>(file_path(report));
    return true;
  }

  bool OnInit() override {
    SetAppName("stile");
    if (!wxApp::OnInit()) return false;
    open_settings();
    Project project = load_template(demo_ ? "production-line" : empty_template);
    if (!demo_) start_from_template(project, "Untitled");
    auto* frame = new MainFrame(std::move(project));
    frame->Show();
    if (demo_) {
      frame->show_pane("panel");
      for (const std::uint32_t program : {1, 0}) frame->tabs().show({.program = program});
    }
    if (demo_) start_demo(frame->workbench(), demo_waiting_);
    if (!file_.empty()) frame->files().open(file_);
    return true;
  }

  int OnExit() override {
    report_.reset();
    return wxApp::OnExit();
  }

  // Carrying on gives the user the chance to save.
  bool OnExceptionInMainLoop() override {
    wxMessageBox("Something went wrong inside Stile. Save your work under a new name, and restart.\n\n" +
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

  static void open_settings() {
    wxStandardPaths::Get().SetFileLayout(wxStandardPaths::FileLayout_XDG);
    const std::filesystem::path folder = file_path(wxStandardPaths::Get().GetUserConfigDir()) / "stile";
    std::error_code only_recent_files_are_lost;
    std::filesystem::create_directories(folder, only_recent_files_are_lost);
    wxConfigBase::Set(new wxFileConfig("", "", wx_path(folder / "ide.ini"), "", wxCONFIG_USE_LOCAL_FILE));
    wxConfigBase::Get()->SetExpandEnvVars(false);
  }

  std::filesystem::path file_;
  bool demo_ = false;
  Connection demo_waiting_;
  std::unique_ptr<ScreenReport> report_;
};

}  // namespace
}  // namespace stile

wxIMPLEMENT_APP(stile::App);
