#include "project/references.hpp"

#include <algorithm>

#include "common/text.hpp"

namespace stile {
namespace {

// The rest of a number, an address or a literal such as T#1s, none of which name a tag.
std::size_t end_of_literal(std::string_view code, std::size_t at) {
  while (at < code.size() && (is_digit(code[at]) || is_ascii_letter(code[at]) || code[at] == '_' || code[at] == '#'))
    ++at;
  return at;
}

/// Puts a new name for an old one wherever it is used, as changes that follow those already in an edit.
class Renamer {
 public:
  Renamer(const Project& project, Edit& edit, std::string_view old_name, std::string new_name)
      : project_(project), edit_(edit), old_(fold_case(old_name)), new_(std::move(new_name)) {}

  /// With `elements`, rungs that name it as an instruction follow too.
  void in_body(std::size_t index, bool elements) {
    const Program& program = project_.programs[index];
    for (std::size_t at = 0; at < program.rungs.size(); ++at) {
      if (fold_case(program.rungs[at].logic.text()).find(old_) == std::string::npos) continue;
      Series series = program.rungs[at].logic.series();
      map_tag_names(series, [this](std::string_view name) { return renamed(name); });
      if (elements) for_each_element(series, [this](Element& element) { element.name = renamed(element.name); });
      if (series == program.rungs[at].logic.series()) continue;
      Rung rung = program.rungs[at];
      rung.logic = Logic(series);
      edit_.changes.push_back(replace_rung(index, at, std::move(rung)));
    }
    if (program.language != st_language) return;
    if (const std::string text = in_code(program.text); text != program.text)
      edit_.changes.emplace_back(text_change(index, program.text, text));
  }

  /// Types and initial values name constants and blocks.
  void in_tags(TagOwner owner, std::optional<std::size_t> except = std::nullopt) {
    const std::vector<Tag>& tags = project_.tags_of(owner);
    for (std::size_t index = 0; index < tags.size(); ++index) {
      Tag tag = tags[index];
      tag.type = in_code(tag.type);
      tag.initial = in_code(tag.initial);
      if (index != except && tag != tags[index]) edit_.changes.push_back(replace_tag(index, std::move(tag), owner));
    }
  }

  /// Whether the program has a tag of its own with that name, in its table or in its text.
  static bool declares(const Program& program, std::string_view name) {
    if (find_named(program.tags, name)) return true;
    const std::string text = fold_case(program.text);
    const std::string_view header = std::string_view(text).substr(0, text.rfind("END_VAR") + 1);
    bool found = false;
    map_tag_names(header, [&](std::string_view word) {
      const std::string_view after = trim(header.substr(word.data() + word.size() - header.data()));
      const bool declared =
          (after.starts_with(':') && !after.starts_with(":=")) || after.starts_with(',') || after.starts_with("AT ");
      found = found || (declared && same_name(word, name));
      return std::string();
    });
    return found && text.find("VAR_EXTERNAL") == std::string::npos;
  }

 private:
  std::string renamed(std::string_view name) const { return same_name(name, old_) ? new_ : std::string(name); }
  std::string in_code(std::string_view code) const {
    return map_tag_names(code, [this](std::string_view name) { return renamed(name); });
  }

  const Project& project_;
  Edit& edit_;
  std::string old_;
  std::string new_;
};

}  // namespace

std::string map_tag_names(std::string_view code, const std::function<std::string(std::string_view)>& replacement) {
  std::string mapped;
  int brackets = 0;
  bool after_dot = false;
  for (std::size_t at = 0, end = 0; at < code.size(); at = end) {
    end = std::min(skip_string_or_comment(code, at), code.size());
    const std::size_t length = end == at ? name_length(code.substr(at)) : 0;
    const bool member = after_dot;
    if (!is_space(code[at])) after_dot = code[at] == '.' && (at == 0 || code[at - 1] != '.');
    if (length > 0) {
      end = at + length;
      const std::string_view after = code.substr(std::min(code.find_first_not_of(" \t\r\n", end), code.size()));
      const bool pin = brackets > 0 && (after.starts_with(":=") || after.starts_with("=>"));
      if (after.starts_with('#')) {
        end = end_of_literal(code, end);
      } else if (!member && !pin) {
        mapped += replacement(code.substr(at, length));
        continue;
      }
    } else if (end == at) {
      brackets += code[at] == '(' ? 1 : code[at] == ')' ? -1 : 0;
      end = code[at] == '%' || is_digit(code[at]) ? end_of_literal(code, at + 1) : at + 1;
    }
    mapped += code.substr(at, end - at);
  }
  return mapped;
}

void map_tag_names(Series& series, const std::function<std::string(std::string_view)>& replacement) {
  for_each_element(series, [&](Element& element) {
    // These name labels.
    if (same_name(element.name, "LABEL") || same_name(element.name, "JUMP") || same_name(element.name, "CALL")) return;
    for (Argument& argument : element.arguments) argument.text = map_tag_names(argument.text, replacement);
  });
}

Edit change_tag(const Project& project, std::size_t index, Tag tag, TagOwner owner) {
  const std::vector<Tag>& tags = project.tags_of(owner);
  const Tag& old = tags.at(index);
  if (tag == old) return {};
  const std::string name = tag.name;
  Edit edit{name == old.name ? "Change tag" : "Rename tag", {replace_tag(index, std::move(tag), owner)}};
  // Following a rename onto another tag's name would merge the two for good.
  const bool free = find_named(tags, name).value_or(index) == index;
  if (name == old.name || !is_name(name) || !free || find_named(tags, old.name) != index) return edit;

  Renamer renamer(project, edit, old.name, name);
  renamer.in_tags(owner, index);
  for (std::size_t program = 0; program < project.programs.size(); ++program) {
    if (owner ? program != *owner : Renamer::declares(project.programs[program], old.name)) continue;
    renamer.in_body(program, false);
    if (!owner) renamer.in_tags(program);
  }
  return edit;
}

Edit change_program_name(const Project& project, std::size_t index, const std::string& name) {
  Program program = project.programs.at(index);
  const std::string old_name = std::exchange(program.name, name);
  Edit edit{"Rename " + std::string(info(program.kind).noun), {ProgramSplice{index, 1, {program}}}};
  if (!program.is_callable() || find_named(project.tags, old_name)) return edit;
  Renamer renamer(project, edit, old_name, name);
  renamer.in_tags(std::nullopt);
  for (std::size_t user = 0; user < project.programs.size(); ++user) {
    if (Renamer::declares(project.programs[user], old_name)) continue;
    renamer.in_body(user, true);
    renamer.in_tags(user);
  }
  return edit;
}

}  // namespace stile
