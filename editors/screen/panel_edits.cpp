#include "editors/screen/panel_edits.hpp"

#include <algorithm>
#include <functional>
#include <set>

#include "common/bytes.hpp"
#include "common/error.hpp"
#include "common/files.hpp"
#include "common/text.hpp"
#include "compiler/panel/flatten.hpp"
#include "drawing/picture.hpp"
#include "runtime/screens/catalogue.hpp"

namespace stile {
namespace {

using Takes = PropertyInfo::Type;

void visit(const PanelNode& node, PanelPath& path,
           const std::function<void(const PanelNode&, const PanelPath&)>& visitor) {
  visitor(node, path);
  for (std::uint32_t index = 0; index < node.children.size(); ++index) {
    path.push_back(index);
    visit(node.children[index], path, visitor);
    path.pop_back();
  }
}

/// The text of a property, once something of `kind` has gone from one name or number to another.
std::string following(const PropertyInfo& property, const std::string& text, std::string_view kind,
                      const std::string& before, const std::string& after) {
  if (kind == "picture" && property.name == "pictures") {
    std::vector<std::string> names = split(text, ',');
    for (std::string& name : names) name = same_name(trim(name), before) ? after : name;
    return join(names, ",");
  }
  const bool refers = (property.type == Takes::Reference && property.choices == kind) ||
                      (kind == "picture" && property.name == "picture") ||
                      (kind == "screen" && (property.name == "to" || property.name == "start"));
  return refers && same_name(trim(text), before) ? after : text;
}

void add_texts(const PanelPart& part, std::vector<std::string>& texts) {
  const PanelKind* kind = find_panel_kind(part.kind);
  for (const PropertyInfo& property : kind ? kind->properties : std::vector<PropertyInfo>()) {
    const std::string text(part.find(property.name) ? part.get(property.name) : property.fallback);
    const bool named =
        property.name == "name" && (part.kind == "recipe" || (part.kind == "alarm" && !part.find("text")));
    if (!named &&
        (property.type != Takes::Text || property.name == "to" || property.name == "pictures" || text.starts_with('=')))
      continue;
    for (const std::string& each : property.name == "labels" ? split(text, '|') : std::vector{text})
      texts.emplace_back(property.name == "labels" ? trim(each) : each);
  }
  // The words that objects and dialogs bring with them.
  const std::string_view own =
      part.kind == "alarm-banner" ? "No alarms|Acknowledge"
      : part.kind == "alarm-summary"
          ? "No alarms|Acknowledge|Acknowledge page|Shelve|Unshelve|new|acknowledged|returned|shelved"
      : part.kind == "alarm-history"  ? "No events|raised|acknowledged|returned|shelved|unshelved"
      : part.kind == "recipes"        ? "No recipes|Load|loaded"
      : part.kind == "login"          ? "Log in|User name|Password|OK|Cancel"
      : part.get("kind") == "history" ? "Live"
      : part.find("editable")         ? "OK|Cancel"
                                      : "";
  for (const std::string& word : split(own, '|')) texts.push_back(word);
}

}  // namespace

std::vector<std::uint32_t> panel_items(const Project& project, std::string_view kind) {
  std::vector<std::uint32_t> indices;
  for (std::uint32_t index = 0; index < project.panel.children.size(); ++index) {
    if (project.panel.children[index].kind == kind) indices.push_back(index);
  }
  return indices;
}

std::string unused_panel_name(const PanelNode& panel, std::string_view kind, const std::string& stem) {
  std::string name = stem;
  for (int number = 2; find_child(panel, kind, name); ++number) name = stem + std::to_string(number);
  return name;
}

std::uint32_t add_panel_item(Document& document, PanelNode item) {
  const PanelNode& panel = document.project().panel;
  const PanelKind& kind = *find_panel_kind(item.kind);
  const std::vector<std::uint32_t> others = panel_items(document.project(), item.kind);
  if (kind.find("name") && item.get("name").empty()) {
    item.set("name", unused_panel_name(panel, item.kind, join(split(join(split(kind.title, ' '), ""), '-'), "")));
  } else if (kind.find("name") && item.kind != "recipe" && find_child(panel, item.kind, item.get("name"))) {
    fail("There is already a {} '{}'.", item.kind, excerpt(item.get("name")));
  }
  if (item.kind == "screen") {
    double highest = 0;
    for (const std::uint32_t other : others) highest = std::max(highest, number_of(panel.children[other], "number"));
    item.set("number", fmt::format("{}", highest + 1));
    if (!others.empty() && item.children.empty()) item.set("master", panel.children[others.back()].get("master"));
  }
  const auto at = static_cast<std::uint32_t>(others.empty() ? panel.children.size() : others.back() + 1);
  document.commit({"Add " + item.kind, {PanelSplice{{}, {at, 0, {item}}}}});
  return at;
}

std::uint32_t duplicate_page(Document& document, std::uint32_t index) {
  PanelNode copy = document.project().panel.children.at(index);
  copy.set("name", unused_panel_name(document.project().panel, copy.kind, copy.get("name")));
  return add_panel_item(document, std::move(copy));
}

void delete_panel_items(Document& document, std::vector<std::uint32_t> indices) {
  std::sort(indices.begin(), indices.end(), std::greater());
  Edit edit{indices.empty() ? "" : "Delete " + document.project().panel.children.at(indices[0]).kind};
  for (const std::uint32_t index : indices) edit.changes.emplace_back(PanelSplice{{}, {index, 1, {}}});
  document.commit(std::move(edit));
}

std::uint32_t add_picture(Document& document, const std::filesystem::path& file) {
  const std::string bytes = read_file(file), name(trim(join(split(excerpt(file.stem().string()), ','), " ")));
  try {
    read_picture(name, bytes);
  } catch (const Error& error) {
    fail("{} cannot be a picture: {}.", excerpt(file.filename().string()), error.what());
  }
  const PanelNode& panel = document.project().panel;
  const PanelNode picture{"picture", {{"name", name}}, {}, to_base64(bytes)};
  const PanelNode* old = find_child(panel, "picture", name);
  if (!old) return add_panel_item(document, picture);
  const auto index = static_cast<std::uint32_t>(old - panel.children.data());
  document.commit({"Replace picture", {PanelSplice{{}, {index, 1, {picture}}}}});
  return index;
}

Edit change_panel_property(const Project& project, const PanelPath& path, std::string_view name,
                           std::string_view value) {
  const PanelNode& node = *find_node(project.panel, path);
  const PanelKind* kind = find_panel_kind(node.kind);
  const PropertyInfo* property = kind ? kind->find(name) : nullptr;
  const bool is_prose =
      property && (property->type == Takes::Text || property->type == Takes::Lua || node.kind == "translation");
  const std::string text(is_prose ? value : trim(value));
  // A faceplate's size stands in for that of its use, so there no value is the default.
  const bool is_default = property && text == property->fallback && node.kind != "use";
  PanelNode changed{node.kind, node.properties};
  changed.set(name, is_default ? "" : text);
  if (changed.properties == node.properties) return {};
  Edit edit{"Change " + std::string(name), {PanelProperties{path, changed.properties}}};
  if (path.size() != 1 || (name != "name" && name != "number") || node.kind == "recipe") return edit;
  if (text.empty()) fail("A {} needs a {}.", node.kind, name);
  for (const PanelNode& other : project.panel.children) {
    if (&other != &node && other.kind == node.kind && same_name(other.get(name), text))
      fail("There is already a {} '{}'.", node.kind, excerpt(text));
  }
  PanelPath start;
  visit(project.panel, start, [&](const PanelNode& user, const PanelPath& at) {
    const PanelKind* user_kind = find_panel_kind(user.kind);
    auto properties = user.properties;
    for (auto& [key, written] : properties) {
      if (const PropertyInfo* info = user_kind ? user_kind->find(key) : nullptr)
        written = following(*info, written, node.kind, node.get(name), text);
    }
    if (properties != user.properties) edit.changes.emplace_back(PanelProperties{at, std::move(properties)});
  });
  return edit;
}

std::size_t add_translations(Document& document, std::string_view language) {
  const PanelNode& panel = document.project().panel;
  language = trim(language);
  if (language.empty() || language == (panel.get("language").empty() ? "en" : panel.get("language")))
    fail("Name a language other than the one that the texts are written in, such as pl or de.");
  std::set<std::string> known{""};
  std::vector<std::string> texts;
  for (const PanelNode& node : panel.children) {
    if (node.kind == "translation" && node.get("language") == language) known.insert(node.get("source"));
    add_texts(part_of(node), texts);
    for (const FlatObject& object : flatten(panel, node, {})) {
      add_texts(object.item.head, texts);
      for (const PanelPart& pen : object.item.parts) add_texts(pen, texts);
    }
  }
  std::vector<PanelNode> rows;
  for (const std::string& text : texts) {
    if (text.find('{') == std::string::npos && known.insert(text).second)
      rows.push_back({"translation", {{"language", std::string(language)}, {"source", text}}});
  }
  if (!rows.empty()) document.commit({"Add language", {PanelSplice{{}, {panel.children.size(), 0, rows}}}});
  return rows.size();
}

}  // namespace stile
