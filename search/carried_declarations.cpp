#include "search/carried_declarations.hpp"

#include <set>

#include "common/error.hpp"
#include "common/text.hpp"
#include "compiler/panel/flatten.hpp"
#include "editors/screen/panel_edits.hpp"
#include "project/project_file.hpp"
#include "project/references.hpp"
#include "search/uses.hpp"

namespace stile {
namespace {

void add_words(std::set<std::string>& words, std::string_view text) {
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t length = name_length(text.substr(at));
    if (length > 0) words.insert(fold_case(text.substr(at, length)));
    at += std::max<std::size_t>(length, 1);
  }
}

class Carrier {
 public:
  Carrier(Document& document, TagOwner program, const Project& carried, std::string_view text)
      : document_(document),
        program_(program),
        carried_(carried),
        theirs_(carried),
        own_(find_named(carried.programs, "")) {
    add_words(words_, text);
  }

  /// An editor declares the instances that it pastes, but without their settings and comments.
  void complete(TagOwner owner, std::size_t first_new) {
    Edit edit;
    const std::vector<Tag>& tags = document_.project().tags_of(owner);
    for (std::size_t index = first_new; index < tags.size(); ++index) {
      const Declared* const original = theirs_.find(own_, tags[index].name);
      if (original && original->kind == Declared::Kind::Tag && original->tag.address.empty())
        edit.changes.push_back(replace_tag(index, placed(*original, owner), owner));
    }
    commit(std::move(edit));
  }

  /// False once nothing more is needed.
  bool declare_missing() {
    const DeclaredNames ours(document_.project());
    std::set<const Declared*> wanted;
    taken_.clear();
    for (const Declared& each : ours.all()) {
      if (each.span) taken_.push_back(*each.span);
    }
    for_each_use(document_, ours, [&](const UseSite& use) {
      const std::string_view name = use.path.substr(0, name_length(use.path));
      const Declared* const original = use.declared || !words_.contains(fold_case(name))
                                           ? nullptr
                                           : theirs_.find(use.place.program == program_ ? own_ : std::nullopt, name);
      if (original && original->kind != Declared::Kind::ChartPart && !done_.contains(original)) wanted.insert(original);
      if (!use.declared && use.span && !use.place.module && !words_.contains(fold_case(use.path.substr(1))))
        taken_.push_back(*use.span);
    });
    for (const Declared* const each : wanted) declare(*each);
    return !wanted.empty();
  }

  CarriedIn report;

 private:
  void commit(Edit edit) {
    if (edit.changes.empty()) return;
    document_.commit(std::move(edit));
    document_.merge_last_steps();
  }

  Tag placed(const Declared& original, TagOwner owner) {
    Tag tag = original.tag;
    tag.origin = {};
    if (!owner || !document_.project().programs[*owner].is_callable()) tag.direction.clear();
    if (original.span && std::any_of(taken_.begin(), taken_.end(),
                                     [&](const MemorySpan& span) { return span.overlaps(*original.span); })) {
      tag.address.clear();
      tag.safe.clear();
      report.without_address.push_back(tag.name);
    }
    add_words(words_, tag.type + " " + tag.initial);
    report.declared.push_back(tag.name);
    return tag;
  }

  void declare(const Declared& original) {
    const Project& project = document_.project();
    done_.insert(&original);
    if (original.kind == Declared::Kind::Tag) {
      const TagOwner owner = original.place.program ? program_ : std::nullopt;
      return commit({"", {append_tags(project, {placed(original, owner)}, owner)}});
    }
    Program definition = carried_.programs[*original.place.program];
    // One list may hold several of the types that are wanted.
    if (!added_programs_.insert(*original.place.program).second) return;
    if (find_named(project.programs, definition.name)) definition.name = unused_name(project, definition.name);
    add_words(words_, project_xml({.programs = {definition}}));
    report.declared.push_back(definition.name);
    commit({"", {ProgramSplice{project.programs.size(), 0, {std::move(definition)}}}});
  }

  Document& document_;
  TagOwner program_;
  const Project& carried_;
  const DeclaredNames theirs_;
  TagOwner own_;
  std::set<std::string> words_;
  std::set<const Declared*> done_;
  std::set<std::size_t> added_programs_;
  std::vector<MemorySpan> taken_;
};

void add_named_parts(const PanelNode& panel, const PanelNode& node, std::vector<PanelNode>& parts) {
  for (const auto& [property, value] : node.properties) {
    for (const PanelNode& part : panel.children) {
      const std::vector<std::string> names = split(value, ',');
      const bool is_named = part.kind == "entry"
                                ? property == "table" && same_name(part.get("table"), value)
                                : property.starts_with(part.kind) &&
                                      std::any_of(names.begin(), names.end(), [&](const std::string& name) {
                                        return same_name(trim(name), part.get("name"));
                                      });
      if (!is_named || std::count(parts.begin(), parts.end(), part) > 0) continue;
      parts.push_back(part);
      add_named_parts(panel, part, parts);
    }
  }
  for (const PanelNode& child : node.children) add_named_parts(panel, child, parts);
}

void paste_page(Edit& edit, const Project& project, std::vector<PanelNode> parts) {
  PanelNode& page = parts.front();
  if (find_child(project.panel, page.kind, page.get("name")))
    page.set("name", unused_panel_name(project.panel, page.kind, page.get("name")));
  double highest = 0;
  bool is_taken = false;
  for (const std::uint32_t other : panel_items(project, "screen")) {
    highest = std::max(highest, number_of(project.panel.children[other], "number"));
    is_taken |= number_of(project.panel.children[other], "number") == number_of(page, "number");
  }
  if (page.kind == "screen" && is_taken) page.set("number", fmt::format("{}", highest + 1));
  const auto is_here = [&](const PanelNode& part) {
    return std::any_of(project.panel.children.begin(), project.panel.children.end(), [&](const PanelNode& ours) {
      return ours.kind == part.kind && same_name(ours.get("name"), part.get("name")) &&
             same_name(ours.get("table"), part.get("table"));
    });
  };
  parts.erase(std::remove_if(parts.begin() + 1, parts.end(), is_here), parts.end());
  edit.changes.emplace_back(PanelSplice{{}, {project.panel.children.size(), 0, std::move(parts)}});
}

}  // namespace

Project declarations_to_carry(const Project& project, TagOwner program) {
  Project carried{.tags = project.tags};
  std::copy_if(project.programs.begin(), project.programs.end(), std::back_inserter(carried.programs),
               [](const Program& each) { return each.is_callable() || each.kind == Program::Kind::Types; });
  if (program) carried.programs.push_back({.tags = project.programs[*program].tags});
  return carried;
}

CarriedIn paste_with_declarations(Document& document, TagOwner program, const Project& carried, std::string_view text,
                                  const std::function<void()>& paste) {
  const std::uint64_t revision = document.revision();
  const std::size_t globals = document.project().tags.size(), own = document.project().tags_of(program).size();
  paste();
  if (document.revision() == revision) return {};
  Carrier carrier(document, program, carried, text);
  carrier.complete(std::nullopt, globals);
  if (program) carrier.complete(program, own);
  while (carrier.declare_missing()) {
  }
  return carrier.report;
}

std::string copy_of_program(const Project& project, std::size_t index) {
  return project_xml({.settings = {project.settings.name}, .programs = {project.programs[index]}});
}

std::string copy_of_page(const Project& project, std::uint32_t index) {
  Project copy{.settings = {project.settings.name}};
  copy.panel.children = {project.panel.children[index]};
  add_named_parts(project.panel, project.panel.children[index], copy.panel.children);
  return project_xml(copy);
}

Edit paste_parts(const Project& project, std::string_view text) {
  Project copied = text.starts_with("<?xml") ? parse_project(text, "the clipboard") : Project();
  Edit edit{"Paste"};
  if (copied.programs.size() == 1) {
    if (find_named(project.programs, copied.programs[0].name)) {
      if (copied.programs[0].lock)
        fail("There is already a program '{}', and a locked one cannot be renamed.", excerpt(copied.programs[0].name));
      apply(copied, change_program_name(copied, 0, unused_name(project, copied.programs[0].name)));
    }
    std::string& task = copied.programs[0].task;
    if (task != startup_task && task != idle_task && !find_named(project.tasks, task)) task.clear();
    edit.changes.emplace_back(ProgramSplice{project.programs.size(), 0, std::move(copied.programs)});
  } else if (!copied.panel.children.empty() && is_page(copied.panel.children[0].kind)) {
    paste_page(edit, project, std::move(copied.panel.children));
  } else {
    fail("The clipboard holds no program and no screen.");
  }
  return edit;
}

}  // namespace stile
