#include "ide/commands.hpp"

#include <wx/toolbar.h>

#include <algorithm>
#include <utility>

#include "common/error.hpp"
#include "ide/widgets/look.hpp"

namespace stile {
namespace {

constexpr int first_id = wxID_HIGHEST + 100;

int id_of(std::size_t index) { return first_id + static_cast<int>(index); }

// A real accelerator for a plain letter would act wherever the focus is, so such keys are only mentioned.
wxString menu_text(const Command& command, const std::string& label) {
  return wx_text(tr(label) + (command.key.empty()       ? ""
                              : command.has_local_key() ? "   [" + command.key + "]"
                                                        : "\t" + command.key));
}

}  // namespace

bool Command::has_local_key() const { return key.size() == 1 || key == "Space" || key == "Enter"; }

Commands::Commands(wxFrame& frame, std::function<void()> prepare, std::function<void(const std::string&)> complain)
    : frame_(frame), prepare_(std::move(prepare)), complain_(std::move(complain)) {}

void Commands::add(Command command) {
  const std::size_t index = commands_.size();
  commands_.push_back(std::move(command));
  frame_.Bind(
      wxEVT_MENU, [this, index](wxCommandEvent&) { run(index); }, id_of(index));
  frame_.Bind(
      wxEVT_UPDATE_UI,
      [this, index](wxUpdateUIEvent& event) {
        const Command& asked = commands_[index];
        event.Enable(!asked.enabled || asked.enabled());
        if (asked.checked && event.IsCheckable()) event.Check(asked.checked());
        if (asked.current_label && dynamic_cast<wxMenu*>(event.GetEventObject()))
          event.SetText(menu_text(asked, asked.current_label()));
      },
      id_of(index));
}

std::size_t Commands::index_of(std::string_view name) const {
  return std::find_if(commands_.begin(), commands_.end(),
                      [&](const Command& command) { return command.name == name; }) -
         commands_.begin();
}

std::string Commands::key_of(std::string_view name) const {
  return index_of(name) < commands_.size() ? commands_[index_of(name)].key : "";
}

void Commands::attempt(const std::function<void()>& action) const {
  try {
    action();
  } catch (const Error& error) {
    complain_(error.what());
  }
}

void Commands::run(std::string_view name) { run(index_of(name)); }

void Commands::run(std::size_t index) {
  const Command& command = commands_.at(index);
  attempt(prepare_);
  if (!command.enabled || command.enabled()) attempt(command.run);
}

bool Commands::run_local_key(const wxKeyEvent& event) {
  if (event.HasModifiers()) return false;
  const int code = event.GetKeyCode();
  const std::string key = code == WXK_SPACE ? "Space"
                          : code == WXK_RETURN || code == WXK_NUMPAD_ENTER
                              ? "Enter"
                              : utf8(wxString(event.GetUnicodeKey()).Upper());
  for (std::size_t index = 0; index < commands_.size(); ++index) {
    // Each editor has its own meaning for a letter.
    const Command& command = commands_[index];
    if (!command.has_local_key() || command.key != key || (command.enabled && !command.enabled())) continue;
    run(index);
    return true;
  }
  return false;
}

void Commands::append(wxMenu& menu, std::size_t index) const {
  const Command& command = commands_.at(index);
  menu.Append(id_of(index), menu_text(command, command.label), "", command.checked ? wxITEM_CHECK : wxITEM_NORMAL);
}

void Commands::disable(std::string_view name) {
  commands_.at(index_of(name)).enabled = [] { return false; };
}

wxMenu* Commands::make_menu(const std::string& menu, const std::string& label) {
  menu_titles_[menu] = plain_label(label);
  std::vector<std::size_t> members;
  for (std::size_t index = 0; index < commands_.size(); ++index) {
    if (commands_[index].menu == menu) members.push_back(index);
  }
  std::stable_sort(members.begin(), members.end(),
                   [&](std::size_t a, std::size_t b) { return commands_[a].group < commands_[b].group; });
  auto* made = new wxMenu();
  for (std::size_t at = 0; at < members.size(); ++at) {
    if (at > 0 && commands_[members[at]].group != commands_[members[at - 1]].group) made->AppendSeparator();
    append(*made, members[at]);
  }
  return made;
}

void Commands::pop_up(wxWindow& window, const std::vector<std::string_view>& names) const {
  wxMenu menu;
  bool separate = false;
  for (const std::string_view name : names) {
    const Command* command = name.empty() ? nullptr : &commands_.at(index_of(name));
    separate = separate || (!command && menu.GetMenuItemCount() > 0);
    if (!command || (command->enabled && !command->enabled())) continue;
    if (std::exchange(separate, false)) menu.AppendSeparator();
    append(menu, index_of(name));
  }
  // The window may be a tab that closes while the menu is up.
  if (menu.GetMenuItemCount() > 0) wxGetTopLevelParent(&window)->PopupMenu(&menu);
}

void Commands::add_tool(wxToolBar& bar, std::string_view name, Ink ink, bool with_label) const {
  const Command& command = commands_.at(index_of(name));
  const wxString label = wx_text(plain_label(command.label));
  bar.AddTool(id_of(index_of(name)), with_label ? label : wxString(), icon(command.icon, ink),
              icon(command.icon, Ink::Faint), wxITEM_NORMAL,
              command.key.empty() ? label : label + " (" + wx_text(command.key) + ")");
}

}  // namespace stile
