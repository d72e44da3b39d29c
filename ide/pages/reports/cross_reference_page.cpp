#include "ide/pages/reports/cross_reference_page.hpp"

#include <wx/choice.h>
#include <wx/sizer.h>
#include <wx/srchctrl.h>

#include "common/text.hpp"
#include "ide/sheet_support.hpp"
#include "ide/widgets/look.hpp"

namespace stile {
namespace {

bool belongs(const Referenced& entry, CrossReferencePage::Shown shown) {
  using Shown = CrossReferencePage::Shown;
  if (shown == Shown::Unused) return entry.is_unused();
  if (shown == Shown::WrittenTwice) return entry.writes() > 1;
  const bool is_variable =
      !entry.declared || (entry.declared->kind == Declared::Kind::Tag && !entry.declared->tag.constant &&
                          entry.declared->tag.direction != input_direction);
  const bool is_given =
      entry.span && (is_input(entry.span->area) || entry.span->area == Area::S || entry.span->area == Area::SR);
  return shown == Shown::All || (is_variable && !is_given && entry.reads() > 0 && entry.writes() == 0);
}

}  // namespace

class CrossReferencePage::Entries final : public Sheet {
 public:
  explicit Entries(CrossReferencePage& page)
      : Sheet(&page, "references",
              {{"Name", 200, false, true},
               {"Type", 120, false, true},
               {"Address", 120, false, true},
               {"Writes", 64, false, true},
               {"Reads", 64, false, true},
               {"Comment", 100, false, true}}),
        page_(page) {}

  using Sheet::set_row_count;

 private:
  Cell cell(std::size_t row, std::size_t column) const override {
    if (row >= page_.listed_.size()) return {};
    const Referenced& entry = *page_.listed_[row];
    const auto count = [](std::size_t number) {
      return Cell{std::to_string(number), number > 0 ? Ink::Text : Ink::Faint};
    };
    switch (column) {
    case 0:
      return {entry.name,
              entry.is_unused() ? Ink::Warning
              : entry.declared  ? Ink::Text
                                : Ink::Address,
              Ink::Paper, "", entry.is_unused() ? "Nothing uses it." : ""};
    case 1:
      return {!entry.declared ? ""
              : entry.declared->kind == Declared::Kind::Definition || entry.declared->kind == Declared::Kind::ChartPart
                  ? tr(entry.declared->tag.type)
                  : entry.declared->tag.type};
    case 2: return {entry.span ? entry.span->text() : "", Ink::Address};
    case 3: return count(entry.writes());
    case 4:
      return count(entry.mentions.size() -
                   std::count_if(entry.mentions.begin(), entry.mentions.end(),
                                 [](const Mention& each) { return each.access == Access::Write; }));
    default: return {entry.declared ? entry.declared->tag.comment : "", Ink::Dim};
    }
  }
  void set_cell(std::size_t /*row*/, std::size_t /*column*/, const std::string& /*text*/) override {}

  CrossReferencePage& page_;
};

CrossReferencePage::CrossReferencePage(wxWindow* parent, Shell& shell)
    : ReportPage(parent, shell),
      filter_(new wxSearchCtrl(this, wxID_ANY)),
      shown_(new wxChoice(this, wxID_ANY)),
      entries_(new Entries(*this)),
      mentions_(new ResultList(this, "mentions", [this](std::size_t row) {
        if (!is_stale()) shell_.show(selected_->mentions[row].place);
      })) {
  filter_->SetDescriptiveText(wx_tr("Filter by name or address"));
  filter_->SetMinSize({FromDIP(260), -1});
  filter_->Bind(wxEVT_TEXT, [this](wxCommandEvent&) { list(); });
  for (const char* const label : {"Everything", "Unused tags", "Read, and never written", "Written in several places"})
    shown_->Append(wx_tr(label));
  shown_->SetSelection(0);
  shown_->Bind(wxEVT_CHOICE, [this](wxCommandEvent&) { list(); });
  attach(*entries_, shell, {"rename", "move-address", "", "watch", "", "delete"});
  entries_->Bind(wxEVT_GRID_SELECT_CELL, [this](wxGridEvent& event) {
    list_mentions(event.GetRow());
    event.Skip();
  });
  const auto go_to_declaration = [this] {
    if (selected_ && selected_->declared && !is_stale())
      CallAfter([this, place = selected_->declared->place] { shell_.show(place); });
  };
  entries_->Bind(wxEVT_GRID_CELL_LEFT_DCLICK, [go_to_declaration](wxGridEvent&) { go_to_declaration(); });
  entries_->Bind(wxEVT_KEY_DOWN, [this, go_to_declaration](wxKeyEvent& event) {
    if (event.GetKeyCode() != WXK_RETURN) return event.Skip();
    if (mentions_->row_count() == 0) return go_to_declaration();
    mentions_->select_row(0);
    mentions_->SetFocus();
  });
  auto* bar = new wxBoxSizer(wxHORIZONTAL);
  bar->Add(filter_, wxSizerFlags().CentreVertical().Border(wxALL, FromDIP(6)));
  bar->Add(shown_, wxSizerFlags().CentreVertical());
  auto* column = new wxBoxSizer(wxVERTICAL);
  entries_->SetMinSize({1, 1});
  column->Add(bar);
  column->Add(entries_, wxSizerFlags(5).Expand());
  column->Add(mentions_, wxSizerFlags(2).Expand().Border(wxTOP, FromDIP(4)));
  SetSizer(column);
}

std::string CrossReferencePage::title() const { return tr("Cross-reference"); }

void CrossReferencePage::SetFocus() { entries_->SetFocus(); }

void CrossReferencePage::show_only(Shown shown) {
  shown_->SetSelection(static_cast<int>(shown));
  filter_->ChangeValue("");
  list();
}

void CrossReferencePage::work_out() {
  project_ = shell_.workbench.project();
  all_ = cross_reference(shell_.workbench.document());
  list();
}

void CrossReferencePage::list() {
  const std::string filter = fold_case(trim(utf8(filter_->GetValue())));
  listed_.clear();
  for (const Referenced& entry : all_) {
    const bool matches =
        filter.empty() ||
        fold_case(entry.name + "\n" + (entry.span ? entry.span->text() : "")).find(filter) != std::string::npos;
    if (matches && belongs(entry, static_cast<Shown>(shown_->GetSelection()))) listed_.push_back(&entry);
  }
  entries_->ClearSelection();
  entries_->set_row_count(listed_.size());
  list_mentions(std::max(entries_->GetGridCursorRow(), 0));
}

void CrossReferencePage::list_mentions(int row) {
  selected_ = row >= 0 && static_cast<std::size_t>(row) < listed_.size() ? listed_[row] : nullptr;
  mentions_->select_row(std::nullopt);
  mentions_->set_results(
      selected_ ? selected_->mentions.size() : 0,
      [this](std::size_t index) { return row_for(selected_->mentions[index], project_); },
      selected_ ? "Nothing uses it." : "Nothing matches.");
}

std::string CrossReferencePage::current_variable() const {
  return !selected_            ? ""
         : selected_->declared ? selected_->name
                               : selected_->name.substr(0, selected_->name.find(".."));
}

std::vector<Place> CrossReferencePage::chosen_unused() const {
  std::vector<Place> places;
  for (const std::size_t row : is_stale() ? std::vector<std::size_t>() : entries_->chosen_rows()) {
    if (row < listed_.size() && listed_[row]->is_unused() && listed_[row]->declared->place.tag)
      places.push_back(listed_[row]->declared->place);
  }
  return places;
}

void CrossReferencePage::delete_selection() {
  std::vector<Place> places = chosen_unused();
  std::sort(places.begin(), places.end(), [](const Place& a, const Place& b) { return a.tag > b.tag; });
  Edit edit{"Delete tags"};
  for (const Place& place : places) edit.changes.emplace_back(TagSplice{place.program, {*place.tag, 1, {}}});
  shell_.workbench.document().commit(std::move(edit));
  shell_.workbench.noticed.emit(Workbench::Tone::News,
                                "Deleted " + count_of(places.size(), "tag") + ". Ctrl+Z brings them back.");
}

}  // namespace stile
