// The Screen menu: the panel's pages and lists, and the designer's tools.
#include <wx/filedlg.h>
#include <wx/log.h>
#include <wx/utils.h>

#include "common/files.hpp"
#include "common/text.hpp"
#include "editors/screen/panel_edits.hpp"
#include "editors/screen/recipe_table.hpp"
#include "ide/dialogs/dialogs.hpp"
#include "ide/main_frame.hpp"
#include "ide/pages/screens/screen_page.hpp"
#include "ide/panes/navigator_pane.hpp"
#include "ide/widgets/look.hpp"
#include "runtime/screens/catalogue.hpp"

namespace stile {
namespace {

using Action = std::function<void(ScreenPage&)>;
using Condition = std::function<bool(ScreenTool&)>;

Condition at_least(std::size_t count) {
  return [count](ScreenTool& tool) { return tool.selection().size() >= count; };
}

}  // namespace

void MainFrame::add_panel_commands() {
  Document& document = workbench_.document();
  const auto show = [this](std::uint32_t index) { shell_.show({.panel = PanelPath{index}}); };
  const auto news = [this](const std::string& text) { workbench_.noticed.emit(Workbench::Tone::News, text); };
  commands_.add({"screens", "Screen", 0, "All &screens", "", [this] { shell_.show({.panel = PanelPath()}); }});
  for (const auto& [kind, label] : {std::pair{"screen", "&New screen"},
                                    {"popup", "New pop-up"},
                                    {"master", "New master page"},
                                    {"faceplate", "New faceplate"}}) {
    commands_.add({std::string("add-") + kind, "Screen", 0, label, kind == std::string("screen") ? "Ctrl+Shift+N" : "",
                   [&document, show, name = kind] { show(add_panel_item(document, {name})); }});
  }
  const auto page = [this]() -> std::optional<std::uint32_t> {
    if (active_pane() == navigator_) return navigator_->current_page();
    return tabs_->current_screen() ? std::optional(tabs_->current_screen()->tool().level()[0]) : std::nullopt;
  };
  commands_.add({"duplicate-page", "Screen", 0, "&Duplicate this page", "",
                 [&document, show, page] { show(duplicate_page(document, *page())); },
                 [page] { return page().has_value(); }});
  commands_.add({"add-picture", "Screen", 1, "Add pic&ture...", "", [this, &document, news] {
                   const std::filesystem::path file =
                       ask_file(*this, "Add picture", "Pictures (*.png, *.svg)|*.png;*.svg;*.PNG;*.SVG");
                   if (file.empty()) return;
                   const std::string name = document.project().panel.children[add_picture(document, file)].get("name");
                   news("The picture " + name + " is now in the project, for images and animations.");
                 }});
  commands_.add({"add-language", "Screen", 1, "Add &language...", "", [this, &document, news, show] {
                   const auto language = ask_text(*this, "Add language",
                                                  "Its short name. For one that is there, new texts are added.", "");
                   if (!language) return;
                   const std::size_t first = document.project().panel.children.size(),
                                     added = add_translations(document, *language);
                   news("Added " + count_of(added, "text") + " to translate.");
                   added > 0 ? show(static_cast<std::uint32_t>(first)) : tabs_->show_panel_list("translation");
                 }});
  commands_.add({"import-recipes", "Screen", 1, "Import recipes...", "", [this, &document] {
                   const std::filesystem::path file = ask_file(*this, "Import recipes", csv_files);
                   if (file.empty()) return;
                   document.commit(import_recipes(document, read_file(file), file.filename().string()));
                   tabs_->show_panel_list("recipe");
                 }});
  commands_.add({"export-recipes", "Screen", 1, "Export recipes...", "",
                 [this, &document] { save_export("recipes.csv", recipes_csv(document.project())); },
                 [&document] { return !panel_items(document.project(), "recipe").empty(); }});
  const auto browse = [this] {
    workbench_.ask([this](RemoteController& controller) {
      if (controller.panel_address().empty()) fail("no browser can reach its panel this way; use the Panel pane");
      return [this, address = controller.panel_address()] {
        const wxLogNull quiet;
        workbench_.noticed.emit(
            Workbench::Tone::News,
            (wxLaunchDefaultBrowser(wx_text(address)) ? "The panel is at " : "No browser opened. The panel is at ") +
                address);
      };
    });
  };
  commands_.add({"browse-panel", "Screen", 9, "Open the panel in a &browser", "", browse,
                 [this] { return workbench_.connected(); }});
}

void MainFrame::add_designer_commands() {
  const auto add = [this](const std::string& name, std::string menu, int group, std::string label, std::string key,
                          const Action& action, const Condition& condition = {}, std::function<bool()> checked = {}) {
    const auto enabled = [this, condition] {
      ScreenPage* page = tabs_->current_screen();
      return page && !page->operating() && (!condition || condition(page->tool()));
    };
    const auto run = [this, action] {
      tabs_->current_screen()->SetFocus();
      action(*tabs_->current_screen());
    };
    commands_.add({"screen-" + name, std::move(menu), group, std::move(label), std::move(key), run, enabled,
                   name.starts_with("draw-") ? name.substr(5) : "screen-" + name, std::move(checked)});
  };
  for (const PanelKind& kind : panel_kinds()) {
    if (kind.draw)
      add("draw-" + std::string(kind.name), "Draw", 0, std::string(kind.title), "",
          [&kind](ScreenPage& page) { page.arm(std::string(kind.name)); });
  }
  const auto edit = [this](ScreenPage& page) {
    const PanelNode& object = *page.tool().current();
    const PanelNode* faceplate =
        object.kind == "use" ? find_child(page.tool().panel(), "faceplate", object.get("faceplate")) : nullptr;
    if (object.kind == "group") return page.tool().enter_group();
    if (!faceplate || !main_property(page.tool().panel(), object).empty()) return page.edit();
    shell_.show({.panel = PanelPath{static_cast<std::uint32_t>(faceplate - page.tool().panel().children.data())}});
  };
  add("edit", "Screen", 2, "&Edit or open", "Enter", edit, [](ScreenTool& tool) { return tool.current() != nullptr; });
  add(
      "script", "Screen", 2, "Edit the script for a press", "", [](ScreenPage& page) { page.edit("on-press"); },
      [](ScreenTool& tool) {
        return tool.current() && tool.current()->kind != "group" && tool.current()->kind != "use";
      });
  add(
      "faceplate", "Screen", 2, "&Make a faceplate of the selection...", "",
      [this](ScreenPage& page) {
        if (const auto name = ask_text(*this, "Make faceplate",
                                       "Its name:", unused_panel_name(page.tool().panel(), "faceplate", "Faceplate")))
          page.tool().make_faceplate(*name);
      },
      at_least(1));
  add(
      "export", "Screen", 2, "Save the selection to a file...", "",
      [this](ScreenPage& page) { save_export("group.stile", page.copy()); }, at_least(1));
  add("import", "Screen", 2, "&Import a saved group...", "", [this](ScreenPage& page) {
    const std::filesystem::path file = ask_file(*this, "Import group", group_files);
    if (!file.empty())
      page.tool().add(read_pieces(read_file(file), file.filename().string())[0], std::nullopt, "Import group");
  });

  add(
      "group", "Arrange", 0, "&Group", "Ctrl+G", [](ScreenPage& page) { page.tool().group(); }, at_least(2));
  add(
      "ungroup", "Arrange", 0, "&Ungroup", "Ctrl+Shift+G", [](ScreenPage& page) { page.tool().ungroup(); },
      [](ScreenTool& tool) {
        return std::any_of(tool.selection().begin(), tool.selection().end(),
                           [&](std::uint32_t index) { return tool.objects()[index].kind == "group"; });
      });
  add(
      "front", "Arrange", 0, "Bring to &front", "]", [](ScreenPage& page) { page.tool().restack(true); }, at_least(1));
  add(
      "back", "Arrange", 0, "Send to &back", "[", [](ScreenPage& page) { page.tool().restack(false); }, at_least(1));
  int edge = 0;
  for (const auto& [side, key] :
       {std::pair{"left", "L"}, {"centre", "C"}, {"right", "R"}, {"top", "T"}, {"middle", "M"}, {"bottom", "B"}}) {
    add(
        side, "Arrange", 1, std::string("Align ") + side, key,
        [wanted = static_cast<ScreenTool::Edge>(edge++)](ScreenPage& page) { page.tool().align(wanted); }, at_least(1));
  }
  add(
      "across", "Arrange", 2, "Distribute &across", "H", [](ScreenPage& page) { page.tool().distribute(true); },
      at_least(3));
  add(
      "down", "Arrange", 2, "Distribute &down", "V", [](ScreenPage& page) { page.tool().distribute(false); },
      at_least(3));
  using Snap = ScreenGestures::Snap;
  for (const auto& [snap, label] : {std::pair{Snap::Main, "Snap to the &main grid"},
                                    {Snap::Fine, "Snap to the f&ine grid"},
                                    {Snap::Off, "Do &not snap"}}) {
    add(
        fmt::format("snap-{}", static_cast<int>(snap)), "Arrange", 3, label, "",
        [wanted = snap](ScreenPage& page) { page.gestures().snap = wanted; }, {},
        [this, wanted = snap] {
          return tabs_->current_screen() && tabs_->current_screen()->gestures().snap == wanted;
        });
  }

  const auto operate = [this] {
    ScreenPage& page = *tabs_->current_screen();
    // A real machine is only ever looked at and operated from here, never downloaded to or started.
    if (!page.operating() && workbench_.target().is_simulator()) {
      const auto show = [this] { return tabs_->current_screen() ? tabs_->current_screen()->operate(true) : void(); };
      return workbench_.when_built("Not operated", [this, show] {
        if (workbench_.match() != Workbench::Match::Equal || workbench_.live().status().mode != Mode::Run)
          workbench_.run();
        show();
      });
    }
    page.operate(!page.operating());
  };
  commands_.add({"screen-operate", "Screen", 9, "&Operate", "Ctrl+Shift+O", operate,
                 [this] { return tabs_->current_screen() && tabs_->current_screen()->tool().page().kind == "screen"; },
                 "screen-operate", [this] { return tabs_->current_screen() && tabs_->current_screen()->operating(); }});
}

}  // namespace stile
