#include "ide/panes/navigator_pane.hpp"

#include <algorithm>

#include "common/text.hpp"
#include "editors/screen/panel_edits.hpp"
#include "ide/pages/screens/panel_list_page.hpp"
#include "search/carried_declarations.hpp"
#include "workbench/connection_edits.hpp"
#include "workbench/project_edits.hpp"
#include "workbench/properties/screen_properties.hpp"

namespace stile {

NavigatorPane::NavigatorPane(wxWindow* parent, Shell& shell, EditorTabs& tabs)
    : ListWindow(parent, "navigator"), shell_(shell), tabs_(tabs) {
  Workbench& workbench = shell.workbench;
  connections_ = {workbench.document().changed.connect([this](const Edit&) { list(); }),
                  workbench.checked.connect([this] { list(); })};
  Bind(wxEVT_CONTEXT_MENU, [this](wxContextMenuEvent&) {
    shell_.commands.pop_up(*this, {"own-tags", "rename-program", "lock", "program-up", "program-down", "duplicate-page",
                                   "", "cut", "copy", "paste", "delete", "", "add-screen", "add-program",
                                   "add-function-block", "add-function", "add-types", "add-test", "add-plant"});
  });
  list();
}

Ink NavigatorPane::ink_for(const std::function<bool(const Place&)>& concerns) const {
  const std::vector<Problem>& problems = shell_.workbench.build().problems;
  const bool faulty = std::any_of(problems.begin(), problems.end(), [&](const Problem& problem) {
    return problem.is_error() && concerns(problem.place);
  });
  return faulty ? Ink::Error : Ink::Line;
}

void NavigatorPane::add_row(ListRow row, std::optional<std::size_t> program) {
  building_.push_back(std::move(row));
  programs_.push_back(program);
}

void NavigatorPane::list() {
  using Kind = Program::Kind;
  const Project& project = shell_.workbench.project();
  programs_.clear();
  panel_rows_.clear();
  add_row({.text = project.settings.name, .icon = "project", .strong = true});
  add_row({.text = tr("Hardware"),
           .trailing = project.settings.target,
           .icon = "hardware",
           .icon_ink = ink_for([](const Place& at) { return at.module || at == Place(); }),
           .depth = 1,
           .activate = [this] { tabs_.show_hardware(); }});
  add_row({.text = tr("Tasks"),
           .icon = "Timers",
           .icon_ink = ink_for([](const Place& at) { return at.task.has_value(); }),
           .depth = 1,
           .activate = [this] { tabs_.show_tasks(); }});
  add_row({.text = tr("Tags"),
           .trailing = std::to_string(project.tags.size()),
           .icon = "tags",
           .icon_ink = ink_for([](const Place& at) { return at.tag && !at.program; }),
           .depth = 1,
           .activate = [this] { tabs_.show_tags(std::nullopt); }});
  for (const Kind kind : {Kind::Types, Kind::Program, Kind::FunctionBlock, Kind::Function, Kind::Plant, Kind::Test}) {
    for (std::uint32_t index = 0; index < project.programs.size(); ++index) {
      if (project.programs[index].kind == kind) add_program_rows(index);
    }
  }
  add_connection_rows();
  add_panel_rows();
  set_rows(std::exchange(building_, {}));
}

void NavigatorPane::add_connection_rows() {
  const Project& project = shell_.workbench.project();
  const std::vector<PanelNode>& parts = project.connections.children;
  const auto ink_of = [&](const std::function<bool(std::uint32_t)>& concerns) {
    return ink_for([&](const Place& at) {
      return at.connection && !at.connection->empty() && at.connection->front() < parts.size() &&
             concerns(at.connection->front());
    });
  };
  const bool unfolded = connections_unfolded_.value_or(!parts.empty());
  const auto fold = [this, unfolded] {
    connections_unfolded_ = !unfolded;
    list();
  };
  device_rows_.clear();
  add_row({.text = tr("Connections"),
           .icon = "Serial",
           .icon_ink = ink_of([](std::uint32_t) { return true; }),
           .expanded = unfolded,
           .activate = fold,
           .fold = fold});
  if (!unfolded) return;
  const auto add_page = [&](const char* title, std::string_view kind, const char* icon_name,
                            const std::string& trailing) {
    add_row({.text = tr(title),
             .trailing = tr(trailing),
             .icon = icon_name,
             .icon_ink = ink_of([&](std::uint32_t index) { return page_of_connection(parts[index].kind) == kind; }),
             .depth = 2,
             .activate = [this, kind] { tabs_.show_connections(kind); }});
  };
  add_page("Devices and ports", "device", "Serial", "");
  for (const std::uint32_t index : connection_parts(project, {}, "device")) {
    device_rows_[programs_.size()] = {index};
    add_row({.text = parts[index].get("name"),
             .trailing = tr(count_of(parts[index].children.size(), "point")),
             .icon = "device",
             .icon_ink = ink_of([index](std::uint32_t other) { return other == index; }),
             .depth = 3,
             .tip = parts[index].get("comment"),
             .activate = [this, index] { tabs_.show_device(index); }});
  }
  add_page("Modbus server", "server", "server", connection_parts(project, {}, "server").empty() ? "off" : "on");
  add_page("Network", "network", "Network",
           network_path(project) ? "node " + parts[network_path(project)->front()].get("node") : "off");
}

void NavigatorPane::add_panel_rows() {
  const Project& project = shell_.workbench.project();
  const auto in_panel = [this](const std::function<bool(std::uint32_t)>& concerns) {
    return ink_for(
        [&](const Place& at) { return at.panel && concerns(at.panel->empty() ? UINT32_MAX : at.panel->front()); });
  };
  panel_rows_[programs_.size()] = {};
  add_row({.text = tr("Screens"),
           .trailing = std::to_string(panel_items(project, "screen").size()),
           .icon = "screen",
           .icon_ink = in_panel([](std::uint32_t) { return true; }),
           .expanded = !panel_folded_,
           .activate = [this] { shell_.show({.panel = PanelPath()}); },
           .fold =
               [this] {
                 panel_folded_ = !panel_folded_;
                 list();
               }});
  if (panel_folded_) return;
  for (const std::string_view kind : page_kinds) {
    for (const std::uint32_t index : panel_items(project, kind)) {
      const PanelNode& page = project.panel.children[index];
      panel_rows_[programs_.size()] = {index};
      add_row({.text = page.get("name"),
               .trailing = kind == "screen" ? page.get("number") : tr(kind),
               .icon = std::string(kind),
               .icon_ink = in_panel([index](std::uint32_t item) { return item == index; }),
               .depth = 2,
               .tip = page.get("notes"),
               .activate = [this, index] { shell_.show({.panel = PanelPath{index}}); }});
    }
  }
  for (const PanelList& list : panel_lists) {
    const std::vector<std::uint32_t> items = panel_items(project, list.kind);
    add_row(
        {.text = tr(list.title),
         .trailing = std::to_string(items.size()),
         .icon = std::string(list.icon),
         .icon_ink = in_panel([&](std::uint32_t item) { return std::binary_search(items.begin(), items.end(), item); }),
         .depth = 2,
         .activate = [this, list] { tabs_.show_panel_list(list.kind); }});
  }
}

std::optional<std::uint32_t> NavigatorPane::current_page() const {
  const auto row = selected_row() ? panel_rows_.find(*selected_row()) : panel_rows_.end();
  return row == panel_rows_.end() || row->second.empty() ? std::nullopt : std::optional(row->second[0]);
}

void NavigatorPane::add_program_rows(std::uint32_t index) {
  const Program& program = shell_.workbench.project().programs[index];
  const bool unfolded = program.is_logic() && unfolded_.contains(program.name);
  ListRow row{.text = program.name,
              .detail = program.task,
              .trailing = tr(program.lock          ? "locked"
                             : program.is_ladder() ? count_of(program.rungs.size(), "rung")
                             : program.is_script() ? "Lua"
                                                   : fold_case(program.language)),
              .icon = std::string(icon_of(program)),
              .icon_ink = ink_for([&](const Place& at) { return at.program == index; }),
              .depth = program.is_logic() ? 0 : 1,
              .tip = tr(info(program.kind).noun) + (program.comment.empty() ? "" : ": " + program.comment),
              .activate = [this, index] { shell_.show({.program = index}); }};
  if (program.is_logic()) {
    row.expanded = unfolded;
    row.fold = [this, name = program.name] {
      if (unfolded_.erase(name) == 0) unfolded_.insert(name);
      list();
    };
  }
  add_row(std::move(row), index);
  if (!unfolded) return;
  add_row({.text = tr(program.is_callable() ? "Pins and tags" : "Own tags"),
           .trailing = std::to_string(program.tags.size()),
           .icon = "tags",
           .depth = 2,
           .activate = [this, index] { shell_.commands.attempt([&] { tabs_.show_tags(index); }); }});
  if (program.is_chart() && !program.lock) {
    add_row({.text = tr("Ladder conditions and actions"),
             .trailing = std::to_string(program.rungs.size()),
             .icon = "ladder",
             .depth = 2,
             .activate = [this, index] { tabs_.show_rungs(index); }});
  }
  const Build& build = shell_.workbench.build();
  const std::optional<std::size_t> built = find_named(build.project.programs, program.name);
  for (const std::string& instance :
       built&&* built < build.instances.size() ? build.instances[*built] : std::vector<std::string>()) {
    add_row({.text = instance,
             .icon = "instance",
             .depth = 2,
             .tip = tr("Opens the block with this instance's online values"),
             .activate = [this, index, instance] {
               shell_.commands.attempt([&] { tabs_.show_instance(index, instance); });
             }});
  }
}

std::optional<std::size_t> NavigatorPane::current_program() const {
  return selected_row() ? programs_[*selected_row()] : std::nullopt;
}

void NavigatorPane::select_program(std::size_t index) {
  select_row(std::find(programs_.begin(), programs_.end(), index) - programs_.begin());
}

Properties NavigatorPane::properties() {
  Document& document = shell_.workbench.document();
  if (selected_row() && panel_rows_.contains(*selected_row()))
    return panel_properties(document, panel_rows_[*selected_row()]);
  if (selected_row() && device_rows_.contains(*selected_row()))
    return connection_properties(document, device_rows_[*selected_row()]);
  return current_program() ? program_properties(document, *current_program()) : project_properties(document);
}

std::string NavigatorPane::copy() const {
  const Project& project = shell_.workbench.project();
  return current_page() ? copy_of_page(project, *current_page()) : copy_of_program(project, *current_program());
}

void NavigatorPane::paste(const std::string& text) {
  shell_.workbench.document().commit(paste_parts(shell_.workbench.project(), text));
}

void NavigatorPane::delete_selection() {
  Document& document = shell_.workbench.document();
  const std::optional<std::uint32_t> page = current_page();
  const std::string name = page ? document.project().panel.children[*page].get("name")
                                : document.project().programs[*current_program()].name;
  page ? delete_panel_items(document, {*page}) : delete_program(document, *current_program());
  select_row(std::nullopt);
  shell_.workbench.noticed.emit(Workbench::Tone::News, "Deleted " + excerpt(name) + ". Ctrl+Z brings it back.");
}

}  // namespace stile
