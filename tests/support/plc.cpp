#include "tests/support/plc.hpp"

#include "project/project_file.hpp"

namespace stile::test {

std::vector<Tag> tags_of(const Lines& declarations) {
  std::vector<Tag> tags;
  for (std::string text : declarations) {
    const auto take = [&](const std::string& mark) {
      const std::size_t at = text.find(mark);
      std::string taken = at == std::string::npos ? "" : text.substr(at + mark.size());
      text = text.substr(0, at);
      return taken;
    };
    Tag& tag = tags.emplace_back();
    tag.retain = take(" ret") == "ain";
    tag.initial = take(" =");
    tag.address = take(" @");
    tag.type = take(":");
    tag.name = text;
  }
  return tags;
}

Project ladder(const Lines& rungs, const Lines& tags) {
  Project project{.settings = {"Test"}, .tags = tags_of(tags), .programs = {{"Main"}}};
  for (const std::string& text : rungs) project.programs[0].rungs.push_back({Logic(text)});
  return project;
}

Project st(const std::string& text, const Lines& tags) {
  return {.settings = {"Test"}, .tags = tags_of(tags), .programs = {{.name = "Main", .language = "st", .text = text}}};
}

Project with(Project project, const std::string& xml) {
  const Project more = parse_project("<project format=\"1\">" + xml + "</project>", "more");
  project.programs.insert(project.programs.end(), more.programs.begin(), more.programs.end());
  project.tasks.insert(project.tasks.end(), more.tasks.begin(), more.tasks.end());
  project.modules.insert(project.modules.end(), more.modules.begin(), more.modules.end());
  project.watches.insert(project.watches.end(), more.watches.begin(), more.watches.end());
  if (!more.panel.children.empty()) project.panel = more.panel;
  if (!more.connections.children.empty()) project.connections = more.connections;
  return project;
}

Lines problems_of(const Project& project) {
  Lines lines;
  for (const Problem& problem : compile(project).problems) {
    lines.push_back(
        fmt::format("{} {}: {}", code_text(problem.code), describe(problem.place, project), problem.message));
  }
  return lines;
}

std::string image_of(const Project& project) {
  std::string image = compile(project).image;
  if (image.empty()) fail("{}", join(problems_of(project), "\n"));
  return image;
}

Plc::Plc(const Project& project)
    : machine(std::make_shared<const Image>(decode_image(image_of(project)))), variables(machine.image()) {
  machine.set_mode(Mode::Run);
}

std::vector<Value> Plc::parse(const std::string& assignments) const {
  std::vector<Value> values;
  for (const std::string& assignment : split(assignments, ' ')) {
    if (assignment.empty()) continue;
    const Lines sides = split(assignment, '=');
    const Variable variable = variables.find_value(sides.at(0));
    values.push_back(variables.parse(variable, sides.at(1)));
  }
  return values;
}

Plc& Plc::set(const std::string& assignments) {
  for (const Value& value : parse(assignments)) machine.write(value);
  return *this;
}

Plc& Plc::force(const std::string& assignments) {
  std::vector<Force> forces;
  for (const Value& value : parse(assignments)) forces.push_back({value.location, value.bits});
  machine.set_forces(forces);
  return *this;
}

Plc& Plc::scan(int count) {
  for (; count > 0; --count, now += period) machine.scan({now});
  return *this;
}

std::string Plc::operator[](const std::string& names) const {
  Lines values;
  for (const std::string& name : split(names, ' '))
    values.push_back(variables.format(variables.find_value(name), machine.memory(), ValueStyle::Plain));
  return join(values, " ");
}

std::string Plc::play(const std::string& input, const std::string& digits, const std::string& watched,
                      const std::string& between) {
  Lines values;
  for (const char digit : digits) values.push_back(set(input + "=" + digit).scan()[watched]);
  return join(values, between);
}

}  // namespace stile::test
