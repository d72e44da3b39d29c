#include "ide/pages/editor_tabs.hpp"

#include "common/text.hpp"
#include "ide/pages/hardware_page.hpp"
#include "ide/pages/logic/chart_page.hpp"
#include "ide/pages/logic/text_page.hpp"
#include "ide/pages/screens/panel_list_page.hpp"
#include "ide/pages/screens/screen_page.hpp"
#include "ide/pages/screens/screens_overview.hpp"
#include "ide/pages/tag_page.hpp"
#include "ide/pages/task_page.hpp"
#include "ide/widgets/flat_art.hpp"
#include "ide/widgets/look.hpp"

#include "ide/pages/connections/device_page.hpp"
#include "ide/pages/logic/diagram_page.hpp"
#include "ide/pages/memory_page.hpp"
#include "ide/pages/reports/comparison_page.hpp"
#include "ide/pages/reports/cross_reference_page.hpp"
#include "ide/pages/reports/memory_map_page.hpp"
#include "ide/pages/reports/print_page.hpp"
#include "ide/pages/start_page.hpp"
#include "ide/pages/tuning_page.hpp"
#include "workbench/project_edits.hpp"

namespace stile {

std::string_view icon_of(const Program& program) {
  if (program.lock) return "lock";
  if (program.is_script()) return program.kind == Program::Kind::Test ? "test" : "plant";
  if (program.kind == Program::Kind::Types) return "types";
  return program.is_callable()  ? "block"
         : program.is_ladder()  ? "ladder"
         : program.is_chart()   ? "chart"
         : program.is_diagram() ? "diagram"
                                : "code";
}

EditorTabs::EditorTabs(wxWindow* parent, Shell& shell)
    : wxAuiNotebook(parent, wxID_ANY, wxDefaultPosition, wxDefaultSize,
                    wxAUI_NB_TOP | wxAUI_NB_TAB_SPLIT | wxAUI_NB_TAB_MOVE | wxAUI_NB_SCROLL_BUTTONS |
                        wxAUI_NB_CLOSE_ON_ALL_TABS | wxAUI_NB_MIDDLE_CLICK_CLOSE | wxBORDER_NONE),
      shell_(shell) {
  flatten(*this);
  Workbench& workbench = shell.workbench;
  connections_ = {
      workbench.closing.connect([this] { DeleteAllPages(); }),
      // Later, because the pages hear of the change after this does.
      workbench.document().changed.connect([this](const Edit&) { CallAfter([this] { follow_changes(); }); }),
      workbench.sampled.connect([this] { follow_changes(); })};
  for (const auto& type : {wxEVT_AUINOTEBOOK_PAGE_CHANGING, wxEVT_AUINOTEBOOK_PAGE_CLOSE}) {
    Bind(type, [this](wxAuiNotebookEvent& event) {
      if (Pane* pane = current_pane()) pane->finish_editing();
      shell_.selection_changed();
      event.Skip();
    });
  }
}

Page* EditorTabs::current_pane() const {
  auto* page = dynamic_cast<Page*>(GetCurrentPage());
  return page && page->alive() ? page : nullptr;
}

template <typename Kind, typename... Arguments>
Kind& EditorTabs::open(const Content& content, std::string_view icon_name, Arguments... arguments) {
  Kind* page = nullptr;
  for (std::size_t index = 0; index < GetPageCount(); ++index) {
    auto* other = dynamic_cast<Kind*>(GetPage(index));
    if (other && other->alive() && other->program() == content.program && other->subject() == content.subject)
      page = other;
  }
  if (!page) {
    page = new Kind(this, shell_, arguments...);
    AddPage(page, wx_text(page->title()), true, icon(icon_name));
    follow_theme(*page, [this, page, name = std::string(icon_name)] {
      if (GetPageIndex(page) != wxNOT_FOUND) SetPageBitmap(GetPageIndex(page), icon(name));
    });
  }
  SetSelection(GetPageIndex(page));
  page->SetFocus();
  return *page;
}

ChartPage* EditorTabs::current_chart() const { return dynamic_cast<ChartPage*>(current_pane()); }

DiagramPage* EditorTabs::current_diagram() const { return dynamic_cast<DiagramPage*>(current_pane()); }

BodyPage& EditorTabs::open_body(std::size_t index, bool rungs) {
  const Program& program = shell_.workbench.project().programs[index];
  require_unlocked(program);
  if (program.is_ladder()) return open<LadderPage>(index, icon_of(program), index);
  if (program.is_chart() && rungs) return open<LadderPage>(index, "ladder", index);
  if (program.is_chart()) return open<ChartPage>(index, icon_of(program), index);
  if (program.is_diagram()) return open<DiagramPage>(index, icon_of(program), index);
  if (!program.has_known_language()) {
    fail("This version has no editor for the language '{}'. The program is kept as it is.", excerpt(program.language));
  }
  return open<TextPage>(index, icon_of(program), index);
}

ScreenPage* EditorTabs::current_screen() const { return dynamic_cast<ScreenPage*>(current_pane()); }

void EditorTabs::show_panel_list(std::string_view kind) {
  for (const PanelList& list : panel_lists) {
    if (list.kind == kind) open<PanelListPage>(std::string(kind), list.icon, list);
  }
}

void EditorTabs::show_in_panel(const Place& place) {
  const std::vector<PanelNode>& items = shell_.workbench.project().panel.children;
  const std::uint32_t index = place.panel->empty() ? UINT32_MAX : place.panel->front();
  const std::string kind = index < items.size() ? items[index].kind : "";
  if (is_page(kind)) return open<ScreenPage>(std::to_string(index), kind, index).show(place);
  for (const PanelList& list : panel_lists) {
    if (list.kind == kind) return open<PanelListPage>(kind, list.icon, list).show(place);
  }
  open<ScreensOverview>(std::nullopt, "screen");
}

std::string_view page_of_connection(std::string_view kind) {
  return kind == "server" || kind == "mapping" || kind == "read-only" ? "server"
         : kind == "network"                                          ? "network"
                                                                      : "device";
}

ConnectionPage& EditorTabs::show_connections(std::string_view kind) {
  if (page_of_connection(kind) == "server") return open<ServerPage>(std::nullopt, "server");
  if (page_of_connection(kind) == "network") return open<NetworkPage>(std::nullopt, "Network");
  return open<DevicesPage>(std::nullopt, "Serial");
}

ConnectionPage& EditorTabs::show_device(std::uint32_t index) {
  return open<DevicePage>(std::to_string(index), "device", index);
}

void EditorTabs::show(const Place& place) {
  note_position(false);
  show_place(place);
  note_position(true);
}

void EditorTabs::show_place(const Place& place) {
  if (place.connection) {
    const PanelPath& path = *place.connection;
    const PanelNode* top = path.empty() ? nullptr : find_node(shell_.workbench.project().connections, {path[0]});
    return (top && top->kind == "device" && path.size() > 1 ? show_device(path[0])
                                                            : show_connections(top ? top->kind : ""))
        .show(place);
  }
  if (place.panel) return show_in_panel(place);
  if (place.program >= shell_.workbench.project().programs.size()) return;
  if (place.task) return open<TaskPage>(std::nullopt, "Timers").show(place);
  if (place.tag) return open<TagPage>(TagOwner(place.program), "tags", TagOwner(place.program)).show(place);
  if (place.program) return open_body(*place.program, place.rung.has_value()).show(place);
  open<HardwarePage>(std::nullopt, "hardware").show(place);
}

Page& EditorTabs::show_tags(TagOwner owner) {
  if (owner) require_unlocked(shell_.workbench.project().programs[*owner]);
  return open<TagPage>(owner, "tags", owner);
}
void EditorTabs::show_rungs(std::size_t chart) { open_body(chart, true); }

void EditorTabs::show_tasks() { open<TaskPage>(std::nullopt, "Timers"); }
void EditorTabs::show_memory() { open<MemoryPage>(std::nullopt, "numeric"); }

void EditorTabs::show_tuning(const std::string& loop) {
  TuningPage& page = open<TuningPage>(std::nullopt, "tuning");
  if (!loop.empty()) page.choose(loop);
}

void EditorTabs::show_hardware() { open<HardwarePage>(std::nullopt, "hardware"); }

void EditorTabs::show_instance(std::size_t block, const std::string& instance) {
  open_body(block).choose_instance(instance);
  follow_changes();
}

CrossReferencePage& EditorTabs::show_cross_reference() { return open<CrossReferencePage>(std::nullopt, "references"); }
void EditorTabs::show_memory_map() { open<MemoryMapPage>(std::nullopt, "map"); }
ComparisonPage& EditorTabs::show_comparison() { return open<ComparisonPage>(std::nullopt, "compare"); }
PrintPage& EditorTabs::show_print_preview() { return open<PrintPage>(std::nullopt, "print"); }
void EditorTabs::show_start_page(ProjectFiles& files) { open<StartPage>(std::nullopt, "app", &files); }

void EditorTabs::turn(bool forwards) {
  AdvanceSelection(forwards);
  SetFocus();
}

void EditorTabs::SetFocus() { GetCurrentPage() ? GetCurrentPage()->SetFocus() : wxAuiNotebook::SetFocus(); }

void EditorTabs::close_current() {
  DeletePage(GetSelection());
  shell_.selection_changed();
}

void EditorTabs::follow_changes() {
  for (std::size_t index = GetPageCount(); index-- > 0;) {
    const auto& page = dynamic_cast<const Page&>(*GetPage(index));
    if (!page.alive() || (page.program() && shell_.workbench.project().programs[*page.program()].lock)) {
      DeletePage(index);
    } else if (const wxString title = wx_text(page.title()); title != GetPageText(index)) {
      SetPageText(index, title);
    }
  }
}

}  // namespace stile
