#include "ide/pages/tag_page.hpp"

#include <wx/sizer.h>

#include <algorithm>
#include <unordered_map>

#include "common/text.hpp"
#include "ide/dialogs/import_dialogs.hpp"
#include "ide/sheet_support.hpp"
#include "ide/widgets/look.hpp"
#include "workbench/project_edits.hpp"

namespace stile {
namespace {

using Fields = std::vector<const TagField*>;

/// The live value goes in front of the comment, which is the last field.
std::vector<Sheet::Column> columns_for(const Fields& fields) {
  std::vector<Sheet::Column> columns;
  for (const TagField* field : fields) {
    const int width = field->flag ? 70 : field->text == &Tag::name || field->text == &Tag::type ? 150 : 90;
    columns.push_back({std::string(field->label), width, field->flag != nullptr});
  }
  columns.insert(columns.end() - 1, {"Value", 120});
  return columns;
}

}  // namespace

class TagPage::TagSheet final : public Sheet {
 public:
  TagSheet(TagPage& page, const Fields& fields)
      : Sheet(&page, "tags", columns_for(fields)), page_(page), workbench_(page.shell_.workbench), fields_(fields) {
    connections_ = {workbench_.document().changed.connect([this](const Edit&) { list_tags(); }),
                    workbench_.checked.connect([this] { follow_check(); }),
                    workbench_.sampled.connect([this] { GetGridWindow()->Refresh(); }),
                    workbench_.collecting.connect([this](SampleRequest& request) {
                      for (auto [row, end] = visible_rows(); row < end && IsShownOnScreen(); ++row) {
                        if (tag_in(row)) request.names.push_back(variable_in(row));
                      }
                    })};
    list_tags();
    follow_check();
  }

  const std::vector<std::size_t>& listed() const { return listed_; }

  std::string variable_in(std::size_t row) const {
    if (!tag_in(row)) return "";
    const TagOwner owner = page_.program();
    return owner ? workbench_.live().owner_for(workbench_.project().programs[*owner], "") + "." + tag_in(row)->name
                 : tag_in(row)->name;
  }

  void set_filter(std::string_view filter) {
    finish_editing();
    filter_ = fold_case(trim(filter));
    list_tags();
  }

 private:
  const std::vector<Tag>& tags() const { return workbench_.project().tags_of(page_.program()); }
  const Tag* tag_in(std::size_t row) const { return row < listed_.size() ? &tags()[listed_[row]] : nullptr; }
  std::size_t value_column() const { return fields_.size() - 1; }
  const TagField& field_in(std::size_t column) const { return *fields_[std::min(column, fields_.size() - 1)]; }

  void list_tags() {
    listed_.clear();
    for (std::size_t index = 0; page_.alive() && index < tags().size(); ++index) {
      const Tag& tag = tags()[index];
      if (filter_.empty() ||
          fold_case(join({tag.name, tag.type, tag.address, tag.comment}, "\n")).find(filter_) != std::string::npos)
        listed_.push_back(index);
    }
    // A new tag would vanish from a filtered list as it was typed.
    set_row_count(listed_.size() + (filter_.empty() ? 1 : 0));
  }

  void follow_check() {
    problems_.clear();
    const Build& build = workbench_.build();
    for (const Problem& problem : build.problems) {
      const Place& place = problem.place;
      if (place.tag && TagOwner(place.program) == page_.program())
        problems_.try_emplace(build.project.tags_of(place.program)[*place.tag].name, problem);
    }
    const auto type_column =
        std::find_if(fields_.begin(), fields_.end(), [](const TagField* field) { return field->text == &Tag::type; });
    offer(type_column - fields_.begin(), Names(workbench_.document(), std::nullopt).type_names());
    GetGridWindow()->Refresh();
  }

  Cell cell(std::size_t row, std::size_t column) const override {
    const Tag* tag = tag_in(row);
    if (!tag) return {.placeholder = column == 0 ? "New tag" : ""};
    if (column == value_column()) return value_cell(workbench_.live(), variable_in(row));
    const TagField& field = field_in(column);
    Cell shown{field.get(*tag), field.text == &Tag::address   ? Ink::Address
                                : field.text == &Tag::comment ? Ink::Dim
                                                              : Ink::Text};
    if (const auto found = problems_.find(tag->name); found != problems_.end() && column == 0)
      mark(shown, found->second);
    return shown;
  }

  std::vector<std::string> picks(std::size_t /*row*/, std::size_t column) const override {
    return column != value_column() && field_in(column).text == &Tag::direction ? direction_choices()
                                                                                : std::vector<std::string>();
  }

  std::string editable_text(std::size_t row, std::size_t column) const override {
    return column == value_column() ? value_to_edit(workbench_.live(), variable_in(row)) : cell(row, column).text;
  }

  void set_cell(std::size_t row, std::size_t column, const std::string& text) override {
    if (!page_.alive()) return;
    page_.shell_.commands.attempt([&] {
      const std::size_t index = row < listed_.size() ? listed_[row] : tags().size();
      if (column != value_column())
        return set_tag_field(workbench_.document(), page_.program(), index, field_in(column), text);
      if (tag_in(row)) workbench_.write({variable_in(row), text});
    });
  }

  TagPage& page_;
  Workbench& workbench_;
  Fields fields_;
  std::string filter_;
  std::vector<std::size_t> listed_;
  std::unordered_map<std::string, Problem> problems_;
  std::vector<Connection> connections_;
};

TagPage::TagPage(wxWindow* parent, Shell& shell, TagOwner owner)
    : wxPanel(parent),
      shell_(shell),
      owner_(owner ? std::make_unique<ProgramTracker>(shell.workbench.document(), *owner) : nullptr),
      filter_(new wxSearchCtrl(this, wxID_ANY)),
      sheet_(new TagSheet(*this, tag_fields(shell.workbench.project(), owner))) {
  set_ground_of(*this, Ink::Paper);
  filter_->SetDescriptiveText(wx_tr("Filter tags"));
  filter_->SetMinSize({FromDIP(280), -1});
  filter_->Bind(wxEVT_TEXT, [this](wxCommandEvent&) { sheet_->set_filter(utf8(filter_->GetValue())); });
  std::vector<std::string_view> menu = value_menu;
  menu.insert(menu.end(), {"", "copy", "paste", "delete"});
  attach(*sheet_, shell, menu);
  auto* column = new wxBoxSizer(wxVERTICAL);
  column->Add(filter_, wxSizerFlags().Border(wxALL, FromDIP(6)));
  column->Add(sheet_, wxSizerFlags(1).Expand());
  SetSizer(column);
}

std::string TagPage::title() const {
  return tr(program() ? shell_.workbench.project().programs[*program()].name + " tags" : "Tags");
}
void TagPage::SetFocus() { sheet_->SetFocus(); }
void TagPage::finish_editing() { sheet_->finish_editing(); }

void TagPage::show(const Place& place) {
  filter_->ChangeValue("");
  sheet_->set_filter("");
  sheet_->go_to(*place.tag);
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
  return tags.size() == 1 ? tag_properties(shell_.workbench.document(), program(), tags[0]) : Properties();
}

std::string TagPage::current_variable() const { return sheet_->variable_in(sheet_->GetGridCursorRow()); }

std::uint32_t TagPage::current_number() const {
  const auto row = static_cast<std::size_t>(sheet_->GetGridCursorRow());
  return row < sheet_->listed().size() ? static_cast<std::uint32_t>(sheet_->listed()[row] + 1) : 0;
}

std::string TagPage::copy() const {
  std::vector<Tag> tags;
  for (const std::size_t index : chosen_tags()) tags.push_back(shell_.workbench.project().tags_of(program())[index]);
  return tags_table(tags, '\t');
}

void TagPage::paste(const std::string& text) {
  preview_tags(*this, shell_.workbench, read_pasted_tags(shell_.workbench.project(), program(), text));
}

void TagPage::delete_selection() {
  const std::vector<std::size_t> tags = chosen_tags();
  sheet_->ClearSelection();
  delete_tags(shell_.workbench.document(), program(), tags);
  shell_.workbench.noticed.emit(Workbench::Tone::News,
                                "Deleted " + count_of(tags.size(), "tag") + ". Ctrl+Z brings them back.");
}

}  // namespace stile
