#include <iostream>

#include "cli/commands.hpp"
#include "cli/online/connection.hpp"
#include "common/text.hpp"
#include "compiler/locked/locking.hpp"
#include "project/project_file.hpp"

namespace stile {

ExitStatus lock_command(const std::string& file, const std::string& name, bool locking) {
  Project project = load_project(file);
  const std::optional<std::size_t> index = find_named(project.programs, name);
  if (!index) fail("{} has no program, function or block '{}'", file, excerpt(name));
  const std::string password = ask_password("STILE_LOCK_PASSWORD", "Password of " + name, locking);
  project.programs[*index] = locking ? locked(project, *index, password) : unlocked(project.programs[*index], password);
  save_project(project, file);
  std::cout << (locking ? "Locked " : "Unlocked ") << name << '\n';
  return exit_success;
}

}  // namespace stile
