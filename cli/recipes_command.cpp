#include <iostream>

#include "cli/commands.hpp"
#include "cli/compile_file.hpp"
#include "common/files.hpp"
#include "common/text.hpp"
#include "editors/screen/panel_edits.hpp"
#include "editors/screen/recipe_table.hpp"
#include "project/project_file.hpp"

namespace stile {

ExitStatus recipes_command(const std::string& file, const std::string& table) {
  Document document(load_project(file));
  if (table.empty()) {
    std::cout << recipes_csv(document.project());
    return exit_success;
  }
  document.commit(import_recipes(document, read_file(table), table));
  if (document.modified()) document.save_as(file);
  std::cout << file << " has " << count_of(panel_items(document.project(), "recipe").size(), "recipe") << '\n';
  return compile_file(file, Warnings::Grouped).succeeded() ? exit_success : exit_problems;
}

}  // namespace stile
