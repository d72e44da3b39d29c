#include "ide/main_frame.hpp"

#include <wx/app.h>
#include <wx/config.h>
#include <wx/menu.h>
#include <wx/sizer.h>

#include <utility>

#include "ide/dialogs/online_dialogs.hpp"
#include "ide/panes/debugger_pane.hpp"
#include "ide/panes/find_pane.hpp"
#include "ide/panes/forces_pane.hpp"
#include "ide/panes/io_pane.hpp"
#include "ide/panes/notice_bar.hpp"
#include "ide/panes/palette_pane.hpp"
#include "ide/panes/panel_pane.hpp"
#include "ide/panes/scope_pane.hpp"
#include "ide/panes/status_bar.hpp"
#include "ide/panes/tests_pane.hpp"
#include "ide/panes/time_bar.hpp"
#include "ide/panes/why_pane.hpp"
#include "ide/settings.hpp"
#include "ide/tool_bar.hpp"
#include "ide/widgets/look.hpp"
#include "ide/widgets/unseen_menu.hpp"
#include "project/templates.hpp"

namespace stile {
namespace {

void post(const std::function<void()>& call) { wxTheApp->CallAfter(call); }

}  // namespace

Project blank_project() {
  Project project = load_template(empty_template);
  start_from_template(project, tr("Untitled"));
  return project;
}

std::vector<MainFrame*> MainFrame::all() {
  std::vector<MainFrame*> frames;
  for (wxWindow* const window : wxTopLevelWindows) {
    if (auto* const frame = dynamic_cast<MainFrame*>(window); frame && !wxTheApp->IsScheduledForDestruction(frame))
      frames.push_back(frame);
  }
  return frames;
}

MainFrame::MainFrame(Project project)
    : wxFrame(nullptr, wxID_ANY, "Stile"),
      workbench_(std::move(project), post),
      commands_(
          *this, [this] { finish_editing(); }, [this](const std::string& message) { shell_.complain(message); }),
      debugging_(workbench_, post),
      shell_{workbench_,
             commands_,
             panel_feed_,
             debugging_,
             [this](const Place& place) { commands_.attempt([&] { tabs_->show(place); }); },
             [this](const CodePlace& code, const Place& exact) { show_code(code, exact); },
             [this] { properties_->invalidate(); }},
      files_(*this, workbench_) {
  add_commands();
  restore_size(*this);
  SetIcon(icon("app", Ink::Accent, 64).GetIconFor(this));
  make_menus();
  auto* area = new wxPanel(this);
  auto* column = new wxBoxSizer(wxVERTICAL);
  column->Add(toolbar_ = new ToolBar(this, commands_), wxSizerFlags().Expand());
  column->Add(notice_ = new NoticeBar(this, shell_), wxSizerFlags().Expand());
  column->Add(new TimeBar(this, shell_), wxSizerFlags().Expand());
  column->Add(area, wxSizerFlags(1).Expand());
  column->Add(new StatusBar(this, shell_), wxSizerFlags().Expand());
  SetSizer(column);
  Layout();
  dock_panes(area);
  follow_workbench();
  follow_theme(*this, [this] { Refresh(); });
  commands_.attempt([this] { workbench_.controllers().read_list(); });
  Bind(wxEVT_IDLE, [this](wxIdleEvent& event) {
    update_titles();
    follow_editor();
    release_unseen_menu();
    event.Skip();
  });
  Bind(wxEVT_CLOSE_WINDOW, &MainFrame::on_close, this);
  show_remembered_tabs();
}

MainFrame::~MainFrame() {
  // The panes use the members, so they must go first.
  connections_.clear();
  shell_.selection_changed = [] {};
  docks_.stop();
  DestroyChildren();
}

void MainFrame::add_commands() {
  for (const auto add :
       {&MainFrame::add_file_commands,     &MainFrame::add_edit_commands,       &MainFrame::add_search_commands,
        &MainFrame::add_program_commands,  &MainFrame::add_device_commands,     &MainFrame::add_ladder_commands,
        &MainFrame::add_chart_commands,    &MainFrame::add_diagram_commands,    &MainFrame::add_panel_commands,
        &MainFrame::add_designer_commands, &MainFrame::add_controller_commands, &MainFrame::add_connection_commands,
        &MainFrame::add_transfer_commands, &MainFrame::add_upkeep_commands,     &MainFrame::add_breakpoint_commands,
        &MainFrame::add_stepping_commands, &MainFrame::add_recording_commands,  &MainFrame::add_watching_commands,
        &MainFrame::add_control_commands,  &MainFrame::add_view_commands})
    (this->*add)();
}

void MainFrame::make_menus() {
  auto* bar = new wxMenuBar();
  std::map<std::string, wxMenu*> menus;
  const auto make = [&](const char* label) {
    const std::string name = utf8(wxStripMenuCodes(label));
    return menus[name] = commands_.make_menu(name, label);
  };
  for (const char* label : {"&File", "&Edit", "&Search", "&Project", "&Ladder", "Ch&art", "D&iagram", "Sc&reen",
                            "&Controller", "&Debug", "&Online", "&View", "&Help"})
    bar->Append(make(label), wx_tr(label));
  menus["File"]->Insert(2, wxID_ANY, wx_tr("Open &recent"), files_.make_recent_menu());
  for (const auto& [parent, label] : {std::pair{"Screen", "&Arrange"},
                                      {"Screen", "Dra&w"},
                                      {"Debug", "&Recordings"},
                                      {"Debug", "Wa&tch lists"},
                                      {"View", "&Go to"},
                                      {"View", "The&me"},
                                      {"View", "Lan&guage"}})
    menus[parent]->AppendSubMenu(make(label), wx_tr(label));
  SetMenuBar(bar);
}

void MainFrame::dock_panes(wxWindow* area) {
  properties_ = new PropertiesPane(area, shell_, [this] { return current_properties(); });
  docks_.start(*area, *(tabs_ = new EditorTabs(area, shell_)));
  docks_.add("navigator", navigator_ = new NavigatorPane(area, shell_, *tabs_));
  docks_.add("controllers", controllers_ = new ControllersPane(area, shell_));
  docks_.add("palette", new PalettePane(area, shell_, *tabs_));
  docks_.add("panel", new PanelPane(area, "panel", panel_feed_));
  docks_.add("io", new IoPane(area, shell_));
  docks_.add("properties", properties_);
  docks_.add("help", help_ = new HelpPane(area, shell_));
  docks_.add("problems", problems_ = new ProblemsPane(area, shell_));
  docks_.add("watch", watch_ = new WatchPane(area, shell_));
  docks_.add("tests", new TestsPane(area, shell_));
  docks_.add("debugger", debugger_ = new DebuggerPane(area, shell_));
  docks_.add("forces", new ForcesPane(area, shell_));
  docks_.add("find", find_ = new FindPane(area, shell_));
  docks_.add("why", new WhyPane(area, shell_));
  docks_.add("scope", scope_ = new ScopePane(area, shell_));
  for (wxWindow* pane : area->GetChildren()) {
    pane->Bind(wxEVT_CHILD_FOCUS, [this, pane](wxChildFocusEvent& event) {
      event.Skip();
      focused_dock_ = pane == tabs_ ? nullptr : pane;
      // The properties are of what was selected before they got the focus.
      if (pane != properties_) selecting_dock_ = dynamic_cast<Pane*>(pane) ? pane : nullptr;
      if (pane != properties_) shell_.selection_changed();
    });
  }
  docks_.restore();
}

void MainFrame::follow_workbench() {
  const auto show_disk_state = [this] {
    const std::string name = utf8(files_.display_name());
    switch (files_.disk_state()) {
    case DiskCopy::State::Same: return notice_->say("", {});
    case DiskCopy::State::Changed:
      return notice_->say(name + " has changed on the disk.", {"reload", "compare-saved", "keep-version"});
    case DiskCopy::State::Gone: return notice_->say(name + " is no longer on the disk.", {"save", "keep-version"});
    }
  };
  connections_ = {workbench_.opened.connect([this] { show_remembered_tabs(); }),
                  files_.disk_changed.connect(show_disk_state),
                  panel_feed_.exported.connect([this](const std::string&, const std::string& text) {
                    commands_.attempt([&] { save_export("history.csv", text); });
                  }),
                  debugging_.halting.halted.connect([this](const Halt& halt) {
                    show_pane("debugger");
                    if (halt.writer || !halt.stack.empty()) show_code(halt.writer ? *halt.writer : halt.stack[0], {});
                  }),
                  workbench_.checked.connect([this] {
                    if (workbench_.build().error_count() > 0 && docks_.has_made_way("problems")) show_pane("problems");
                  }),
                  // Commands depend on what is selected, which a pane may show under another name.
                  workbench_.collecting.connect([this](SampleRequest& request) {
                    if (std::string name = current_variable(); !name.empty()) request.names.push_back(std::move(name));
                  }),
                  workbench_.run_blocked.connect([this] { show_pane("problems"); }),
                  workbench_.controllers().needs_answer.connect([this](Target& target) {
                    commands_.attempt([&] { answer_controller(*this, workbench_.controllers(), target); });
                  })};
}

void MainFrame::on_close(wxCloseEvent& event) {
  finish_editing();
  // When the desktop shuts down there is nobody to ask, and the work is offered at the next start.
  const bool is_forced = !event.CanVeto();
  if (!is_forced && !files_.may_close()) return event.Veto();
  const auto close = [this, is_forced] {
    commands_.attempt([&] { files_.close(is_forced); });
    docks_.save();
    remember_size(*this);
    wxConfigBase::Get()->Flush();
    workbench_.controllers().disconnect_all();
    Destroy();
  };
  if (is_forced) return close();
  std::vector<Target*> targets;
  for (const Target& target : workbench_.controllers().all())
    targets.push_back(workbench_.controllers().find(target.known.address));
  commands_.attempt([&] { leave(targets, close); });
}

void MainFrame::follow_editor() {
  using Tools = ToolBar::Tools;
  const Tools tools = tabs_->current_chart()     ? Tools::Chart
                      : tabs_->current_diagram() ? Tools::Blocks
                      : tabs_->current_screen()  ? Tools::Screen
                                                 : Tools::Ladder;
  toolbar_->offer(tools);
  docks_.enlarge_properties(tools == Tools::Screen);
  docks_.set_caption("palette", wx_text(tools == Tools::Screen ? tr("Objects") : plain_label("I&nstructions")));
  tabs_->note_position(false);
}

void MainFrame::show_remembered_tabs() {
  const std::filesystem::path& path = workbench_.document().path();
  focused_dock_ = selecting_dock_ = nullptr;
  tabs_->reopen(path.empty() ? "" : remembered_tabs(path));
  if (tabs_->current_pane()) return;
  const std::vector<Program>& programs = workbench_.project().programs;
  const auto first = std::find_if(programs.begin(), programs.end(), [](const Program& program) {
    return program.kind == Program::Kind::Program && !program.lock && program.has_known_language();
  });
  first == programs.end() ? void(tabs_->show_tags(std::nullopt))
                          : shell_.show({.program = static_cast<std::uint32_t>(first - programs.begin())});
}

void MainFrame::update_titles() {
  const wxString title = (workbench_.document().modified() ? "*" : "") + files_.display_name() + " - Stile";
  if (title != GetTitle()) SetTitle(title);
  docks_.set_caption("watch", wx_text(plain_label("&Watch") +
                                      (workbench_.project().watches.size() > 1 ? ": " + watch_->list().name : "")));
}

void MainFrame::finish_editing() {
  properties_->finish_editing();
  watch_->finish_editing();
  if (Pane* page = tabs_->current_pane()) page->finish_editing();
}

Pane* MainFrame::active_pane() const {
  if (selecting_dock_ && selecting_dock_->IsShownOnScreen()) return dynamic_cast<Pane*>(selecting_dock_.get());
  return tabs_->current_pane();
}

Properties MainFrame::current_properties() const {
  for (Pane* pane : {active_pane(), static_cast<Pane*>(tabs_->current_pane())}) {
    if (Properties properties = pane ? pane->properties() : Properties(); !properties.empty()) return properties;
  }
  return {};
}

}  // namespace stile
