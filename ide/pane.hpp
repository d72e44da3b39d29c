#pragma once

#include <string>
#include <vector>

#include "compiler/problem.hpp"
#include "ide/commands.hpp"
#include "workbench/debug/debugging.hpp"
#include "workbench/panel_feed.hpp"
#include "workbench/properties/properties.hpp"
#include "workbench/workbench.hpp"

namespace stile {

/// What the shared commands can do with a tab or a docked pane. They go to the one that last had the focus.
class Pane {
 public:
  virtual ~Pane() = default;

  /// Stores text that is still being typed.
  virtual void finish_editing() {}
  /// Nothing leaves the properties pane to the current tab.
  virtual Properties properties() { return {}; }
  /// The name by which the controller knows what is selected; empty if that is not a variable.
  virtual std::string current_variable() const { return ""; }

  /// For F1: an instruction's name, or a language's.
  virtual std::string help_topic() const { return ""; }

  virtual bool can_delete() const { return false; }
  virtual void delete_selection() {}
  /// Empty if there is nothing to copy.
  virtual std::string copy() const { return ""; }
  virtual bool can_copy() const { return false; }
  virtual bool can_paste() const { return false; }
  virtual void paste(const std::string& /*text*/) {}
};

/// What every pane may use. It outlives them all.
struct Shell {
  Workbench& workbench;
  Commands& commands;
  PanelFeed& panel;
  Debugging& debugging;
  /// Opens the tab for a place, and selects it.
  std::function<void(const Place&)> show;

  /// The same for a place in the running program, in its instance. The second narrows it down, unless it is empty.
  std::function<void(const CodePlace&, const Place&)> show_code;
  /// To be called when what `Pane::properties` would return has changed.
  std::function<void()> selection_changed;

  void complain(const std::string& message) const { workbench.noticed.emit(Workbench::Tone::Trouble, message); }
};

/// The online commands for the current variable, as context menus list them.
inline const std::vector<std::string_view> value_menu = {
    "uses",     "rename",    "why",   "previous-change", "", "toggle", "pulse", "write",          "",
    "force-on", "force-off", "force", "release",         "", "watch",  "trace", "break-on-change"};

}  // namespace stile
