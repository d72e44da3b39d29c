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

}  // namespace

std::string map_tag_names(std::string_view code, const std::function<std::string(std::string_view)>& replacement) {
  std::string mapped;
  int brackets = 0;
  for (std::size_t at = 0, end = 0; at < code.size(); at = end) {
    end = std::min(skip_string_or_comment(code, at), code.size());
    const std::size_t length = end == at ? name_length(code.substr(at)) : 0;
    if (length > 0) {
      end = at + length;
      const std::string_view before = trim(code.substr(0, at)), after = trim(code.substr(end));
      const bool member = before.ends_with('.') && !before.ends_with("..");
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
    for (Argument& argument : element.arguments) argument.text = map_tag_names(argument.text, replacement);
  });
}

Edit change_tag(const Project& project, std::size_t index, Tag tag) {
  const Tag& old = project.tags.at(index);
  if (tag == old) return {};
  const std::string name = tag.name;
  Edit edit{name == old.name ? "Change tag" : "Rename tag", {replace_tag(index, std::move(tag))}};
  // Following a rename onto another tag's name would merge the two for good.
  const bool free = find_named(project.tags, name).value_or(index) == index;
  if (name == old.name || !is_name(name) || !free || find_named(project.tags, old.name) != index) return edit;

  const auto rename = [&](std::string_view found) { return same_name(found, old.name) ? name : std::string(found); };
  const std::string wanted = fold_case(old.name);
  for (std::size_t program = 0; program < project.programs.size(); ++program) {
    const std::vector<Rung>& rungs = project.programs[program].rungs;
    for (std::size_t at = 0; at < rungs.size(); ++at) {
      if (fold_case(rungs[at].logic.text()).find(wanted) == std::string::npos) continue;
      Series series = rungs[at].logic.series();
      map_tag_names(series, rename);
      if (series == rungs[at].logic.series()) continue;
      Rung rung = rungs[at];
      rung.logic = Logic(series);
      edit.changes.push_back(replace_rung(program, at, std::move(rung)));
    }
  }
  return edit;
}

}  // namespace stile
