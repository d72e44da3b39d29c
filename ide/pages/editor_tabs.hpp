#pragma once

#include <wx/aui/auibook.h>

#include <functional>

#include "ide/pages/logic/ladder_page.hpp"

namespace stile {

class ChartPage;
class ComparisonPage;
class ConnectionPage;
class CrossReferencePage;
class PrintPage;
class ProjectFiles;
class DiagramPage;
class ScreenPage;

/// The editors in the middle of the window. Tabs follow their programs through renames, moves and deletion.
class EditorTabs final : public wxAuiNotebook {
 public:
  EditorTabs(wxWindow* parent, Shell& shell);

  /// Throws Error for a program that has no editor.
  void show(const Place& place);
  Page& show_tags(TagOwner owner);
  /// The ladder conditions and actions of a chart.
  void show_rungs(std::size_t chart);
  void show_tasks();
  void show_hardware();
  void show_memory();
  /// With no loop, the one that it had, or the first.
  void show_tuning(const std::string& loop);
  void show_panel_list(std::string_view kind);
  /// The page that lists parts of that kind.
  ConnectionPage& show_connections(std::string_view kind);
  ConnectionPage& show_device(std::uint32_t index);
  void show_instance(std::size_t block, const std::string& instance);
  CrossReferencePage& show_cross_reference();
  void show_memory_map();
  ComparisonPage& show_comparison();
  PrintPage& show_print_preview();
  void show_start_page(ProjectFiles& files);
  void close_current();
  /// To the next tab, or the one before.
  void turn(bool forwards);
  void SetFocus() override;

  // In tab_bookmarks.cpp.
  /// The tabs and the cursor in each, as text for `reopen`.
  std::string describe_all() const;
  void reopen(const std::string& description);
  /// Back and forward go to each tab that has been current, and to both ends of each jump.
  void note_position(bool is_jump);
  bool can_retrace(bool forwards) const;
  void retrace(bool forwards);

  /// Each is null unless the current tab is of that kind.
  Page* current_pane() const;
  BodyPage* current_body() const { return dynamic_cast<BodyPage*>(current_pane()); }
  DrawingPage* current_drawing() const { return dynamic_cast<DrawingPage*>(current_pane()); }
  ChartPage* current_chart() const;
  DiagramPage* current_diagram() const;
  ScreenPage* current_screen() const;
  LadderPage* current_ladder() const { return dynamic_cast<LadderPage*>(current_pane()); }

 private:
  /// What a tab shows, as Page gives it.
  struct Content {
    Content(std::optional<std::size_t> index) : program(index) {}
    Content(std::nullopt_t /*nothing*/) {}
    Content(std::size_t index) : program(index) {}
    Content(std::string part) : subject(std::move(part)) {}

    std::optional<std::size_t> program;
    std::string subject;
  };

  /// Brings up the tab of that kind with that content, making it if need be.
  template <typename Kind, typename... Arguments>
  Kind& open(const Content& content, std::string_view icon_name, Arguments... arguments);
  void show_place(const Place& place);
  void show_in_panel(const Place& place);
  /// Empty for a tab that cannot be opened again.
  std::string bookmark_of(const Page* page) const;
  bool go_to(const std::string& bookmark);
  BodyPage& open_body(std::size_t index, bool rungs = false);
  void follow_changes();

  Shell& shell_;
  std::vector<std::string> trail_;
  std::size_t on_trail_ = 0;
  bool is_off_trail_ = false;
  std::vector<Connection> connections_;
};

/// The icon of a program in the navigator and on its tab.
std::string_view icon_of(const Program& program);
/// "device", "server" or "network", for the page that lists a kind of part of the connections.
std::string_view page_of_connection(std::string_view kind);

}  // namespace stile
