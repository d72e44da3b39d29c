#include "tests/fuzz/samples.hpp"

#include <set>

#include "common/files.hpp"
#include "common/installation.hpp"
#include "common/text.hpp"
#include "project/project_file.hpp"
#include "project/templates.hpp"

namespace stile::fuzz {
namespace {

using Words = std::set<std::string, std::less<>>;

void add_words(Words& words, std::string_view text) {
  while (!text.empty()) {
    const std::size_t length = name_length(text);
    if (length > 0) words.emplace(text.substr(0, length));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
}

/// Takes each word once, since samples share names.
void take_named_tags(Project& project, const std::vector<Tag>& tags, Words& words) {
  for (const Tag& tag : tags) {
    if (words.erase(tag.name) == 0) continue;
    project.tags.push_back(tag);
    project.tags.back().direction.clear();
    add_words(words, tag.type);
  }
}

}  // namespace

std::string sample_file(std::string_view name) { return read_file(data_folder("source") / "tests/samples" / name); }

const std::vector<Project>& sample_projects() {
  static const std::vector<Project> projects = [] {
    std::vector<Project> all;
    for (const std::string& name : template_names()) all.push_back(load_template(name));
    for (const std::string name : {"connections", "control", "exchange", "locked", "project"})
      all.push_back(parse_project(sample_file(name + "-1.stile"), name));
    for (Project& project : all) std::erase_if(project.programs, [](const Program& each) { return each.is_script(); });
    return all;
  }();
  return projects;
}

std::vector<Project> sample_parts() {
  std::vector<Project> parts;
  for (const Project& whole : sample_projects()) {
    Project bare = whole;
    std::erase_if(bare.programs, [](const Program& each) { return each.kind == Program::Kind::Program; });
    if (!whole.panel.children.empty()) parts.push_back(bare);
    bare.panel = Project().panel;
    for (const Program& program : whole.programs) {
      if (program.kind == Program::Kind::Program) parts.emplace_back(bare).programs.push_back(program);
    }
  }
  return parts;
}

Project project_around(Program program, std::string_view text) {
  Project project{.settings = {"Fuzz"}, .programs = {std::move(program)}};
  Words words;
  add_words(words, text);
  for (const Project& sample : sample_projects()) {
    take_named_tags(project, sample.tags, words);
    for (const Program& each : sample.programs) take_named_tags(project, each.tags, words);
  }
  for (const Project& sample : sample_projects()) {
    for (const Program& each : sample.programs) {
      const std::string name =
          each.kind == Program::Kind::Types ? each.text.substr(0, name_length(each.text)) : each.name;
      if (each.kind == Program::Kind::Program || words.erase(name) == 0) continue;
      if (!find_named(project.programs, each.name)) project.programs.push_back(each);
    }
  }
  return project;
}

}  // namespace stile::fuzz
