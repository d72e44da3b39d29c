#pragma once

#include <wx/frame.h>
#include <wx/weakref.h>

#include "ide/docks.hpp"
#include "ide/pages/editor_tabs.hpp"
#include "ide/panes/controllers_pane.hpp"
#include "ide/panes/help_pane.hpp"
#include "ide/panes/navigator_pane.hpp"
#include "ide/panes/problems_pane.hpp"
#include "ide/panes/properties_pane.hpp"
#include "ide/panes/watch_pane.hpp"
#include "ide/project_files.hpp"

namespace stile {

class DebuggerPane;
class FindPane;
class NoticeBar;
class ScopePane;
class ToolBar;

/// With one empty rung.
Project blank_project();

/// The window for one project: its panes, and the commands that act on them.
class MainFrame final : public wxFrame {
 public:
  explicit MainFrame(Project project);
  ~MainFrame() override;

  /// Each open project has one.
  static std::vector<MainFrame*> all();

  Workbench& workbench() { return workbench_; }
  Commands& commands() { return commands_; }
  ProjectFiles& files() { return files_; }
  EditorTabs& tabs() { return *tabs_; }
  void show_pane(const std::string& name) { docks_.show(name); }
  /// Or else the first program.
  void show_remembered_tabs();
  /// Throws Error.
  void compare_with(const std::filesystem::path& file, const std::string& name);

 private:
  void add_commands();
  // Each is in commands/.
  void add_file_commands();
  void add_interchange_commands();
  void add_edit_commands();
  void add_search_commands();
  void add_program_commands();
  void add_device_commands();
  void add_ladder_commands();
  void add_chart_commands();
  void add_diagram_commands();
  void add_control_commands();
  void add_panel_commands();
  void add_designer_commands();
  void add_controller_commands();
  void add_connection_commands();
  void add_transfer_commands();
  void add_upkeep_commands();
  void add_breakpoint_commands();
  void add_stepping_commands();
  void add_recording_commands();
  void add_watching_commands();
  void add_view_commands();
  /// Asks for the user's word, if halting the controller needs it.
  bool may_halt();
  void show_code(const CodePlace& code, const Place& exact);
  /// Warns of forces and halts in those controllers, and calls `then` unless the user stays.
  void leave(const std::vector<Target*>& targets, const std::function<void()>& then);
  std::string current_variable() const { return active_pane() ? active_pane()->current_variable() : ""; }
  bool has_role(UserRole role) const;
  void download(Loading how, bool propose_run);
  void go_to_definition();
  /// With the program that it is to be understood in.
  std::pair<TagOwner, std::string> name_at_cursor() const;
  void rename_at_cursor();
  void move_addresses_at_cursor();
  void copy_selection();
  void paste_clipboard();
  /// Asks where to. False if the user cancels.
  bool save_export(const std::string& proposal, const std::string& text);

  void dock_panes(wxWindow* area);
  void make_menus();
  void follow_workbench();
  void on_close(wxCloseEvent& event);
  /// Suits the toolbar and the panes to the current tab.
  void follow_editor();
  void update_titles();
  void finish_editing();

  /// The pane that last had the focus, or else the current tab. Null if there is neither.
  Pane* active_pane() const;
  Properties current_properties() const;

  Workbench workbench_;
  Commands commands_;
  PanelFeed panel_feed_{workbench_};
  Debugging debugging_;
  Shell shell_;
  ProjectFiles files_;
  Docks docks_;
  ToolBar* toolbar_ = nullptr;
  NoticeBar* notice_ = nullptr;
  FindPane* find_ = nullptr;
  EditorTabs* tabs_ = nullptr;
  NavigatorPane* navigator_ = nullptr;
  PropertiesPane* properties_ = nullptr;
  ProblemsPane* problems_ = nullptr;
  WatchPane* watch_ = nullptr;
  DebuggerPane* debugger_ = nullptr;
  ScopePane* scope_ = nullptr;
  HelpPane* help_ = nullptr;
  ControllersPane* controllers_ = nullptr;
  /// A docked pane, if the focus was last in one.
  wxWeakRef<wxWindow> focused_dock_;
  /// The same, among those that have a selection for commands to act on.
  wxWeakRef<wxWindow> selecting_dock_;
  std::vector<Connection> connections_;
};

}  // namespace stile
