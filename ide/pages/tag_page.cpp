#include "ide/pages/tag_page.hpp"

#include <wx/sizer.h>

#include <algorithm>
#include <unordered_map>

#include "common/text.hpp"
#include "compiler/tags.hpp"
#include "ide/panes/value_cell.hpp"
#include "ide/widgets/look.hpp"
#include "workbench/project_edits.hpp"

namespace stile {
namespace {

/// The live value goes in front of the comment, which is the last field.
std::size_t value_column() { return tag_fields().size() - 1; }
const TagField& field_in(std::size_t column) { return tag_fields()[std::min(column, tag_fields().size() - 1)]; }

std::vector<Sheet::Column> tag_columns() {
  std::vector<Sheet::Column> columns;
  for (const TagField& field : tag_fields()) {
    columns.push_back({std::string(field.label),
                       field.flag                 ? 64
                       : field.text == &Tag::name ? 170
                                                  : 96,
                       field.flag != nullptr});
    if (field.text == &Tag::type) columns.back().choices = built_in_type_names();
  }
  columns.insert(columns.end() - 1, {"Value", 130});
  return columns;
}

}  // namespace

class TagPage::TagSheet final : public Sheet {
 public:
  TagSheet(wxWindow* parent, Shell& shell)
      : Sheet(parent, "tags", tag_columns()), shell_(shell), workbench_(shell.workbench) {
    connections_ = {workbench_.document().changed.connect([this](const Edit&) { list_tags(); }),
                    workbench_.checked.connect([this] { note_problems(); }),
                    workbench_.sampled.connect([this] { GetGridWindow()->Refresh(); }),
                    workbench_.collecting.connect([this](SampleRequest& request) {
                      for (auto [row, end] = visible_rows(); row < end && IsShownOnScreen(); ++row) {
                        if (const Tag* tag = tag_in(row)) request.names.push_back(tag->name);
                      }
                    })};
    list_tags();
    note_problems();
  }

  const std::vector<std::size_t>& listed() const { return listed_; }
  const Tag* tag_in(std::size_t row) const {
    return row < listed_.size() ? &workbench_.project().tags[listed_[row]] : nullptr;
  }

  void set_filter(std::string_view filter) {
    finish_editing();
    filter_ = fold_case(trim(filter));
    list_tags();
  }

 private:
  void list_tags() {
    const std::vector<Tag>& tags = workbench_.project().tags;
    listed_.clear();
    for (std::size_t index = 0; index < tags.size(); ++index) {
      const Tag& tag = tags[index];
      if (filter_.empty() ||
          fold_case(join({tag.name, tag.type, tag.address, tag.comment}, "\n")).find(filter_) != std::string::npos) {
        listed_.push_back(index);
      }
    }
    // A new tag would vanish from a filtered list as it was typed.
    set_row_count(listed_.size() + (filter_.empty() ? 1 : 0));
  }

  void note_problems() {
    problems_.clear();
    const Build& build = workbench_.build();
    for (const Problem& problem : build.problems) {
      if (problem.place.tag) problems_.try_emplace(build.project.tags[*problem.place.tag].name, problem);
    }
    GetGridWindow()->Refresh();
  }

  Cell cell(std::size_t row, std::size_t column) const override {
    const Tag* tag = tag_in(row);
    if (!tag) return {.placeholder = column == 0 ? "New tag" : ""};
    if (column == value_column()) return value_cell(workbench_.live(), tag->name);
    const TagField& field = field_in(column);
    Cell shown{field.get(*tag), field.text == &Tag::address   ? Ink::Address
                                : field.text == &Tag::comment ? Ink::Dim
                                                              : Ink::Text};
    if (const auto found = problems_.find(tag->name); found != problems_.end() && column == 0) {
      shown.ink = found->second.is_error() ? Ink::Error : Ink::Warning;
      shown.ground = found->second.is_error() ? Ink::ErrorWash : Ink::Paper;
      shown.tip = found->second.message;
    }
    return shown;
  }

  std::string editable_text(std::size_t row, std::size_t column) const override {
    return column == value_column() && tag_in(row) ? value_to_edit(workbench_.live(), tag_in(row)->name)
                                                   : cell(row, column).text;
  }

  void set_cell(std::size_t row, std::size_t column, const std::string& text) override {
    shell_.commands.attempt([&] {
      const std::size_t index = row < listed_.size() ? listed_[row] : workbench_.project().tags.size();
      if (column != value_column()) return set_tag_field(workbench_.document(), index, field_in(column), text);
      if (tag_in(row)) workbench_.write({tag_in(row)->name, text});
    });
  }

  Shell& shell_;
  Workbench& workbench_;
  std::string filter_;
  std::vector<std::size_t> listed_;
  std::unordered_map<std::string, Problem> problems_;
  std::vector<Connection> connections_;
};

TagPage::TagPage(wxWindow* parent, Shell& shell)
    : wxPanel(parent), shell_(shell), filter_(new wxSearchCtrl(this, wxID_ANY)), sheet_(new TagSheet(this, shell)) {
  SetBackgroundColour(colour(Ink::Paper));
  filter_->SetDescriptiveText("Filter tags");
  filter_->SetMinSize({FromDIP(280), -1});
  filter_->Bind(wxEVT_TEXT, [this](wxCommandEvent&) { sheet_->set_filter(utf8(filter_->GetValue())); });
  sheet_->Bind(wxEVT_GRID_SELECT_CELL, [this](wxGridEvent& event) {
    shell_.selection_changed();
    event.Skip();
  });
  sheet_->Bind(wxEVT_GRID_CELL_RIGHT_CLICK, [this](wxGridEvent& event) {
    event.Skip();
    CallAfter([this] {
      std::vector<std::string_view> items = value_menu;
      items.insert(items.end(), {"", "delete"});
      shell_.commands.pop_up(*this, items);
    });
  });
  auto* column = new wxBoxSizer(wxVERTICAL);
  column->Add(filter_, wxSizerFlags().Border(wxALL, FromDIP(6)));
  column->Add(sheet_, wxSizerFlags(1).Expand());
  SetSizer(column);
}

void TagPage::SetFocus() { sheet_->SetFocus(); }
void TagPage::finish_editing() { sheet_->finish_editing(); }

void TagPage::show_tag(std::size_t index) {
  filter_->ChangeValue("");
  sheet_->set_filter("");
  sheet_->go_to(index);
}

std::vector<std::size_t> TagPage::chosen_tags() const {
  std::vector<std::size_t> tags;
  for (const std::size_t row : sheet_->chosen_rows()) {
    if (row < sheet_->listed().size()) tags.push_back(sheet_->listed()[row]);
  }
  return tags;
}

Properties TagPage::properties() {
  const std::vector<std::size_t> tags = chosen_tags();
  return tags.size() == 1 ? tag_properties(shell_.workbench.document(), tags[0]) : Properties();
}

std::string TagPage::current_variable() const {
  const Tag* tag = sheet_->tag_in(sheet_->GetGridCursorRow());
  return tag ? tag->name : "";
}

void TagPage::delete_selection() {
  const std::vector<std::size_t> tags = chosen_tags();
  sheet_->ClearSelection();
  delete_tags(shell_.workbench.document(), tags);
  shell_.workbench.noticed.emit(Workbench::Tone::News,
                                "Deleted " + count_of(tags.size(), "tag") + ". Ctrl+Z brings them back.");
}

}  // namespace stile
