#include "ide/dialogs/dialogs.hpp"
#include "ide/main_frame.hpp"
#include "workbench/project_edits.hpp"

// The Project menu: what a project is made of, getting about in it, and testing it.

namespace stile {

void MainFrame::add_program_commands() {
  Document& document = workbench_.document();
  const auto current = [this]() -> std::optional<std::size_t> {
    if (active_pane() == navigator_) return navigator_->current_program();
    return tabs_->current_pane() ? tabs_->current_pane()->program() : std::nullopt;
  };
  const auto is_logic = [&document, current] {
    return current() && document.project().programs[*current()].is_logic();
  };
  commands_.add({"hardware", "Project", 0, "&Hardware", "", [this] { tabs_->show_hardware(); }});
  commands_.add({"tasks", "Project", 0, "Tas&ks", "", [this] { tabs_->show_tasks(); }});
  commands_.add({"tags", "Project", 0, "Global &tags", "Ctrl+T", [this] { tabs_->show_tags(std::nullopt); }});
  commands_.add({"own-tags", "Project", 0, "&Own tags and pins", "Ctrl+L",
                 [this, current] { tabs_->show_tags(current()); }, is_logic});

  for (const ProgramKindInfo& kind : program_kinds) {
    const auto add = [this, &document, &kind] {
      const std::optional<NewProgram> wanted = ask_new_program(*this, kind, document.project());
      if (wanted)
        shell_.show(
            {.program = static_cast<std::uint32_t>(add_program(document, wanted->name, kind.kind, wanted->language))});
    };
    commands_.add({"add-" + std::string(kind.element), "Project", 1, "Add " + std::string(kind.noun) + "...", "", add});
  }

  const auto rename = [this, &document, current] {
    const std::size_t index = *current();
    const auto name = ask_text(*this, "Rename", "The new name:", document.project().programs[index].name);
    if (name) rename_program(document, index, *name);
  };
  commands_.add(
      {"rename-program", "Project", 2, "&Rename...", "", rename, [current] { return current().has_value(); }});
  commands_.add({"lock",
                 "Project",
                 2,
                 "Lock...",
                 "",
                 [this, &document, current] { lock_or_unlock(*this, document, *current()); },
                 is_logic,
                 "",
                 {},
                 [&document, current, is_logic] {
                   return is_logic() && document.project().programs[*current()].lock ? "Unlo&ck..." : "Lo&ck...";
                 }});
  for (const bool later : {false, true}) {
    const auto neighbour = [&document, current, later] {
      return current() ? neighbour_of(document.project(), *current(), later) : std::nullopt;
    };
    const auto move = [this, &document, current, neighbour] {
      const std::size_t other = *neighbour();
      swap_programs(document, *current(), other);
      navigator_->select_program(other);
    };
    commands_.add({later ? "program-down" : "program-up", "Project", 2, later ? "Move &later" : "Move &earlier", "",
                   move, [neighbour] { return neighbour().has_value(); }});
  }

  const auto next_problem = [this] {
    show_pane("problems");
    problems_->show_next();
  };
  commands_.add({"next-problem", "Project", 3, "&Next problem", "F4", next_problem,
                 [this] { return problems_->row_count() > 0; }});

  const auto run_tests = [this] {
    show_pane("tests");
    workbench_.run_tests();
  };
  const auto testing = [this] { return workbench_.test_run() && !workbench_.test_run()->finished(); };
  const auto transferring = [this] { return workbench_.target().seconds_waited() > 0; };
  const auto cancel = [this, testing, transferring] {
    if (transferring()) workbench_.target().session->abandon();
    if (testing()) workbench_.test_run()->cancel();
    debugging_.inquiry.cancel();
    debugging_.travel.cancel();
  };
  commands_.add({"run-tests", "Project", 4, "Run the te&sts", "Ctrl+U", run_tests, {}, "test"});
  commands_.add({"cancel", "Project", 4, "Cancel tests, a search or a transfer", "Shift+Esc", cancel,
                 [this, testing, transferring] {
                   return testing() || transferring() || debugging_.inquiry.is_busy() || debugging_.travel.is_busy();
                 }});
  commands_.add({"clear-tests", "Project", 4, "Clear test results", "", [this] { workbench_.clear_tests(); },
                 [this] { return workbench_.test_run() != nullptr; }});
}

// An instance of one of the project's blocks leads into that block, with its own online values.
void MainFrame::go_to_definition() {
  const BodyPage& page = *tabs_->current_body();
  const Names names(workbench_.document(), page.program());
  const std::string path = page.current_name();
  const std::optional<std::size_t> block = find_named(workbench_.project().programs, names.type_of(path));
  if (block && workbench_.project().programs[*block].kind == Program::Kind::FunctionBlock) {
    return tabs_->show_instance(*block, names.qualified(path, page.owner(workbench_)));
  }
  if (const std::optional<Place> place = names.definition_of(path)) return shell_.show(*place);
  if (!names.find_instruction(path).block) fail("'{}' is not declared in this project.", path);
  commands_.run("help");
}

}  // namespace stile
