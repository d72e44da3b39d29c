#include "workbench/project_edits.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <utility>

#include "common/text.hpp"
#include "compiler/declarations.hpp"
#include "project/references.hpp"

namespace stile {
namespace {

template <typename Item>
void require_free_name(const std::vector<Item>& items, std::size_t own_index, std::string_view name,
                       std::string_view noun) {
  if (const std::string fault = fault_in_name(name); !fault.empty()) fail("Not changed: {}.", fault);
  if (find_named(items, name).value_or(own_index) != own_index)
    fail("Not changed: there is already a {} '{}'.", noun, name);
}

}  // namespace

std::span<const TagField> tag_fields() {
  static constexpr auto fields = std::to_array<TagField>({
      {"Name", "Renaming a tag renames it in the logic too", &Tag::name},
      {"Type", "An elementary type, or a timer or counter", &Tag::type},
      {"Address", "Such as %I1, %R10 or %R10.3. Only wiring and other devices need one", &Tag::address},
      {"Initial", "The value at the start. For an input, how the simulated switch starts", &Tag::initial},
      {"Retain", "Keeps its value across restarts and downloads, as %R and %M always do", nullptr, &Tag::retain},
      {"Comment", "Shown beneath the tag in rungs", &Tag::comment},
  });
  return fields;
}

void set_tag_field(Document& document, std::size_t index, const TagField& field, std::string_view value) {
  const Project& project = document.project();
  const bool is_new = index >= project.tags.size();
  value = trim(value);
  if (is_new && (value.empty() || (field.flag && value != "true"))) return;
  Tag tag = is_new ? Tag{unused_name(project, "Tag")} : project.tags[index];
  if (field.text == &Tag::name) require_free_name(project.tags, index, value, "tag");
  if (field.flag) {
    tag.*field.flag = value == "true";
  } else {
    const bool upper_case = field.text == &Tag::address || (field.text == &Tag::type && scalar_named(value));
    tag.*field.text = upper_case ? fold_case(value) : std::string(value);
  }
  // A word address on a tag that is still a BOOL can only mean that the type is yet to be chosen.
  if (const auto address = try_parse_address(value); address && field.text == &Tag::address && tag.type == "BOOL") {
    tag.type = name_of(address->natural_type());
    if (address->type) tag.address = to_string(*address);
  }
  document.commit(is_new ? Edit{"Add tag", {append_tags(project, {std::move(tag)})}}
                         : change_tag(project, index, std::move(tag)));
}

void delete_tags(Document& document, std::vector<std::size_t> indices) {
  std::sort(indices.begin(), indices.end(), std::greater<>());
  Edit edit{indices.size() == 1 ? "Delete tag" : "Delete tags"};
  for (const std::size_t index : indices) edit.changes.emplace_back(TagSplice{index, 1, {}});
  document.commit(std::move(edit));
}

std::size_t add_program(Document& document, std::string_view name) {
  const std::size_t index = document.project().programs.size();
  require_free_name(document.project().programs, index, name, "program");
  document.commit({"Add program", {ProgramSplice{index, 0, {Program{.name = std::string(name), .rungs = {Rung()}}}}}});
  return index;
}

void rename_program(Document& document, std::size_t index, std::string_view name) {
  Program program = document.project().programs.at(index);
  if (program.name == name) return;
  require_free_name(document.project().programs, index, name, "program");
  program.name = name;
  document.commit({"Rename program", {ProgramSplice{index, 1, {std::move(program)}}}});
}

void delete_program(Document& document, std::size_t index) {
  document.commit({"Delete program", {ProgramSplice{index, 1, {}}}});
}

void move_program_down(Document& document, std::size_t index) {
  const std::vector<Program>& programs = document.project().programs;
  document.commit({"Move program", {ProgramSplice{index, 2, {programs.at(index + 1), programs.at(index)}}}});
}

}  // namespace stile
