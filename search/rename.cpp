#include "search/rename.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "compiler/panel/flatten.hpp"
#include "compiler/problem.hpp"
#include "editors/names.hpp"
#include "project/references.hpp"
#include "runtime/image/variables.hpp"
#include "search/code_tokens.hpp"
#include "search/project_texts.hpp"
#include "search/uses.hpp"

namespace stile {
namespace {

using Kind = Declared::Kind;

bool has_parameter(const PanelNode& page, std::string_view name) {
  const std::vector<std::string> parameters = parameters_of(page);
  return std::any_of(parameters.begin(), parameters.end(),
                     [&](const std::string& each) { return same_name(each, name); });
}

void require_free(const Names& global, const DeclaredNames& names, const Declared& what, const std::string& name) {
  if (const std::string fault = fault_in_name(name); !fault.empty()) fail("Not renamed: {}.", fault);
  if (same_name(name, what.tag.name)) return;
  const bool is_everywhere = what.name == what.tag.name;
  const Declared* const other =
      names.find_path(std::nullopt, what.name.substr(0, what.name.size() - what.tag.name.size()) + name);
  if (other) fail("Not renamed: there is already a '{}' ({}).", other->name, describe(other->place, global.project()));
  if (what.kind == Kind::Point || what.kind == Kind::ChartPart) return;
  if (find_named(global.enumerators(), name) || system_bit_named(name) ||
      (is_everywhere && (find_named(global.project().programs, name) || find_named(global.connected(), name))))
    fail("Not renamed: '{}' already means something else in this project.", name);
  if (what.kind == Kind::Definition && global.find_instruction(name).block)
    fail("Not renamed: there is already an instruction '{}'.", name);
}

/// Every use must mean afterwards what it means now.
void require_same_meanings(const Document& document, const DeclaredNames& names, const Declared& what,
                           const std::string& name) {
  const Project& project = document.project();
  const bool may_clash =
      std::any_of(names.all().begin(), names.all().end(),
                  [&](const Declared& each) { return each.name != what.name && same_name(each.tag.name, name); }) ||
      std::any_of(project.panel.children.begin(), project.panel.children.end(),
                  [&](const PanelNode& page) { return has_parameter(page, name); });
  if (!may_clash && std::none_of(project.programs.begin(), project.programs.end(),
                                 [](const Program& each) { return each.lock.has_value(); }))
    return;
  const bool is_everywhere = what.name == what.tag.name;
  for_each_use(document, names, [&](const UseSite& use) {
    if (!use.declared) return;
    const bool is_it = use.declared->name == what.name;
    if (is_it && use.place.program && project.programs[*use.place.program].lock)
      fail("Not renamed: {} uses it, and is locked. Unlock that first.", project.programs[*use.place.program].name);
    if (same_name(name, what.tag.name) || what.kind == Kind::Point || what.kind == Kind::ChartPart) return;
    const Declared* const own =
        is_it && is_everywhere && use.place.program ? names.find(use.place.program, name) : nullptr;
    const bool is_hidden =
        (own && own->kind == Kind::Tag) || (is_it && use.place.panel && !use.place.panel->empty() &&
                                            has_parameter(project.panel.children[use.place.panel->front()], name));
    const bool hides = is_everywhere ? use.declared->kind == Kind::ChartPart && same_name(use.path, name)
                                     : use.place.program == what.place.program &&
                                           same_name(use.path.substr(0, name_length(use.path)), name);
    if (is_hidden || hides)
      fail("Not renamed: in {}, '{}' already means something else.", describe(use.place, project), name);
  });
}

/// Rewrites what `project/references` cannot: the strings of scripts, and what it takes types to recognise.
class Followers {
 public:
  Followers(const Document& before, const Project& renamed, TagOwner owner, std::string old_name,
            const std::string& name)
      : before_(before),
        renamed_(renamed),
        owner_(owner ? &before.project().programs[*owner] : nullptr),
        old_(std::move(old_name)),
        name_(name),
        names_(before) {}

  void add_to(Edit& edit) {
    const std::string folded = fold_case(old_);
    Project project = renamed_;
    std::vector<Change> changes = visit_texts(project, [&](const ProjectText& each) -> std::optional<std::string> {
      if (each.kind == ProjectText::Kind::Words || (!owner_ && each.kind != ProjectText::Kind::Lua) ||
          fold_case(each.text).find(folded) == std::string::npos)
        return std::nullopt;
      TextPatch patch(each.text);
      if (each.kind == ProjectText::Kind::Code) in_code(patch, each.text, each.place);
      for (const ScriptString& string :
           each.kind == ProjectText::Kind::Lua ? strings_in_script(each.text) : std::vector<ScriptString>()) {
        if (!string.function.empty()) in_code(patch, string.text, {});
      }
      return patch.result();
    });
    if (owner_ && owner_->is_callable()) {
      apply(project, {"", changes});
      for (std::size_t index = 0; index < project.programs.size(); ++index)
        in_diagram(changes, index, project.programs[index].diagram);
    }
    std::move(changes.begin(), changes.end(), std::back_inserter(edit.changes));
  }

 private:
  bool is_owner(std::string_view path, TagOwner program) const {
    const Names& names = names_.of(program);
    std::string type = names.type_of(path);
    // From outside, a program's instances go after its name.
    const std::size_t first = name_length(path);
    const std::optional<std::size_t> outer = type.empty() && first < path.size()
                                                 ? find_named(before_.project().programs, path.substr(0, first))
                                                 : std::nullopt;
    if (outer) type = Names(before_, outer).type_of(path.substr(first + 1));
    const bool is_instance = owner_->kind == Program::Kind::FunctionBlock && same_name(trim(type), owner_->name);
    return is_instance || ((type.empty() || !owner_->returns.empty()) && same_name(path, owner_->name));
  }

  void in_code(TextPatch& patch, std::string_view code, const Place& place) const {
    const CodeTokens tokens(code);
    for (std::size_t at = 0; at < tokens.size(); ++at) {
      if (tokens[at].kind != Token::Kind::Name || !same_name(tokens[at].text, old_)) continue;
      const bool is_member = tokens[at - 1].is("."), is_pin = tokens.names_pin(at);
      // The owner stands before the dot, or before the bracket that the pin is in.
      const std::size_t last = is_member ? at - 2 : is_pin ? tokens.partner(at, -1) - 1 : SIZE_MAX;
      bool is_it = !owner_ && !is_member;
      if (owner_ && last < at) is_it = is_owner(tokens.text(tokens.start_of_path(last), last + 1), place.program);
      // An instance's initial value names its pins too.
      if (owner_ && is_pin && place.tag && last >= at)
        is_it = same_name(trim(renamed_.tags_of(place.program)[*place.tag].type), owner_->name);
      if (owner_ && is_pin && last < at && tokens[last].is(":="))
        is_it = same_name(tokens[last - 1].text, owner_->name);
      if (is_it) patch.replace(tokens[at].text, name_);
    }
  }

  void in_diagram(std::vector<Change>& changes, std::size_t index, const Diagram& before) const {
    Diagram diagram = before;
    for (const DiagramNode& called : before) {
      if (!called.is_block() || !same_name(called.text, owner_->name)) continue;
      for (DiagramNode& node : diagram) {
        for (DiagramPin& pin : node.pins) {
          if (node.id == called.id && same_name(pin.name, old_)) pin.name = name_;
          if (same_name(pin.from, called.id + "." + old_)) pin.from = called.id + "." + name_;
        }
      }
    }
    if (diagram != before) changes.emplace_back(diagram_change(index, before, std::move(diagram)));
  }

  const Document& before_;
  const Project& renamed_;
  const Program* owner_;
  std::string old_;
  const std::string& name_;
  NamesCache names_;
};

Edit followed(const Document& document, Edit edit, TagOwner owner, const std::string& old_name,
              const std::string& name) {
  Project renamed = document.project();
  apply(renamed, edit);
  Followers(document, renamed, owner, old_name, name).add_to(edit);
  return edit;
}

/// For what is declared in a program's text, or is a type.
Edit renamed_in_code(const Project& project, const Declared& what, const std::string& name) {
  const auto rewrite = [&](const ProjectText& each) -> std::optional<std::string> {
    const bool is_type = what.kind == Kind::Definition;
    if (each.kind != ProjectText::Kind::Code || (!is_type && each.place.program != what.place.program))
      return std::nullopt;
    if (!is_type)
      return map_tag_names(
          each.text, [&](std::string_view word) { return same_name(word, what.tag.name) ? name : std::string(word); });
    const CodeTokens tokens(each.text);
    TextPatch patch(each.text);
    for (std::size_t at = 0; at < tokens.size(); ++at) {
      const std::string_view word =
          tokens[at].text.substr(0, tokens[at].kind == Token::Kind::String ? 0 : name_length(tokens[at].text));
      if (same_name(word, what.tag.name) && !tokens[at - 1].is(".") && !tokens.names_pin(at)) patch.replace(word, name);
    }
    return patch.result();
  };
  return {"Rename", visit_texts(project, rewrite)};
}

}  // namespace

Edit rename(const Document& document, const Declared& what, const std::string& name) {
  const Project& project = document.project();
  if (name == what.tag.name) return {};
  const Place& place = what.place;
  if (place.program && project.programs[*place.program].lock)
    fail("Not renamed: {} is locked. Unlock it first.", project.programs[*place.program].name);
  const DeclaredNames names(project);
  // Of two tags with one name, everything means the first.
  const Declared* const first = names.find_path(std::nullopt, what.name);
  const bool is_used = first && first->place == place;
  require_free(Names(document, std::nullopt), names, what, name);
  if (is_used) require_same_meanings(document, names, what, name);
  if (what.kind == Kind::Point) {
    PanelNode point = *find_node(project.connections, *place.connection);
    point.set("name", name);
    return change_connection(project, *place.connection, std::move(point));
  }
  if (what.kind == Kind::Definition)
    return place.line ? renamed_in_code(project, what, name) : change_program_name(project, *place.program, name);
  if (what.kind == Kind::ChartPart && what.tag.type != step_type_name)
    fail("A transition or an action is renamed in its properties.");
  if (place.step)
    return followed(document, change_step_name(project, *place.program, *place.step, name), place.program,
                    what.tag.name, name);
  Tag tag = what.tag;
  tag.name = name;
  Edit edit =
      place.tag ? change_tag(project, *place.tag, std::move(tag), place.program) : renamed_in_code(project, what, name);
  return is_used ? followed(document, std::move(edit), place.program, what.tag.name, name) : edit;
}

Edit program_renamed(const Document& document, std::uint32_t index, const std::string& name) {
  const Program& program = document.project().programs[index];
  if (program.lock) fail("Not renamed: {} is locked. Unlock it first.", program.name);
  if (const std::string fault = fault_in_name(name); !fault.empty()) fail("Not renamed: {}.", fault);
  if (find_named(document.project().programs, name).value_or(index) != index)
    fail("Not renamed: there is already a program '{}'.", name);
  if (program.is_callable())
    return rename(document, {Kind::Definition, program.name, {program.name}, {.program = index}}, name);
  Edit edit = change_program_name(document.project(), index, name);
  const bool is_named = program.kind == Program::Kind::Program && !document.find_tag(program.name);
  return is_named ? followed(document, std::move(edit), std::nullopt, program.name, name) : edit;
}

std::string warning_after_rename(const Project& renamed, std::string_view old_name) {
  std::vector<Place> places;
  visit_texts(renamed, [&](const ProjectText& each) -> std::optional<std::string> {
    if (each.kind != ProjectText::Kind::Lua) return std::nullopt;
    for (const ScriptString& string : strings_in_script(each.text)) {
      const std::vector<std::string> parts = split(string.text.substr(0, string.text.find('[')), '.');
      if (string.function.empty() &&
          std::any_of(parts.begin(), parts.end(), [&](const std::string& part) { return same_name(part, old_name); }))
        places.push_back(LineIndex(each.text).narrow(each.place, string.text));
    }
    return std::nullopt;
  });
  if (places.empty()) return "";
  return fmt::format("Renamed, but scripts still hold '{}' in {}. The first is in {}.", old_name,
                     count_of(places.size(), "string"), describe(places.front(), renamed));
}

}  // namespace stile
