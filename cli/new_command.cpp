#include <iostream>

#include "cli/commands.hpp"
#include "common/error.hpp"
#include "project/project_file.hpp"
#include "project/templates.hpp"

namespace stile {

ExitStatus new_command(const std::string& file, const std::string& template_name) {
  Project project = load_template(template_name);
  if (std::filesystem::exists(file)) fail("{} already exists; choose another name", file);
  start_from_template(project, std::filesystem::path(file).stem().string());
  save_project(project, file);
  std::cout << "Created " << file << '\n';
  return exit_success;
}

}  // namespace stile
