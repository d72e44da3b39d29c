// The Search menu: finding things, changing them everywhere, and getting about.

#include <wx/textctrl.h>

#include "common/text.hpp"
#include "ide/dialogs/command_palette.hpp"
#include "ide/dialogs/form.hpp"
#include "ide/main_frame.hpp"
#include "ide/pages/reports/cross_reference_page.hpp"
#include "ide/panes/find_pane.hpp"
#include "runtime/memory/scalar_text.hpp"
#include "search/address_move.hpp"
#include "search/rename.hpp"

namespace stile {

std::pair<TagOwner, std::string> MainFrame::name_at_cursor() const {
  const std::string variable = current_variable();
  if (active_pane() == navigator_ && navigator_->current_program())
    return {std::nullopt, workbench_.project().programs[*navigator_->current_program()].name};
  const auto* const body = dynamic_cast<const BodyPage*>(active_pane());
  if (body && !body->current_name().empty() && !variable.starts_with('%'))
    return {body->program(), body->current_name()};
  // Outside the controller, a block's own tags go after the block and not after an instance.
  const auto* const page = dynamic_cast<const Page*>(active_pane());
  return page && page->program() && !body ? std::pair(page->program(), variable.substr(variable.rfind('.') + 1))
                                          : std::pair(TagOwner(), variable);
}

void MainFrame::rename_at_cursor() {
  Document& document = workbench_.document();
  const auto [program, path] = name_at_cursor();
  const DeclaredNames names(document.project());
  const Declared* const what = names.find_path(program, path);
  if (!what && find_named(document.project().programs, path)) return commands_.run("rename-program");
  if (!what) fail("'{}' is not declared in this project.", excerpt(path));
  Form form(*this, "Rename");
  const wxTextCtrl* const name =
      form.add_field("The new name of " + what->name + ", here and wherever it is used", what->tag.name);
  form.run("&Rename", [&] {
    document.commit(rename(document, *what, typed_in(name)));
    const std::string warning = warning_after_rename(document.project(), what->tag.name);
    if (!warning.empty() && !same_name(typed_in(name), what->tag.name))
      workbench_.noticed.emit(Workbench::Tone::Trouble, warning);
  });
}

void MainFrame::move_addresses_at_cursor() {
  Document& document = workbench_.document();
  const auto [program, path] = name_at_cursor();
  const DeclaredNames names(document.project());
  const Declared* const tag = names.find_path(program, path);
  const std::optional<Address> address = try_parse_address(tag ? tag->tag.address : path);
  const std::optional<MemorySpan> span = tag       ? tag->span
                                         : address ? std::optional(MemorySpan::of(*address))
                                                   : std::nullopt;
  Form form(*this, "Move addresses", 460);
  const wxTextCtrl* const from = form.add_field("From", address ? to_string(*address) : "");
  wxTextCtrl* const to = form.add_field("To");
  const wxTextCtrl* const count =
      form.add_field("How many", std::to_string(span ? span->last_item() - span->first_item() + 1 : 1));
  form.add_text(
      "Tags, logic, screens, scripts and connections follow. Wiring, Modbus clients, retained values and addresses "
      "that are worked out at run time do not.");
  if (address) form.start_in(*to);
  form.run("&Move", [&] {
    const std::optional<Wide> number = parse_integer(typed_in(count));
    if (!number || *number < 1 || *number > MemoryMap::max_count)
      fail("'{}' is not a count from 1 to {}", excerpt(typed_in(count)), MemoryMap::max_count);
    document.commit(move_addresses(document, parse_address(typed_in(from)), static_cast<std::uint32_t>(*number),
                                   parse_address(typed_in(to))));
  });
}

void MainFrame::add_search_commands() {
  const auto has_name = [this] { return !name_at_cursor().second.empty(); };
  const auto find = [this](bool to_replace) {
    return [this, to_replace] {
      const bool is_selected = tabs_->current_body() && !tabs_->current_drawing() &&
                               active_pane() == tabs_->current_pane() && active_pane()->can_copy();
      const std::string selected = is_selected ? active_pane()->copy() : "";
      show_pane("find");
      find_->find(selected.find('\n') == std::string::npos ? selected : "", to_replace);
    };
  };
  const auto uses = [this] {
    const auto [program, path] = name_at_cursor();
    show_pane("find");
    find_->list_uses(program, path);
  };
  const auto has_results = [this] { return find_->has_results(); };
  commands_.add(
      {"palette", "Search", 0, "Command &palette...", "Ctrl+Shift+P", [this] { run_command_palette(*this, shell_); }});
  commands_.add({"find", "Search", 1, "&Find...", "Ctrl+F", find(false), {}, "find"});
  commands_.add({"replace", "Search", 1, "R&eplace...", "Ctrl+H", find(true)});
  commands_.add({"next-result", "Search", 1, "&Next result", "F3", [this] { find_->show_next(false); }, has_results});
  commands_.add({"previous-result", "Search", 1, "Pre&vious result", "Shift+F3", [this] { find_->show_next(true); },
                 has_results});
  commands_.add({"definition", "Search", 2, "Go to &definition", "F12", [this] { go_to_definition(); },
                 [this] { return tabs_->current_body() && !tabs_->current_body()->current_name().empty(); }});
  commands_.add({"uses", "Search", 2, "&Where is it used?", "Shift+F12", uses, has_name});
  commands_.add({"rename", "Search", 2, "&Rename everywhere...", "Shift+F2", [this] { rename_at_cursor(); }, has_name});
  commands_.add({"move-address", "Search", 2, "&Move addresses...", "", [this] { move_addresses_at_cursor(); }});
  commands_.add({"cross-reference", "Search", 3, "&Cross-reference", "Ctrl+Shift+X",
                 [this] { tabs_->show_cross_reference().show_only(CrossReferencePage::Shown::All); }});
  commands_.add({"unused", "Search", 3, "&Unused tags", "",
                 [this] { tabs_->show_cross_reference().show_only(CrossReferencePage::Shown::Unused); }});
  commands_.add({"memory-map", "Search", 3, "Memory m&ap", "Ctrl+Shift+M", [this] { tabs_->show_memory_map(); }});
  commands_.add({"back", "Search", 4, "&Back", "Alt+Left", [this] { tabs_->retrace(false); },
                 [this] { return tabs_->can_retrace(false); }});
  commands_.add({"forward", "Search", 4, "F&orward", "Alt+Right", [this] { tabs_->retrace(true); },
                 [this] { return tabs_->can_retrace(true); }});
}

}  // namespace stile
