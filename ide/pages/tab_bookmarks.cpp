// The part of EditorTabs that describes tabs as text, for going back to them and for the next time that the project
// opens.

#include "common/text.hpp"
#include "ide/pages/connections/device_page.hpp"
#include "ide/pages/editor_tabs.hpp"
#include "ide/pages/hardware_page.hpp"
#include "ide/pages/memory_page.hpp"
#include "ide/pages/reports/cross_reference_page.hpp"
#include "ide/pages/reports/memory_map_page.hpp"
#include "ide/pages/screens/panel_list_page.hpp"
#include "ide/pages/screens/screen_page.hpp"
#include "ide/pages/screens/screens_overview.hpp"
#include "ide/pages/tag_page.hpp"
#include "ide/pages/task_page.hpp"
#include "ide/pages/tuning_page.hpp"
#include "runtime/memory/scalar_text.hpp"

namespace stile {
namespace {

/// A kind of tab that a project has one of.
struct SingleTab {
  std::string_view name;
  const std::type_info& type;
  void (*show)(EditorTabs&);
};

const std::array<SingleTab, 10> single_tabs{
    {{"hardware", typeid(HardwarePage), [](EditorTabs& tabs) { tabs.show_hardware(); }},
     {"tasks", typeid(TaskPage), [](EditorTabs& tabs) { tabs.show_tasks(); }},
     {"memory", typeid(MemoryPage), [](EditorTabs& tabs) { tabs.show_memory(); }},
     {"tuning", typeid(TuningPage), [](EditorTabs& tabs) { tabs.show_tuning(""); }},
     {"screens", typeid(ScreensOverview), [](EditorTabs& tabs) { tabs.show({.panel = PanelPath()}); }},
     {"devices", typeid(DevicesPage), [](EditorTabs& tabs) { tabs.show_connections("device"); }},
     {"server", typeid(ServerPage), [](EditorTabs& tabs) { tabs.show_connections("server"); }},
     {"network", typeid(NetworkPage), [](EditorTabs& tabs) { tabs.show_connections("network"); }},
     {"references", typeid(CrossReferencePage), [](EditorTabs& tabs) { tabs.show_cross_reference(); }},
     {"map", typeid(MemoryMapPage), [](EditorTabs& tabs) { tabs.show_memory_map(); }}}};

std::string_view tab_of(std::string_view bookmark) { return bookmark.substr(0, bookmark.rfind('\t')); }

}  // namespace

// A bookmark is a kind, a name and a position, with tabs between them. Names outlast most edits, as indices would not.
std::string EditorTabs::bookmark_of(const Page* page) const {
  if (!page || !page->alive()) return "";
  const Project& project = shell_.workbench.project();
  const auto bookmark = [](std::string_view kind, const std::string& name, std::uint32_t position = 0) {
    return fmt::format("{}\t{}\t{}", kind, excerpt(name), position);
  };
  const std::string program = page->program() ? project.programs[*page->program()].name : "";
  if (const auto* const screen = dynamic_cast<const ScreenPage*>(page))
    return bookmark(project.panel.children[std::stoul(screen->subject())].kind, screen->title());
  if (const auto* const body = dynamic_cast<const BodyPage*>(page)) {
    const std::optional<Place> place = body->current_place();
    return bookmark(dynamic_cast<const LadderPage*>(page) ? "rungs" : "body", program,
                    place ? number_in_program(project.programs[*page->program()], *place) : 0);
  }
  if (const auto* const tags = dynamic_cast<const TagPage*>(page))
    return bookmark("tags", program, tags->current_number());
  if (dynamic_cast<const DevicePage*>(page)) return bookmark("device", page->title());
  if (dynamic_cast<const PanelListPage*>(page)) return bookmark("list", page->subject());
  const auto* const single = std::find_if(single_tabs.begin(), single_tabs.end(),
                                          [&](const SingleTab& each) { return each.type == typeid(*page); });
  return single == single_tabs.end() ? "" : bookmark(single->name, "");
}

bool EditorTabs::go_to(const std::string& bookmark) {
  const std::vector<std::string> parts = split(bookmark, '\t');
  if (parts.size() != 3) return false;
  const Project& project = shell_.workbench.project();
  const std::string &kind = parts[0], &name = parts[1];
  const auto number = static_cast<std::uint32_t>(parse_integer(parts[2]).value_or(0));
  const std::optional<std::size_t> program = find_named(project.programs, name);
  const bool can_open = program && !project.programs[*program].lock && project.programs[*program].has_known_language();
  if ((kind == "body" || kind == "rungs") && can_open) {
    Page& body = open_body(*program, kind == "rungs");
    // If the cursor is still there, it is more exact than the bookmark.
    bookmark_of(&body) == bookmark ? GetCurrentPage()->SetFocus() : body.show(place_in_program(project, name, number));
  }
  if (kind == "tags" && (can_open || name.empty()))
    show_tags(name.empty() ? std::nullopt : program).show({.tag = number - 1});
  if (kind == "list") show_panel_list(name);
  if (const PanelNode* const page = is_page(kind) ? find_child(project.panel, kind, name) : nullptr)
    show_in_panel({.panel = PanelPath{static_cast<std::uint32_t>(page - project.panel.children.data())}});
  if (const PanelNode* const device = kind == "device" ? find_child(project.connections, kind, name) : nullptr)
    show_device(static_cast<std::uint32_t>(device - project.connections.children.data()));
  for (const SingleTab& single : single_tabs) {
    if (single.name == kind) single.show(*this);
  }
  return tab_of(bookmark_of(current_pane())) == tab_of(bookmark);
}

std::string EditorTabs::describe_all() const {
  std::string all;
  for (std::size_t index = 0; index < GetPageCount(); ++index)
    all += bookmark_of(dynamic_cast<const Page*>(GetPage(index))) + "\n";
  return all + bookmark_of(current_pane());
}

void EditorTabs::reopen(const std::string& description) {
  for (const std::string& bookmark : split(description, '\n')) go_to(bookmark);
  trail_.clear();
}

void EditorTabs::note_position(bool is_jump) {
  constexpr std::size_t most_kept = 200;
  const std::string here = bookmark_of(current_pane());
  is_off_trail_ = here.empty();
  if (is_off_trail_) return;
  if (!trail_.empty() && (here == trail_[on_trail_] || (!is_jump && tab_of(here) == tab_of(trail_[on_trail_])))) {
    trail_[on_trail_] = here;
    return;
  }
  trail_.resize(trail_.empty() ? 0 : on_trail_ + 1);
  if (trail_.size() == most_kept) trail_.erase(trail_.begin());
  trail_.push_back(here);
  on_trail_ = trail_.size() - 1;
}

bool EditorTabs::can_retrace(bool forwards) const {
  return !trail_.empty() && (forwards ? on_trail_ + 1 < trail_.size() : on_trail_ > 0 || is_off_trail_);
}

void EditorTabs::retrace(bool forwards) {
  note_position(false);
  // Places that have been deleted or renamed are passed over.
  while (can_retrace(forwards)) {
    if (!std::exchange(is_off_trail_, false) || forwards) forwards ? ++on_trail_ : --on_trail_;
    if (go_to(std::string(trail_[on_trail_]))) return;
  }
}

}  // namespace stile
