#pragma once

#include <wx/accel.h>
#include <wx/frame.h>
#include <wx/menu.h>

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "common/translation.hpp"
#include "drawing/theme.hpp"

namespace stile {

/// Something the user can ask for, declared once. Menus, the toolbar, keys and the key list all read it.
struct Command {
  std::string name;
  /// The menu it is listed in. A line separates it from the one before if their groups differ.
  std::string menu;
  int group = 0;
  std::string label;
  std::string key;
  std::function<void()> run;
  /// Always, if not given.
  std::function<bool()> enabled;
  std::string icon;
  /// Makes it a check item.
  std::function<bool()> checked;
  /// Replaces the label, as in "Undo Paste".
  std::function<std::string()> current_label;

  /// A key that is also typed as text acts only in a drawing, which asks with `run_local_key`.
  bool has_local_key() const;
};

class Commands {
 public:
  /// `prepare` runs before each command, and `complain` gets the message of any Error that one throws.
  Commands(wxFrame& frame, std::function<void()> prepare, std::function<void(const std::string&)> complain);

  void add(Command command);
  const std::vector<Command>& all() const { return commands_; }
  const Command& named(std::string_view name) const { return commands_.at(index_of(name)); }
  void run(std::string_view name);
  bool run_local_key(const wxKeyEvent& event);
  /// Runs something that is not a command in the same way.
  void attempt(const std::function<void()>& action) const;

  /// Stores what is being typed, as happens before each command.
  void prepare() const { attempt(prepare_); }
  /// For tests that must not reach outside.
  void disable(std::string_view name);

  wxMenu* make_menu(const std::string& menu, const std::string& label);
  /// That of the menu that it is in, in the user's language. Throws std::out_of_range if it is in none.
  const std::string& menu_title(const Command& command) const { return menu_titles_.at(command.menu); }
  /// An empty name is a separator.
  void pop_up(wxWindow& window, const std::vector<std::string_view>& names) const;
  void add_tool(wxToolBar& bar, std::string_view name, Ink ink = Ink::Line, bool with_label = false) const;
  /// The key of a command, for hints; empty if there is no such command.
  std::string key_of(std::string_view name) const;

 private:
  std::size_t index_of(std::string_view name) const;
  void append(wxMenu& menu, std::size_t index) const;
  void run(std::size_t index);

  wxFrame& frame_;
  std::function<void()> prepare_;
  std::function<void(const std::string&)> complain_;
  std::vector<Command> commands_;
  std::map<std::string, std::string> menu_titles_;
};

}  // namespace stile
