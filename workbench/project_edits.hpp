#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "project/document.hpp"

// Edits of tags and programs as the IDE makes them. One that cannot be made throws Error.

namespace stile {

void require_unlocked(const Program& program);

/// A field of a tag, as the tag table and the properties pane both show it.
struct TagField {
  std::string_view label;
  std::string_view help;
  std::string Tag::*text = nullptr;
  bool Tag::*flag = nullptr;

  /// "true" or "false" for a flag.
  std::string get(const Tag& tag) const;
};

/// Those that the owner's tags can have. The comment comes last.
std::vector<const TagField*> tag_fields(const Project& project, TagOwner owner);
std::vector<std::string> direction_choices();

/// With the index one past the last tag, adds a tag.
void set_tag_field(Document& document, TagOwner owner, std::size_t index, const TagField& field,
                   std::string_view value);
void delete_tags(Document& document, TagOwner owner, std::vector<std::size_t> indices);

/// It starts with a small example where an empty one would leave the user guessing. Returns its index.
std::size_t add_program(Document& document, std::string_view name, Program::Kind kind = Program::Kind::Program,
                        std::string_view language = ladder_language);
void rename_program(Document& document, std::size_t index, std::string_view name);
void set_program_field(Document& document, std::size_t index, std::string Program::*field, std::string_view value);
void delete_program(Document& document, std::size_t index);
/// The nearest one of the same kind, before or after it.
std::optional<std::size_t> neighbour_of(const Project& project, std::size_t index, bool after);
void swap_programs(Document& document, std::size_t one, std::size_t other);

void set_project_setting(Document& document, std::string ProjectSettings::*field, const std::string& value);

/// With the index one past the last task, adds a task. Programs follow a task that is renamed.
void set_task_field(Document& document, std::size_t index, std::string CyclicTask::*field, std::string_view value);

/// At the first addresses after the other modules of its area.
void add_module(Document& document, std::string_view type);
/// Keeps its address and range where the new type can use them.
void change_module_type(Document& document, std::size_t index, std::string_view type);
void set_module_field(Document& document, std::size_t index, std::string IoModule::*field, std::string_view value);
void set_channel_range(Document& document, std::size_t index, std::size_t channel, const std::string& range);

}  // namespace stile
