// Works the IDE's real windows at random: commands, keys, typing, clicks and drags. It ends at once on a crash, an
// assertion or an exception, or if a project does not survive saving, or undo and redo.
// Usage: ide-monkey ACTIONS SEED, on a display of its own with a window manager, and with HOME set to an empty folder.

#include <gtk/gtk.h>
#include <wx/app.h>
#include <wx/filedlg.h>
#include <wx/modalhook.h>
#include <wx/msgdlg.h>
#include <wx/timer.h>

#include <random>
#include <set>

#include "common/text.hpp"
#include "ide/dialogs/progress_dialog.hpp"
#include "ide/main_frame.hpp"
#include "ide/settings.hpp"
#include "ide/widgets/look.hpp"
#include "project/project_file.hpp"
#include "project/templates.hpp"
#include "tests/monkey/hands.hpp"

namespace stile::test {
namespace {

constexpr std::size_t actions_on_each_project = 250;

// These would reach beyond this process and its simulator, or end it.
constexpr auto forbidden =
    std::to_array<std::string_view>({"add-controller", "add-hardware", "use-connections", "test-read", "browse-panel",
                                     "manual", "print", "about", "quit", "close-project"});

const std::vector<std::string> keys = split(
    "Return Return Return Escape Tab Tab Shift_L+Tab Up Up Down Down Left Right Right Home End Prior Next Delete "
    "BackSpace space Shift_L+Down Shift_L+Right "
    "Control_L+z Control_L+y Control_L+c Control_L+v Control_L+x Control_L+a F2 F3 F4 F12 c x o s t b a p l v w i n d "
    "u",
    ' ');

const std::vector<std::string> phrases = split(
    "%I1\n%Q2\n%R10\n%R65535.16\nT#2s\n0\n-1\n1e39\nTRUE\n'text'\nNew %M7\nTON\nADD\nPID_REAL\nARRAY[1..4] OF "
    "INT\nSTRING[8]\nx := x + 1;\nIF a THEN\nNO(%I1) OUT(%Q1)\n"
    "[NO(%I1) | NC(\n=1/0\n<&>\"{}\nL 2s %Q3\n40001\n3",
    '\n');

bool is_menu_open() {
  const GtkWidget* const grabbing = gtk_grab_get_current();
  return grabbing && g_type_is_a(G_OBJECT_TYPE(grabbing), gtk_menu_shell_get_type());
}

class Monkey final : public wxApp, public wxModalDialogHook {
 public:
  bool OnInit() override {
    if (argc != 3 || !argv[1].ToULong(&wanted_) || !argv[2].ToULong(&seed_)) {
      fmt::print(stderr, "usage: ide-monkey ACTIONS SEED\n");
      return false;
    }
    random_.seed(seed_);
    open_settings();
    Register();
    next_project();
    timer_.Bind(wxEVT_TIMER, [this](wxTimerEvent&) { is_due_ = true; });
    // Only when the IDE has dealt with the last action, as a person would wait.
    Bind(wxEVT_IDLE, [this](wxIdleEvent& event) {
      event.Skip();
      if (std::exchange(is_due_, false)) next_.StartOnce(1);
    });
    next_.Bind(wxEVT_TIMER, [this](wxTimerEvent&) { step(); });
    timer_.StartOnce(500);
    return true;
  }

  int OnExit() override {
    wait_for_cancelled_work();
    fmt::print("{} actions from seed {}: {} of {} commands were run, and projects were changed {} times\n", done_,
               seed_, commands_run_.size(), command_count_, edits_);
    return 0;
  }

  void OnAssertFailure(const wxChar* file, int line, const wxChar* /*function*/, const wxChar* condition,
                       const wxChar* message) override {
    give_up(fmt::format("{}:{}: assertion {} failed: {}", utf8(file), line, utf8(condition), utf8(message)));
  }

  bool OnExceptionInMainLoop() override {
    try {
      throw;
    } catch (const std::exception& error) {
      give_up(error.what());
    }
  }

 private:
  /// The desktop's own dialogs are answered without being shown, so no file is ever chosen.
  int Enter(wxDialog* dialog) override {
    if (dynamic_cast<wxFileDialog*>(dialog)) return wxID_CANCEL;
    if (dynamic_cast<wxMessageDialog*>(dialog)) return below(2) == 0 ? wxID_NO : wxID_CANCEL;
    dialogs_.push_back(dialog);
    return wxID_NONE;
  }
  using wxApp::Exit;
  void Exit(wxDialog* dialog) override { std::erase(dialogs_, dialog); }

  [[noreturn]] void give_up(const std::string& cause) const {
    fmt::print(stderr, "action {} from seed {}: {}\n", done_, seed_, cause);
    std::abort();
  }

  std::size_t below(std::size_t count) { return random_() % count; }
  template <typename Item>
  const Item& one_of(const std::vector<Item>& items) {
    return items[below(items.size())];
  }

  void note(const std::string& action) const {
    if (std::getenv("MONKEY_LOG")) fmt::print(stderr, "{} {}\n", done_, action);
  }

  void check_and_close(MainFrame& frame) {
    frame.commands().prepare();
    Document& document = frame.workbench().document();
    const Project project = document.project();
    edits_ += document.revision();
    if (project_xml(parse_project(project_xml(project), "saved")) != project_xml(project))
      give_up("the project changed when it was saved and opened");
    std::size_t steps = 0;
    for (; document.can_undo(); ++steps) document.undo();
    for (; steps > 0; --steps) document.redo();
    if (document.project() != project) give_up("undo and redo changed the project");
    frame.Close(true);
  }

  void next_project() {
    const std::vector<MainFrame*> before = MainFrame::all();
    const std::vector<std::string> names = template_names();
    const std::string& name = names[(seed_ + projects_++) % names.size()];
    note("open " + name);
    if (done_ < wanted_) (new MainFrame(load_template(name)))->Show();
    for (MainFrame* const frame : before) check_and_close(*frame);
  }

  wxPoint point_in(const wxWindow& window) {
    const wxSize size = window.GetClientSize();
    return window.ClientToScreen(
        {static_cast<int>(below(std::max(size.x, 1))), static_cast<int>(below(std::max(size.y, 1)))});
  }

  void use_mouse(const wxWindow& window) {
    const wxPoint from = point_in(window), to = point_in(window);
    const std::size_t kind = below(12);
    note(fmt::format("mouse {} at {},{}", kind, from.x, from.y));
    hands_.move(from.x, from.y);
    const unsigned button = kind == 0 ? 3 : kind == 1 ? 4 : kind == 2 ? 5 : 1;
    for (int click = 0; click < (kind >= 9 ? 2 : 1); ++click) {
      hands_.button(button, true);
      for (int part = 1; part <= 4 && (kind == 3 || kind == 4); ++part)
        hands_.move(from.x + (to.x - from.x) * part / 4, from.y + (to.y - from.y) * part / 4);
      hands_.button(button, false);
    }
  }

  void use_keyboard(const Project& project) {
    const bool types = below(3) == 0;
    const std::string text = !types                                  ? one_of(keys)
                             : below(2) == 0 || project.tags.empty() ? one_of(phrases)
                                                                     : one_of(project.tags).name;
    note((types ? "type " : "press ") + text);
    types ? hands_.type(text) : hands_.press(text);
    if (types && below(3) > 0) hands_.press("Return");
  }

  void run_command(MainFrame& frame) {
    std::vector<std::string> possible;
    for (const Command& command : frame.commands().all()) {
      // Those that are seldom possible get their turn when they are.
      if (!command.enabled || command.enabled())
        possible.insert(possible.end(),
                        !commands_run_.contains(command.name) ? 12
                        : command.enabled                     ? 4
                                                              : 1,
                        command.name);
    }
    const std::string name = below(20) == 0 ? "run" : one_of(possible);
    note("run " + name);
    commands_run_.insert(name);
    command_count_ = frame.commands().all().size();
    frame.commands().run(name);
  }

  void step() {
    const std::vector<MainFrame*> frames = MainFrame::all();
    if (frames.empty()) return;
    timer_.StartOnce(4);
    for (MainFrame* const frame : frames) {
      for (const std::string_view name : forbidden) frame->commands().disable(name);
    }
    MainFrame& frame = *frames.back();
    keys_in_menu_ = is_menu_open() ? keys_in_menu_ + 1 : 0;
    if (keys_in_menu_ > 1000) give_up("a menu does not close");
    if (keys_in_menu_ > 0) return hands_.press(below(3) > 0 ? "Down" : below(3) > 0 ? "Return" : "Escape");
    if (!dialogs_.empty() && below(6) == 0)
      return dialogs_.back()->IsModal() ? dialogs_.back()->EndModal(wxID_CANCEL) : void();
    if (dialogs_.empty() && (done_ >= std::min(projects_ * actions_on_each_project, wanted_) || frames.size() > 3))
      return next_project();
    ++done_;
    const std::size_t kind = below(10);
    if (kind < 4) return use_keyboard(frame.workbench().project());
    if (!dialogs_.empty()) return kind < 7 ? use_keyboard(frame.workbench().project()) : use_mouse(*dialogs_.back());
    kind < 7 ? run_command(frame) : use_mouse(kind == 7 ? static_cast<wxWindow&>(frame) : frame.tabs());
  }

  unsigned long wanted_ = 0;
  unsigned long seed_ = 0;
  std::mt19937 random_;
  Hands hands_;
  wxTimer timer_;
  wxTimer next_;
  bool is_due_ = false;

  std::vector<wxDialog*> dialogs_;
  std::size_t keys_in_menu_ = 0;
  std::size_t done_ = 0;
  std::size_t projects_ = 0;
  std::uint64_t edits_ = 0;
  std::set<std::string> commands_run_;
  std::size_t command_count_ = 0;
};

}  // namespace
}  // namespace stile::test

[[maybe_unused]] wxDECLARE_APP(stile::test::Monkey);
wxIMPLEMENT_APP(stile::test::Monkey);
