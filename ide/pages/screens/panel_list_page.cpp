#include "ide/pages/screens/panel_list_page.hpp"

#include <algorithm>

#include "common/text.hpp"
#include "editors/screen/panel_edits.hpp"
#include "ide/sheet_support.hpp"
#include "ide/widgets/look.hpp"
#include "workbench/properties/screen_properties.hpp"

namespace stile {
namespace {

std::vector<Sheet::Column> columns_of(const PanelKind& kind) {
  std::vector<Sheet::Column> columns;
  for (const PropertyInfo& property : kind.properties) {
    const bool is_long = property.name == "text" || property.name == "source" || property.name == "value";
    const bool is_name = property.name == "name" || property.name == "table" || property.name == "book";
    columns.push_back({std::string(property.label), is_long ? 190 : is_name ? 130 : 76});
  }
  if (kind.name == "picture") columns.push_back({.label = "Size", .read_only = true});
  return columns;
}

}  // namespace

PanelListPage::PanelListPage(wxWindow* parent, Shell& shell, PanelList list)
    : Sheet(parent, wx_text(list.kind), columns_of(*find_panel_kind(list.kind))),
      shell_(shell),
      list_(list),
      kind_(*find_panel_kind(list.kind)) {
  connections_ = {shell.workbench.document().changed.connect([this](const Edit&) { this->list(); }),
                  shell.workbench.checked.connect([this] { this->list(); })};
  std::vector<std::string_view> menu{"delete", ""};
  if (list.kind == "picture") menu.emplace_back("add-picture");
  if (list.kind == "translation") menu.emplace_back("add-language");
  if (list.kind == "recipe") menu.insert(menu.end(), {"import-recipes", "export-recipes"});
  attach(*this, shell, menu);
  Bind(wxEVT_GRID_EDITOR_SHOWN, [this](wxGridEvent& event) {
    if (kind_.name != "picture" || static_cast<std::size_t>(event.GetRow()) < rows_.size()) return event.Skip();
    event.Veto();
    CallAfter([this] { shell_.commands.run("add-picture"); });
  });
  this->list();
}

void PanelListPage::list() {
  const Project& project = shell_.workbench.project();
  rows_ = panel_items(project, kind_.name);
  set_row_count(rows_.size() + 1);
  std::vector<std::string> tags;
  tags.reserve(project.tags.size());
  for (const Tag& tag : project.tags) tags.push_back(tag.name);
  for (std::size_t column = 0; column < kind_.properties.size(); ++column) {
    const PropertyInfo& property = kind_.properties[column];
    offer(column, property.is_expression() ? tags : panel_choices(project, kind_.name, property.name));
  }
}

void PanelListPage::show(const Place& place) {
  go_to(std::find(rows_.begin(), rows_.end(), place.panel->at(0)) - rows_.begin());
}

Properties PanelListPage::properties() {
  return can_delete() ? panel_properties(shell_.workbench.document(), {rows_[GetGridCursorRow()]}) : Properties();
}

Sheet::Cell PanelListPage::cell(std::size_t row, std::size_t column) const {
  if (row >= rows_.size())
    return {.placeholder = column > 0 ? "" : kind_.name == "picture" ? "Add a picture..." : "New"};
  const PanelNode& node = shell_.workbench.project().panel.children[rows_[row]];
  if (column == kind_.properties.size())
    return {fmt::format("{} kB", (node.text.size() * 3 / 4 + 1023) / 1024), Ink::Dim};
  const PropertyInfo& property = kind_.properties[column];
  Cell shown{.text = node.get(property.name), .placeholder = std::string(property.fallback)};
  for (const Problem& problem : shell_.workbench.build().problems) {
    if (column == 0 && problem.place.panel == PanelPath{rows_[row]}) mark(shown, problem);
  }
  return shown;
}

void PanelListPage::set_cell(std::size_t row, std::size_t column, const std::string& text) {
  shell_.commands.attempt([&] {
    Document& document = shell_.workbench.document();
    const std::string_view name = kind_.properties.at(column).name;
    if (row < rows_.size()) return document.commit(change_panel_property(document.project(), {rows_[row]}, name, text));
    if (trim(text).empty()) return;
    PanelNode added{std::string(kind_.name)};
    // A new row is most likely one more of the same table, book or language.
    for (const char* shared : {"table", "book", "language"}) {
      if (!rows_.empty()) added.set(shared, document.project().panel.children[rows_.back()].get(shared));
    }
    added.set(name, std::string(trim(text)));
    add_panel_item(document, std::move(added));
  });
}

void PanelListPage::delete_selection() {
  std::vector<std::uint32_t> indices;
  for (const std::size_t row : chosen_rows()) {
    if (row < rows_.size()) indices.push_back(rows_[row]);
  }
  delete_panel_items(shell_.workbench.document(), indices);
}

}  // namespace stile
