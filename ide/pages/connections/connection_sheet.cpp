#include "ide/pages/connections/connection_sheet.hpp"

#include "common/text.hpp"
#include "compiler/connections/schema.hpp"
#include "ide/sheet_support.hpp"
#include "ide/widgets/look.hpp"
#include "workbench/connection_edits.hpp"

namespace stile {
namespace {

std::vector<Sheet::Column> columns_of(const std::string& kind, const std::vector<ConnectionSheet::Field>& fields) {
  std::vector<Sheet::Column> columns;
  for (const ConnectionSheet::Field& field : fields)
    columns.push_back({field.shown ? field.name : std::string(find_connection_kind(kind)->find(field.name)->label),
                       field.width, false, field.shown != nullptr});
  return columns;
}

}  // namespace

ConnectionSheet::ConnectionSheet(wxWindow* window, Shell& shell, std::string kind, std::vector<Field> fields,
                                 Parent parent, const std::vector<std::string_view>& menu)
    : Sheet(window, wx_text(kind), columns_of(kind, fields)),
      shell_(shell),
      kind_(std::move(kind)),
      fields_(std::move(fields)),
      parent_(std::move(parent)) {
  attach(*this, shell, menu);
}

void ConnectionSheet::list() {
  const Project& project = shell_.workbench.project();
  rows_ = parent_() ? connection_parts(project, *parent_(), kind_) : std::vector<std::uint32_t>();
  if (only_) std::erase_if(rows_, [index = only_()](std::uint32_t row) { return row != index; });
  set_row_count(rows_.size() + ((kind_ == "network" || only_) && !rows_.empty() ? 0 : 1));
  for (std::size_t column = 0; column < fields_.size(); ++column) {
    if (!fields_[column].shown) offer(column, connection_choices(project, kind_, fields_[column].name));
  }
}

std::optional<PanelPath> ConnectionSheet::path_of(std::size_t row) const {
  std::optional<PanelPath> path = row < rows_.size() ? parent_() : std::nullopt;
  if (path) path->push_back(rows_[row]);
  return path;
}

const PanelNode* ConnectionSheet::part_in(std::size_t row) const {
  return path_of(row) ? find_node(shell_.workbench.project().connections, *path_of(row)) : nullptr;
}

std::vector<const PanelNode*> ConnectionSheet::visible_parts() const {
  std::vector<const PanelNode*> parts;
  for (auto [row, end] = visible_rows(); row < end; ++row) {
    if (part_in(row)) parts.push_back(part_in(row));
  }
  return parts;
}

bool ConnectionSheet::show(const PanelPath& path) {
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    if (path_of(row) != path) continue;
    go_to(row);
    return true;
  }
  return false;
}

Sheet::Cell ConnectionSheet::cell(std::size_t row, std::size_t column) const {
  const PanelNode* part = part_in(row);
  const Field& field = fields_[column];
  if (!part) return {.placeholder = column == 0 ? "New" : ""};
  if (field.shown) return field.shown(*part);
  const ConnectionSetting& setting = *find_connection_kind(kind_)->find(field.name);
  Cell shown{part->get(field.name), field.name == "comment"                         ? Ink::Dim
                                    : field.name == "address" || field.name == "at" ? Ink::Address
                                                                                    : Ink::Text};
  shown.placeholder = setting.fallback;
  // A point takes these from its device.
  if (const ConnectionSetting* inherited = kind_ == "point" && field.name != "name" && field.name != "comment"
                                               ? find_connection_kind("device")->find(field.name)
                                               : nullptr) {
    const std::string& given = find_node(shell_.workbench.project().connections, *parent_())->get(field.name);
    shown.placeholder = given.empty() ? inherited->fallback : given;
  }
  shown.tip = shown.text.empty() ? setting.help : "";
  for (const Problem& problem : shell_.workbench.build().problems) {
    if (!problem.place.connection || problem.place.connection != path_of(row)) continue;
    const auto blames = [&](const Field& each) {
      return !each.shown &&
             problem.message.starts_with(std::string(find_connection_kind(kind_)->find(each.name)->label) + ":");
    };
    if (blames(field) || (column == 0 && std::none_of(fields_.begin(), fields_.end(), blames))) mark(shown, problem);
  }
  return shown;
}

void ConnectionSheet::set_cell(std::size_t row, std::size_t column, const std::string& text) {
  shell_.commands.attempt([&] {
    Document& document = shell_.workbench.document();
    if (path_of(row)) return set_connection(document, *path_of(row), fields_[column].name, text);
    if (trim(text).empty()) return;
    if (!parent_()) fail("Give this controller its node number first.");
    add_connection(document, *parent_(), kind_, fields_[column].name, text);
  });
}

void ConnectionSheet::delete_chosen() {
  std::vector<std::uint32_t> indices;
  for (const std::size_t row : chosen_rows()) {
    if (row < rows_.size()) indices.push_back(rows_[row]);
  }
  ClearSelection();
  delete_connections(shell_.workbench.document(), *parent_(), indices);
}

}  // namespace stile
