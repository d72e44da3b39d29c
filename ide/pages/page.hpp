#pragma once

#include <optional>
#include <string>

#include "ide/pane.hpp"

namespace stile {

/// A tab in the middle of the window.
class Page : public Pane {
 public:
  virtual std::string title() const = 0;
  /// False once what it shows has been deleted. Nothing else may then be called.
  virtual bool alive() const { return true; }
  /// The program whose body or tags it shows.
  virtual std::optional<std::size_t> program() const { return std::nullopt; }
  /// What tells it from other tabs of its kind, if it shows part of the panel.
  virtual std::string subject() const { return ""; }
  virtual void show(const Place& /*place*/) {}
};

/// The editor of a program's body, in whatever language, or of a screen, which has no program.
class BodyPage : public Page {
 public:
  /// For a function block, the instance to show online.
  void choose_instance(std::string name) { instance_ = std::move(name); }

  /// In steps; 0 goes back to the usual size.
  virtual void zoom_by(int steps) = 0;
  /// What is at the cursor: a tag, a member, a type or an instruction.
  virtual std::string current_name() const = 0;
  /// The rung, line, step or transition at the cursor.
  virtual std::optional<Place> current_place() const { return std::nullopt; }
  /// What the program's own tags go after in the controller.
  std::string owner(const Workbench& workbench) const {
    return program() ? workbench.live().owner_for(workbench.project().programs[*program()], instance_) : "";
  }

 protected:
  const std::string& instance() const { return instance_; }
  std::string title_in(const Workbench& workbench) const {
    const Program& shown = workbench.project().programs[*program()];
    const std::string watched =
        shown.kind == Program::Kind::FunctionBlock && workbench.live().online() ? owner(workbench) : "";
    return watched.empty() ? shown.name : shown.name + " \u00B7 " + watched;
  }

 private:
  std::string instance_;
};

}  // namespace stile
