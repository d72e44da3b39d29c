#pragma once

#include "project/project_file.hpp"
#include "project/templates.hpp"
#include "tests/end_to_end/desktop.hpp"
#include "tests/support/plc.hpp"

namespace stile::test {

inline Lines rung_texts(const std::string& file) {
  Lines texts;
  const Project project = load_project(file);
  for (const Rung& rung : project.programs.at(0).rungs) texts.push_back(rung.logic.text());
  return texts;
}

class Ide : public testing::Test, public Desktop {
 protected:
  void open(const Project& project) {
    file = files().write("p.stile", project_xml(project));
    start_ide({file});
    find("title", "p.stile - Stile");
  }
  Lines saved_rungs() {
    find("title", "*p.stile - Stile");
    press("ctrl+s");
    find("title", "p.stile - Stile");
    return rung_texts(file);
  }
  /// Through the command palette.
  void command(const std::string& words) {
    press("ctrl+shift+p");
    wait_for_window("Command palette");
    enter(words);
  }

  /// The switch at the right of an input's row.
  Point switch_of(const std::string& input) {
    const Rect name = find("io", input);
    return {name.right() + 26, name.bottom()};
  }

  void fill_in(const std::string& dialog, const Lines& fields) {
    wait_for_window(dialog);
    for (const std::string& text : fields) {
      type(text);
      press(&text == &fields.back() ? "Return" : "Tab");
    }
  }

  std::string file;
};

}  // namespace stile::test
