#include "workbench/project_edits.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <utility>

#include "common/text.hpp"
#include "compiler/hardware/configuration.hpp"
#include "compiler/outline.hpp"
#include "project/references.hpp"
#include "runtime/memory/scalar_text.hpp"
#include "search/rename.hpp"

namespace stile {
namespace {

using Kind = Program::Kind;

constexpr std::string_view no_direction = "local";

constexpr auto all_tag_fields = std::to_array<TagField>({
    {"Name", "Renaming a tag renames it in the logic too", &Tag::name},
    {"Direction", "Inputs, outputs and in-outs are the block's pins; a temp starts afresh in each call",
     &Tag::direction},
    {"Type", "Such as INT, TON, STRING[20], ARRAY[1..8] OF REAL, or a type of the project", &Tag::type},
    {"Address", "Such as %I1, %R10 or %R10.3. Only wiring and other devices need one", &Tag::address},
    {"Initial", "The value at the start. For an input, how the simulated switch starts", &Tag::initial},
    {"Safe",
     "For an output, its value while the controller is stopped or faulted, or hold to keep the last. Empty is off",
     &Tag::safe},
    {"Retain", "Keeps its value across restarts and downloads, as %R and %M always do", nullptr, &Tag::retain},
    {"Constant", "Always has its initial value", nullptr, &Tag::constant},
    {"Comment", "Shown beneath the tag in rungs", &Tag::comment},
});

template <typename Item>
void require_free_name(const std::vector<Item>& items, std::size_t own_index, std::string_view name,
                       std::string_view noun) {
  if (const std::string fault = fault_in_name(name); !fault.empty()) fail("Not changed: {}.", fault);
  if (find_named(items, name).value_or(own_index) != own_index)
    fail("Not changed: there is already a {} '{}'.", noun, name);
}

IoModule new_module(const Project& project, std::string_view type_name) {
  const ModuleType* type = hardware_catalogue().find_module(type_name);
  if (!type) fail("There is no module '{}'.", excerpt(type_name));
  std::map<Area, std::uint32_t> used;
  for (const IoModule& module : project.modules) {
    const ModuleType* other = hardware_catalogue().find_module(module.type);
    const std::vector<std::string> addresses = split(module.address, ',');
    for (std::size_t bank = 0; other && bank < std::min(addresses.size(), other->further.size() + 1); ++bank) {
      if (const std::optional<Address> at = try_parse_address(trim(addresses[bank])))
        used[at->area] = std::max(used[at->area], at->index + other->bank(bank).channels);
    }
  }
  std::vector<std::string> firsts;
  for (std::size_t bank = 0; bank <= type->further.size(); ++bank)
    firsts.push_back(to_string({type->bank(bank).area, used[type->bank(bank).area]}));
  return {type->name, join(firsts, ", "), type->ranges.empty() ? "" : type->ranges[0].name};
}

std::string starting_text(const Program& program) {
  switch (program.kind) {
  case Kind::Function: return fmt::format("VAR_INPUT\n  Value : INT;\nEND_VAR\n\n{} := Value;\n", program.name);
  case Kind::FunctionBlock:
    return "VAR_INPUT\n  Enable : BOOL;\nEND_VAR\nVAR_OUTPUT\n  Done : BOOL;\nEND_VAR\n\nDone := Enable;\n";
  case Kind::Types:
    return "// Colour : (Red, Amber, Green);\n//\n// Recipe : STRUCT\n//   Name : STRING[20];\n//   Doses : "
           "ARRAY[1..4] OF REAL;\n// END_STRUCT\n";
  case Kind::Test:
    return "-- Also: set, get, wait, scan, always, force. Press F1 for the rest.\n"
           "test(\"the motor starts\", function()\n  press(\"Start\")\n  eventually(\"Motor\", true, \"1s\")\n  "
           "never(\"Motor\", false, \"5s\")\nend)\n";
  case Kind::Plant:
    return "-- Called before each scan, with the seconds since the last.\nfunction step(dt)\n  -- set(\"At_Speed\", "
           "get(\"Motor\"))\nend\n";
  default: return "";
  }
}

}  // namespace

void require_unlocked(const Program& program) {
  if (program.lock) fail("{} is locked. Project > Unlock asks for its password.", excerpt(program.name));
}

std::string TagField::get(const Tag& tag) const {
  if (text == &Tag::direction && tag.direction.empty()) return std::string(no_direction);
  return text ? tag.*text : tag.*flag ? "true" : "false";
}

std::vector<const TagField*> tag_fields(const Project& project, TagOwner owner) {
  const bool has_pins = owner && project.programs[*owner].is_callable();
  std::vector<const TagField*> fields;
  for (const TagField& field : all_tag_fields) {
    if (has_pins ? field.text != &Tag::address && field.text != &Tag::safe : field.text != &Tag::direction)
      fields.push_back(&field);
  }
  return fields;
}

std::vector<std::string> direction_choices() {
  return {std::string(input_direction), std::string(output_direction), std::string(in_out_direction),
          std::string(no_direction), std::string(temp_direction)};
}

void set_tag_field(Document& document, TagOwner owner, std::size_t index, const TagField& field,
                   std::string_view value) {
  const Project& project = document.project();
  if (owner) require_unlocked(project.programs[*owner]);
  const std::vector<Tag>& tags = project.tags_of(owner);
  const bool is_new = index >= tags.size();
  value = trim(value);
  if (is_new && (value.empty() || (field.flag && value != "true"))) return;
  Tag tag = is_new ? Tag{unused_name(project, "Tag")} : tags[index];
  if (field.text == &Tag::name) require_free_name(tags, index, value, "tag");
  if (field.text == &Tag::name && !is_new) {
    const std::string whole_name = owner ? project.programs[*owner].name + "." + tag.name : tag.name;
    const Place place{.program = owner ? std::optional(static_cast<std::uint32_t>(*owner)) : std::nullopt,
                      .tag = static_cast<std::uint32_t>(index)};
    return document.commit(rename(document, {.name = whole_name, .tag = tag, .place = place}, std::string(value)));
  }
  if (field.flag) {
    tag.*field.flag = value == "true";
  } else {
    const bool upper_case = field.text == &Tag::address || (field.text == &Tag::type && scalar_named(value));
    tag.*field.text = upper_case ? fold_case(value)
                                 : std::string(field.text == &Tag::direction && value == no_direction ? "" : value);
  }
  // A word address on a tag that is still a BOOL can only mean that the type is yet to be chosen.
  if (const auto address = try_parse_address(value); address && field.text == &Tag::address && tag.type == "BOOL") {
    tag.type = name_of(address->natural_type());
    if (address->type) tag.address = to_string(*address);
  }
  document.commit(is_new ? Edit{"Add tag", {append_tags(project, {std::move(tag)}, owner)}}
                         : change_tag(project, index, std::move(tag), owner));
}

void delete_tags(Document& document, TagOwner owner, std::vector<std::size_t> indices) {
  std::sort(indices.begin(), indices.end(), std::greater<>());
  Edit edit{indices.size() == 1 ? "Delete tag" : "Delete tags"};
  for (const std::size_t index : indices) edit.changes.emplace_back(TagSplice{owner, {index, 1, {}}});
  document.commit(std::move(edit));
}

std::size_t add_program(Document& document, std::string_view name, Kind kind, std::string_view language) {
  const std::size_t index = document.project().programs.size();
  require_free_name(document.project().programs, index, name, "program");
  Program program{.name = std::string(name),
                  .language = std::string(info(kind).language.empty() ? language : info(kind).language),
                  .kind = kind,
                  .returns = kind == Kind::Function ? "INT" : ""};
  if (program.is_ladder()) {
    program.rungs.emplace_back();
  } else if (program.is_chart()) {
    program.chart = {.steps = {{"S1", true}}, .transitions = {{{"S1"}, {"S1"}}}};
  } else if (!program.is_diagram()) {
    program.text = starting_text(program);
  }
  document.commit({"Add " + std::string(info(kind).noun), {ProgramSplice{index, 0, {std::move(program)}}}});
  return index;
}

void rename_program(Document& document, std::size_t index, std::string_view name) {
  if (document.project().programs.at(index).name == name) return;

  document.commit(program_renamed(document, static_cast<std::uint32_t>(index), std::string(name)));
}

void set_program_field(Document& document, std::size_t index, std::string Program::*field, std::string_view value) {
  Program program = document.project().programs.at(index);
  if (std::exchange(program.*field, value) == value) return;
  document.commit({"Change " + std::string(info(program.kind).noun), {ProgramSplice{index, 1, {std::move(program)}}}});
}

void delete_program(Document& document, std::size_t index) {
  document.commit(
      {"Delete " + std::string(info(document.project().programs.at(index).kind).noun), {ProgramSplice{index, 1, {}}}});
}

std::optional<std::size_t> neighbour_of(const Project& project, std::size_t index, bool after) {
  for (std::size_t other = after ? index + 1 : index - 1; other < project.programs.size(); after ? ++other : --other) {
    if (project.programs[other].kind == project.programs[index].kind) return other;
  }
  return std::nullopt;
}

void swap_programs(Document& document, std::size_t one, std::size_t other) {
  const std::vector<Program>& programs = document.project().programs;
  const auto [first, last] = std::minmax({one, other});
  std::vector<Program> run(programs.begin() + static_cast<std::ptrdiff_t>(first),
                           programs.begin() + static_cast<std::ptrdiff_t>(last) + 1);
  std::swap(run.front(), run.back());
  document.commit({"Move program", {ProgramSplice{first, last - first + 1, std::move(run)}}});
}

void set_project_setting(Document& document, std::string ProjectSettings::*field, const std::string& value) {
  ProjectSettings settings = document.project().settings;
  if (std::exchange(settings.*field, value) != value) document.commit({"Change project", {settings}});
}

void set_task_field(Document& document, std::size_t index, std::string CyclicTask::*field, std::string_view value) {
  const Project& project = document.project();
  const bool is_new = index >= project.tasks.size();
  value = trim(value);
  if (is_new && value.empty()) return;
  CyclicTask task = is_new ? CyclicTask{unused_name(project, "Task")} : project.tasks[index];
  if (field == &CyclicTask::name) require_free_name(project.tasks, index, value, "task");
  const bool needs_prefix = field == &CyclicTask::interval && parse_duration(value) && is_digit(value[0]);
  task.*field = (needs_prefix ? "T#" : "") + std::string(value);
  Edit edit{is_new ? "Add task" : "Change task", {TaskSplice{index, is_new ? 0U : 1U, {task}}}};
  for (std::size_t at = 0; at < project.programs.size() && !is_new && field == &CyclicTask::name; ++at) {
    if (!same_name(project.programs[at].task, project.tasks[index].name)) continue;
    Program program = project.programs[at];
    program.task = task.name;
    edit.changes.emplace_back(ProgramSplice{at, 1, {std::move(program)}});
  }
  document.commit(std::move(edit));
}

void add_module(Document& document, std::string_view type) {
  document.commit(
      {"Add module", {ModuleSplice{document.project().modules.size(), 0, {new_module(document.project(), type)}}}});
}

void change_module_type(Document& document, std::size_t index, std::string_view type) {
  IoModule module = document.project().modules.at(index);
  const IoModule fresh = new_module(document.project(), type);
  const std::optional<Address> address = try_parse_address(module.address);
  if (same_name(module.type, fresh.type)) return;
  module.type = fresh.type;
  if (const auto wanted = try_parse_address(fresh.address); !address || !wanted || address->area != wanted->area)
    module.address = fresh.address;
  try {
    place_module(module);
  } catch (const Error&) {
    module.range = fresh.range;
  }
  document.commit({"Change module", {ModuleSplice{index, 1, {std::move(module)}}}});
}

void set_module_field(Document& document, std::size_t index, std::string IoModule::*field, std::string_view value) {
  IoModule module = document.project().modules.at(index);
  module.*field = field == &IoModule::address ? fold_case(trim(value)) : std::string(trim(value));
  if (module != document.project().modules[index])
    document.commit({"Change module", {ModuleSplice{index, 1, {std::move(module)}}}});
}

void set_channel_range(Document& document, std::size_t index, std::size_t channel, const std::string& range) {
  std::vector<std::string> ranges;
  for (const SignalRange* each : place_module(document.project().modules.at(index)).ranges)
    ranges.push_back(each->name);
  ranges.at(channel) = range;
  const bool alike = std::all_of(ranges.begin(), ranges.end(), [&](const std::string& name) { return name == range; });
  set_module_field(document, index, &IoModule::range, alike ? range : join(ranges, ", "));
}

}  // namespace stile
