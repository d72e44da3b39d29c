#include "workbench/properties/screen_properties.hpp"

#include <algorithm>

#include "common/text.hpp"
#include "compiler/panel/flatten.hpp"
#include "editors/screen/panel_edits.hpp"
#include "runtime/screens/catalogue.hpp"
#include "runtime/screens/colours.hpp"

namespace stile {
namespace {

using Takes = PropertyInfo::Type;

Property line_for(Document& document, const PanelNode& node, const PropertyInfo& info,
                  std::function<void(const std::string&)> set) {
  const std::vector<std::string> choices = panel_choices(document.project(), node.kind, info.name);
  const bool sized_by_faceplate = node.kind == "use" && (info.name == "w" || info.name == "h");
  return {choices.empty() ? Property::Kind::Text : Property::Kind::Choice,
          std::string(info.label),
          node.get(info.name).empty() && !sized_by_faceplate ? std::string(info.fallback) : node.get(info.name),
          std::move(set),
          std::string(info.help) + (info.may_be_bound() ? ". Start with = to make it follow an expression" : ""),
          choices,
          [&document, kind = node.kind, name = std::string(info.name)](std::string_view typed) {
            return complete_panel_property(Names(document, std::nullopt), {kind}, name, typed, typed.size());
          }};
}

auto setter(Document& document, const PanelPath& path, std::string_view name) {
  return [&document, path, name = std::string(name)](const std::string& value) {
    document.commit(change_panel_property(document.project(), path, name, value));
  };
}

void add_arguments(Document& document, const PanelPath& path, Properties& properties) {
  const PanelNode& use = *find_node(document.project().panel, path);
  const PanelNode* faceplate = find_child(document.project().panel, "faceplate", use.get("faceplate"));
  for (const std::string& parameter : faceplate ? parameters_of(*faceplate) : std::vector<std::string>()) {
    const auto given = std::find_if(use.properties.begin(), use.properties.end(),
                                    [&](const auto& each) { return &each.second == argument_of(use, parameter); });
    const std::string name = given == use.properties.end() ? parameter : given->first;
    properties.push_back(line_for(document, use,
                                  {name, name, Takes::Word, "", "A tag, an expression, or a text in single quotes"},
                                  setter(document, path, name)));
  }
}

void add_pens(ScreenTool& tool, Properties& properties) {
  const std::vector<PanelNode>& pens = tool.current()->children;
  const PanelKind& kind = *find_panel_kind(find_panel_kind(tool.current()->kind)->part);
  for (std::uint32_t pen = 0; pen <= pens.size(); ++pen) {
    PanelPath path = tool.path_of(tool.selection()[0]);
    const auto select = [&tool, object = path] { tool.show(object); };
    path.push_back(pen);
    properties.push_back({Property::Kind::Heading, pen < pens.size() ? fmt::format("Pen {}", pen + 1) : "New pen"});
    properties.push_back(line_for(tool.document(), pen < pens.size() ? pens[pen] : PanelNode{std::string(kind.name)},
                                  *kind.find("value"),
                                  [&tool, select, pen, is_new = pen == pens.size(),
                                   set = setter(tool.document(), path, "value")](const std::string& value) {
                                    select();
                                    is_new ? tool.bind(value) : trim(value).empty() ? tool.remove_pen(pen) : set(value);
                                  }));
    for (const PropertyInfo& info : kind.properties) {
      if (pen < pens.size() && info.name != "value")
        properties.push_back(line_for(tool.document(), pens[pen], info, setter(tool.document(), path, info.name)));
    }
  }
}

}  // namespace

std::vector<std::string> panel_choices(const Project& project, std::string_view kind, std::string_view property) {
  const PropertyInfo* info = find_panel_kind(kind) ? find_panel_kind(kind)->find(property) : nullptr;
  if (!info) return {};
  if (info->type == Takes::Flag) return {"false", "true"};
  std::vector<std::string> choices;
  for (const hue::Named& colour : hue::names) {
    if (info->type == Takes::Colour) choices.emplace_back(colour.name);
  }
  const std::string_view listed = info->type == Takes::Reference ? info->choices
                                  : property == "to"             ? "screen"
                                  : property == "picture"        ? "picture"
                                                                 : "";
  for (const std::uint32_t index : panel_items(project, listed)) {
    const std::string& name = project.panel.children[index].get(listed == "entry" ? "table" : "name");
    if (std::find(choices.begin(), choices.end(), name) == choices.end()) choices.push_back(name);
  }
  if (property == "to") choices.insert(choices.end(), {"+1", "-1", "back", "system"});
  return info->type == Takes::Reference || info->choices.empty() ? choices : split(info->choices, ' ');
}

Suggestions complete_panel_property(const Names& names, const PanelNode& node, std::string_view property,
                                    std::string_view text, std::size_t caret) {
  const PropertyInfo* info = find_panel_kind(node.kind) ? find_panel_kind(node.kind)->find(property) : nullptr;
  if (holds_expression(node, property, text)) {
    const bool bit = info && (info->type == Takes::Bit || info->type == Takes::Flag);
    return complete_expression(names, text, caret, bit ? "BOOL" : "");
  }
  Suggestions suggestions;
  for (const std::string& choice : panel_choices(names.project(), node.kind, property)) {
    if (fold_case(choice).starts_with(fold_case(text)) && suggestions.items.size() < max_suggestions)
      suggestions.items.push_back({choice, "", choice, choice.size()});
  }
  return suggestions;
}

Properties panel_properties(Document& document, const PanelPath& path) {
  const PanelNode& node = *find_node(document.project().panel, path);
  const PanelKind* kind = find_panel_kind(node.kind);
  if (!kind) return {};
  Properties properties{{Property::Kind::Heading, std::string(kind->title)}};
  const bool is_fixed = path.empty() && display_of(panel_outline(document.project()).settings).is_fixed;
  for (const PropertyInfo& info : kind->properties) {
    if (!is_fixed || (info.name != "w" && info.name != "h"))
      properties.push_back(line_for(document, node, info, setter(document, path, info.name)));
  }
  return properties;
}

Properties screen_properties(ScreenTool& tool) {
  const ScreenTool::Objects objects = tool.selected();
  const PanelKind* kind = objects.empty() ? nullptr : find_panel_kind(objects[0].kind);
  if (!kind) return panel_properties(tool.document(), tool.level());
  Properties properties{
      {Property::Kind::Heading, tool.current() ? std::string(kind->title) : count_of(objects.size(), "object")}};
  for (const PropertyInfo& info : kind->properties) {
    const auto lacks_it = [&](const PanelNode& object) {
      return !find_panel_kind(object.kind) || !find_panel_kind(object.kind)->find(info.name);
    };
    if (std::any_of(objects.begin(), objects.end(), lacks_it)) continue;
    if (info.name == "legend" && tool.current() && !kind->part.empty()) add_pens(tool, properties);
    for (const auto& [first, title] :
         {std::pair{"legend", "Look"}, {"visible", "Conditions"}, {"popup", "Events"}, {"x", "Place"}}) {
      if (info.name == first && properties.size() > 1) properties.push_back({Property::Kind::Heading, title});
    }
    // The selection may have moved on by the time a property's editor lets go of its text.
    const auto set = [&tool, level = tool.level(), chosen = tool.selection(),
                      name = info.name](const std::string& value) {
      PanelPath first = level;
      first.push_back(chosen[0]);
      tool.show(first);
      tool.select(chosen);
      tool.set_property(name, value);
    };
    properties.push_back(line_for(tool.document(), objects[0], info, set));
    if (std::any_of(objects.begin(), objects.end(),
                    [&](const PanelNode& each) { return each.get(info.name) != objects[0].get(info.name); }))
      properties.back().value.clear();
    if (info.name == "faceplate" && tool.current())
      add_arguments(tool.document(), tool.path_of(tool.selection()[0]), properties);
  }
  return properties;
}

}  // namespace stile
