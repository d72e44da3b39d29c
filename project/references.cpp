#include "project/references.hpp"

#include <algorithm>

#include "common/text.hpp"
#include "project/chart_graph.hpp"

namespace stile {
namespace {

// The rest of a number, an address or a literal such as T#1s, none of which name a tag.
std::size_t end_of_literal(std::string_view code, std::size_t at) {
  while (at < code.size() && (is_digit(code[at]) || is_ascii_letter(code[at]) || code[at] == '_' || code[at] == '#'))
    ++at;
  return at;
}

using Rewrite = std::function<std::string(std::string_view)>;

bool names_labels(const Element& element) {
  return same_name(element.name, "LABEL") || same_name(element.name, "JUMP") || same_name(element.name, "CALL");
}

/// Whether a member of a step comes after `name`, which points into `code`.
bool reads_step(std::string_view code, std::string_view name) {
  const std::string_view rest = trim(code.substr(name.data() + name.size() - code.data()));
  const std::string_view dotted = rest.starts_with('.') ? trim(rest.substr(1)) : "";
  const std::string member = fold_case(dotted.substr(0, name_length(dotted)));
  return member == "X" || member == "T" || member == "EARLY" || member == "LATE";
}

// A bare name means the step only where no global tag has it.
Rewrite step_renaming(const std::string& old_name, const std::string& name, const std::vector<Tag>& globals) {
  return [=, was_hidden = find_named(globals, old_name), is_hidden = find_named(globals, name)](std::string_view code) {
    return map_tag_names(code, [&](std::string_view word) {
      if (!same_name(word, old_name) || (was_hidden && !reads_step(code, word))) return std::string(word);
      return is_hidden && !reads_step(code, word) ? name + ".X" : name;
    });
  };
}

/// Puts `wanted` for the dotted name `old_name`, in strings too. With `as_owner`, only where a member follows it.
std::string with_path_renamed(std::string_view text, const std::string& old_name, const std::string& wanted,
                              bool as_owner) {
  const std::vector<std::string> parts = split(old_name, '.');
  std::string changed;
  for (std::size_t at = 0; at < text.size();) {
    std::size_t end = at, last = at;
    const bool matches = std::all_of(parts.begin(), parts.end(),
                                     [&](const std::string& part) {
                                       if (end > at && !text.substr(end++).starts_with('.')) return false;
                                       last = end;
                                       end += name_length(text.substr(end));
                                       return end > last && same_name(text.substr(last, end - last), part);
                                     }) &&
                         (!as_owner || text.substr(end).starts_with('.'));
    if (!matches) end = at + std::max<std::size_t>(name_length(text.substr(at)), 1);
    changed += matches ? std::string(text.substr(at, last - at)) + wanted : std::string(text.substr(at, end - at));
    at = end;
  }
  return changed;
}

/// Puts `Owner.New` for `Owner.Old`.
std::string with_member_renamed(std::string_view text, const std::string& owner, const std::string& old_name,
                                const std::string& name) {
  return with_path_renamed(text, owner + "." + old_name, name, false);
}

/// Only rungs that hold `folded` are looked at. With `elements`, the names of instructions are rewritten too.
void rewrite_rungs(const Project& project, std::size_t index, const std::string& folded, const Rewrite& rewrite,
                   bool elements, Edit& edit) {
  const std::vector<Rung>& rungs = project.programs[index].rungs;
  for (std::size_t at = 0; at < rungs.size(); ++at) {
    if (fold_case(rungs[at].logic.text()).find(folded) == std::string::npos) continue;
    Series series = rungs[at].logic.series();
    for_each_element(series, [&](Element& element) {
      if (names_labels(element)) return;
      for (Argument& argument : element.arguments) argument.text = rewrite(argument.text);
      if (elements) element.name = rewrite(element.name);
    });
    if (series == rungs[at].logic.series()) continue;
    Rung rung = rungs[at];
    rung.logic = Logic(series);
    edit.changes.push_back(replace_rung(index, at, std::move(rung)));
  }
}

void rewrite_body(const Project& project, std::size_t index, const std::string& folded, const Rewrite& rewrite,
                  bool elements, Edit& edit) {
  const Program& program = project.programs[index];
  rewrite_rungs(project, index, folded, rewrite, elements, edit);
  Chart chart = program.chart;
  for_each_code(chart, [&](std::string& code) { code = rewrite(code); });
  if (chart != program.chart) edit.changes.emplace_back(chart_change(index, program.chart, std::move(chart)));
  Diagram diagram = program.diagram;
  for_each_expression(diagram, [&](std::string& code) { code = rewrite(code); });
  for (DiagramNode& node : diagram) {
    if (elements && node.is_block()) node.text = rewrite(node.text);
  }
  if (diagram != program.diagram) edit.changes.emplace_back(diagram_change(index, program.diagram, std::move(diagram)));
  if (!program.has_known_language()) return;
  if (const std::string text = rewrite(program.text); text != program.text)
    edit.changes.emplace_back(text_change(index, program.text, text));
}

void rewrite_panel(const PanelNode& node, PanelPath& path, const Rewrite& rewrite, Edit& edit) {
  auto properties = node.properties;
  for (auto& [name, value] : properties) {
    if (holds_expression(node, name, value)) value = rewrite(value);
  }
  if (properties != node.properties) edit.changes.emplace_back(PanelProperties{path, std::move(properties)});
  for (std::uint32_t index = 0; index < node.children.size(); ++index) {
    path.push_back(index);
    rewrite_panel(node.children[index], path, rewrite, edit);
    path.pop_back();
  }
}

/// The tags that are mapped, read-only or published.
void rewrite_connections(const PanelNode& parent, PanelPath path, const Rewrite& rewrite, Edit& edit) {
  path.push_back(0);
  for (const PanelNode& node : parent.children) {
    rewrite_connections(node, path, rewrite, edit);
    PanelNode changed{node.kind, node.properties, {}, "", node.origin};
    for (const char* const name : {"value", "last"}) changed.set(name, rewrite(node.get(name)));
    if (changed.properties != node.properties && node.children.empty())
      edit.changes.push_back(replace_connection(path, std::move(changed)));
    ++path.back();
  }
}

/// With the connections and the watch lists. Inside a faceplate, a parameter hides whatever else has its name.
void rewrite_panel(const Project& project, std::string_view name, const Rewrite& rewrite, Edit& edit) {
  for (std::uint32_t index = 0; index < project.panel.children.size(); ++index) {
    const std::vector<std::string> parameters = step_list(project.panel.children[index].get("parameters"));
    PanelPath path{index};
    if (std::none_of(parameters.begin(), parameters.end(),
                     [&](const std::string& each) { return same_name(each, name); }))
      rewrite_panel(project.panel.children[index], path, rewrite, edit);
  }
  rewrite_connections(project.connections, {}, rewrite, edit);
  for (std::size_t index = 0; index < project.watches.size(); ++index) {
    WatchList list = project.watches[index];
    for (WatchItem& item : list.items) item.name = rewrite(item.name);
    if (list != project.watches[index]) edit.changes.emplace_back(WatchSplice{index, 1, {std::move(list)}});
  }
}

Rewrite owner_renaming(const std::string& old_name, const std::string& name) {
  return [=](std::string_view code) {
    return map_tag_names(code, [&](std::string_view word) {
      const bool owns = code.substr(word.data() + word.size() - code.data()).starts_with('.');
      return owns && same_name(word, old_name) ? name : std::string(word);
    });
  };
}

/// Puts a new name for an old one wherever it is used, as changes that follow those already in an edit.
class Renamer {
 public:
  Renamer(const Project& project, Edit& edit, std::string_view old_name, std::string new_name)
      : project_(project), edit_(edit), old_(fold_case(old_name)), new_(std::move(new_name)) {}

  /// With `elements`, rungs that name it as an instruction follow too.
  void in_body(std::size_t index, bool elements) {
    const Program& program = project_.programs[index];
    const bool also_a_step = find_named(program.chart.steps, old_).has_value();
    const auto rewrite = [&](std::string_view code) {
      return map_tag_names(code, [&](std::string_view name) {
        return also_a_step && reads_step(code, name) ? std::string(name) : renamed(name);
      });
    };
    if (!program.is_script()) rewrite_body(project_, index, old_, rewrite, elements, edit_);
  }

  void in_panel() {
    rewrite_panel(
        project_, old_, [this](std::string_view code) { return in_code(code); }, edit_);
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
    bool found = false, is_external = false;
    map_tag_names(header, [&](std::string_view word) {
      if (word == "VAR_EXTERNAL" || word == "END_VAR") is_external = word != "END_VAR";
      const std::string_view after = trim(header.substr(word.data() + word.size() - header.data()));
      const bool declared =
          (after.starts_with(':') && !after.starts_with(":=")) || after.starts_with(',') || after.starts_with("AT ");
      found = found || (declared && !is_external && same_name(word, name));
      return std::string();
    });
    return found;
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
    if (names_labels(element)) return;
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
  if (!owner) renamer.in_panel();
  if (owner) {
    const std::string& program = project.programs[*owner].name;
    rewrite_panel(
        project, program, [&](std::string_view code) { return with_member_renamed(code, program, old.name, name); },
        edit);
  }
  return edit;
}

void rename_step(Chart& chart, const std::string& old_name, const std::string& name, const std::vector<Tag>& globals) {
  const auto follow = [&](std::string& word) {
    const bool names_it = same_name(word, old_name);
    if (names_it) word = name;
    return names_it;
  };
  for (Step& step : chart.steps) {
    follow(step.name);
    follow(step.inside);
    for (StepAction& action : step.actions) {
      std::optional<ForcingOrder> order = parse_forcing_order(action.force);
      if (order && std::count_if(order->steps.begin(), order->steps.end(), follow) > 0)
        action.force = order->grafcet + "{" + join(order->steps, ", ") + "}";
    }
  }
  for (Transition& transition : chart.transitions) {
    for (auto* side : {&transition.from, &transition.to}) std::for_each(side->begin(), side->end(), follow);
  }
  const Rewrite rewrite = step_renaming(old_name, name, globals);
  for_each_code(chart, [&](std::string& code) { code = rewrite(code); });
}

Edit change_step_name(const Project& project, std::size_t program, std::size_t step, const std::string& name) {
  const Program& owner = project.programs.at(program);
  const std::string& old_name = owner.chart.steps.at(step).name;
  const Rewrite from_outside = [&](std::string_view code) {
    return with_member_renamed(code, owner.name, old_name, name);
  };
  // Of two steps with one name, everything means the first.
  const bool followed = !old_name.empty() && find_named(owner.chart.steps, old_name) == step;
  Chart chart = owner.chart;
  if (followed) rename_step(chart, old_name, name, project.tags);
  for (std::size_t other = 0; other < chart.steps.size(); ++other)
    chart.steps[other].name = other == step ? name : owner.chart.steps[other].name;
  if (followed) for_each_code(chart, [&](std::string& code) { code = from_outside(code); });
  Edit edit{"Rename step", {chart_change(program, owner.chart, std::move(chart))}};
  if (!followed) return edit;
  const Rewrite from_inside = step_renaming(old_name, name, project.tags);
  rewrite_rungs(
      project, program, fold_case(old_name), [&](std::string_view code) { return from_outside(from_inside(code)); },
      false, edit);
  for (std::size_t user = 0; user < project.programs.size() && owner.kind == Program::Kind::Program; ++user) {
    if (user != program) rewrite_body(project, user, fold_case(old_name), from_outside, false, edit);
  }
  if (owner.kind == Program::Kind::Program) rewrite_panel(project, owner.name, from_outside, edit);
  return edit;
}

Edit change_connection(const Project& project, const PanelPath& path, PanelNode node) {
  const PanelNode& old = *find_node(project.connections, path);
  if (node == old) return {};
  const PanelNode& parent = *find_node(project.connections, PanelPath(path.begin(), path.end() - 1));
  const std::string name = node.get("name"), &old_name = old.get("name"), &device = parent.get("name");
  Edit edit{(name == old_name ? "Change " : "Rename ") + node.kind, {replace_connection(path, std::move(node))}};
  const bool is_device = old.kind == "device";
  const PanelNode* const namesake = find_child(parent, old.kind, name);
  const bool free = (!namesake || namesake == &old) &&
                    !(is_device && (find_named(project.tags, name) || find_named(project.programs, name)));
  if (name == old_name || !is_name(name) || !free || (!is_device && old.kind != "point") ||
      find_child(parent, old.kind, old_name) != &old)
    return edit;
  const std::string& owner = is_device ? old_name : device;
  if (find_named(project.tags, owner) || find_named(project.programs, owner)) return edit;
  const Rewrite rewrite = is_device ? owner_renaming(old_name, name) : [&](std::string_view code) {
    return with_member_renamed(with_member_renamed(code, device, old_name, name), device + ".Good", old_name, name);
  };
  // Scripts name points in strings too.
  const Rewrite in_script =
      is_device ? [&](std::string_view code) { return with_path_renamed(code, old_name, name, true); } : rewrite;
  for (std::size_t user = 0; user < project.programs.size(); ++user) {
    const Program& program = project.programs[user];
    if (!Renamer::declares(program, owner))
      rewrite_body(project, user, fold_case(old_name), program.is_script() ? in_script : rewrite, false, edit);
  }
  rewrite_panel(project, owner, rewrite, edit);
  for (std::size_t index = 0; index < project.modules.size() && is_device; ++index) {
    IoModule module = project.modules[index];
    if (!same_name(trim(module.device), old_name)) continue;
    module.device = name;
    edit.changes.emplace_back(ModuleSplice{index, 1, {std::move(module)}});
  }
  return edit;
}

Edit change_program_name(const Project& project, std::size_t index, const std::string& name) {
  Program program = project.programs.at(index);
  const std::string old_name = std::exchange(program.name, name);
  Edit edit{"Rename " + std::string(info(program.kind).noun), {ProgramSplice{index, 1, {program}}}};
  if (!program.is_logic() || find_named(project.tags, old_name)) return edit;
  Renamer renamer(project, edit, old_name, name);
  program.is_callable() ? renamer.in_tags(std::nullopt) : renamer.in_panel();
  for (std::size_t user = 0; user < project.programs.size(); ++user) {
    if (Renamer::declares(project.programs[user], old_name) || find_named(project.programs[user].chart.steps, old_name))
      continue;
    if (program.is_callable()) {
      renamer.in_body(user, true);
      renamer.in_tags(user);
    } else if (project.programs[user].is_logic()) {
      rewrite_body(project, user, fold_case(old_name), owner_renaming(old_name, name), false, edit);
    }
  }
  return edit;
}

}  // namespace stile
