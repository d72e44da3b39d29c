#include "project/templates.hpp"

#include <algorithm>

#include "common/encoding.hpp"
#include "common/error.hpp"
#include "common/installation.hpp"
#include "common/text.hpp"
#include "project/project_file.hpp"

namespace stile {

std::vector<std::string> template_names() {
  std::vector<std::string> names;
  std::error_code missing_folder;
  for (const auto& entry : std::filesystem::directory_iterator(data_folder("templates"), missing_folder)) {
    if (entry.path().extension() == ".stile") names.push_back(entry.path().stem().string());
  }
  std::sort(names.begin(), names.end());
  std::stable_partition(names.begin(), names.end(), [](const std::string& name) { return name == empty_template; });
  return names;
}

Project load_template(std::string_view name) {
  const std::vector<std::string> names = template_names();
  if (names.empty()) fail("no templates are installed in {}", data_folder("templates").string());
  for (const std::string& known : names) {
    if (same_name(known, name)) return load_project(data_folder("templates") / (known + ".stile"));
  }
  fail("there is no template '{}'; choose from: {}", excerpt(name), join(names, ", "));
}

void start_from_template(Project& project, std::string_view project_name) {
  // A file's name need not be text.
  project.settings.name = is_utf8(project_name) ? project_name : "Untitled";
  project.settings.comment.clear();
}

}  // namespace stile
