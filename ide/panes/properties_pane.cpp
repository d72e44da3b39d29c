#include "ide/panes/properties_pane.hpp"

#include <wx/wupdlock.h>

#include <wx/propgrid/propgrid.h>
#include <wx/sizer.h>
#include <wx/textcompleter.h>

#include <algorithm>
#include <utility>

#include "common/text.hpp"
#include "ide/widgets/look.hpp"

namespace stile {
namespace {

using Kind = Property::Kind;

// A one-line box would lose line breaks, so they stand as a visible mark.
constexpr std::string_view line_break_mark = "\u23CE";

wxVariant value_of(const Property& property) {
  if (property.kind == Kind::Flag) return property.value == "true";
  return wx_text(join(split(property.value, '\n'), line_break_mark));
}

/// The grid would cut long text off in mid-letter.
class ElidedText final : public wxStringProperty {
 public:
  using wxStringProperty::wxStringProperty;

  wxString ValueToString(wxVariant& value, int flags) const override {
    const wxPropertyGrid* grid = GetGrid();
    if (!grid || (flags & (wxPG_FULL_VALUE | wxPG_EDITABLE_VALUE)) != 0) return value.GetString();
    const int room = grid->ToDIP(grid->GetClientSize().x - grid->GetSplitterPosition()) - 10;
    return wx_text(screen_metrics().elide(utf8(value.GetString()), Font::Body, room));
  }
};

class Completer final : public wxTextCompleterSimple {
 public:
  explicit Completer(std::function<Suggestions(std::string_view)> suggest) : suggest_(std::move(suggest)) {}

  void GetCompletions(const wxString& prefix, wxArrayString& results) override {
    for (const Suggestion& suggestion : suggest_(utf8(prefix)).items) results.push_back(wx_text(suggestion.text));
  }

 private:
  std::function<Suggestions(std::string_view)> suggest_;
};

wxPGProperty* make_row(const Property& property, const wxString& name) {
  const wxString label = wx_tr(property.label);
  if (property.kind == Kind::Heading) return new wxPropertyCategory(label, name);
  if (property.kind == Kind::Text) return new ElidedText(label, name);
  if (property.kind == Kind::Flag) {
    auto* flag = new wxBoolProperty(label, name);
    flag->SetAttribute(wxPG_BOOL_USE_CHECKBOX, true);
    return flag;
  }
  wxArrayString choices;
  for (const std::string& choice : property.choices) choices.push_back(wx_text(choice));
  return new wxEditEnumProperty(label, name, choices);
}

}  // namespace

PropertiesPane::PropertiesPane(wxWindow* parent, Shell& shell, std::function<Properties()> source)
    : wxPanel(parent),
      shell_(shell),
      source_(std::move(source)),
      grid_(new wxPropertyGrid(this, wxID_ANY, wxDefaultPosition, wxDefaultSize,
                               wxPG_HIDE_MARGIN | wxPG_TOOLTIPS | wxBORDER_NONE)) {
  grid_->SetExtraStyle(wxPG_EX_HELP_AS_TOOLTIPS);
  grid_->SetFont(screen_font(Font::Body));
  grid_->SetVerticalSpacing(3);
  // The arrows go from row to row while a value is being typed.
  grid_->DedicateKey(WXK_UP);
  grid_->DedicateKey(WXK_DOWN);
  grid_->AddActionTrigger(wxPG_ACTION_EDIT, WXK_RETURN);
  follow_theme(*this, [this] {
    grid_->SetLineColour(colour(Ink::Rule));
    grid_->SetMarginColour(colour(Ink::Paper));
    grid_->SetCaptionBackgroundColour(colour(Ink::Paper));
    grid_->SetCaptionTextColour(colour(Ink::Text));
    grid_->SetCellBackgroundColour(colour(Ink::Paper));
    grid_->SetCellTextColour(colour(Ink::Text));
    grid_->SetEmptySpaceColour(colour(Ink::Paper));
    grid_->SetSelectionBackgroundColour(colour(Ink::Selection));
    grid_->SetSelectionTextColour(colour(Ink::Text));
  });
  grid_->Bind(wxEVT_PG_CHANGED, [this](wxPropertyGridEvent& event) { on_changed(*event.GetProperty()); });
  grid_->Bind(wxEVT_PG_SELECTED, [this](wxPropertyGridEvent& event) {
    const auto row =
        static_cast<std::size_t>(std::find(rows_.begin(), rows_.end(), event.GetProperty()) - rows_.begin());
    wxTextCtrl* box = grid_->GetEditorTextCtrl();
    if (box && row < rows_.size() && row < shown_.size() && shown_[row].suggest)
      box->AutoComplete(new Completer(shown_[row].suggest));
  });
  auto* fill = new wxBoxSizer(wxVERTICAL);
  fill->Add(grid_, wxSizerFlags(1).Expand());
  SetSizer(fill);

  Bind(wxEVT_IDLE, [this](wxIdleEvent&) {
    if (stale_ && IsShownOnScreen()) refresh();
  });
  connections_ = {shell.workbench.document().changed.connect([this](const Edit&) { invalidate(); }),
                  shell.workbench.opened.connect([this] { invalidate(); })};
}

void PropertiesPane::SetFocus() {
  if (stale_) refresh();
  const auto first =
      std::find_if(rows_.begin(), rows_.end(), [](const wxPGProperty* row) { return !row->IsCategory(); });
  first == rows_.end() ? grid_->SetFocus() : void(grid_->SelectProperty(*first, true));
}

void PropertiesPane::finish_editing() { grid_->CommitChangesFromEditor(); }

void PropertiesPane::refresh() {
  finish_editing();
  stale_ = false;
  const Properties before = std::exchange(shown_, source_());
  shown_revision_ = shell_.workbench.document().revision();
  // The grid would otherwise repaint the whole window for each value that is set.
  const wxWindowUpdateLocker frozen(grid_);
  const auto alike = [](const Property& a, const Property& b) {
    return a.kind == b.kind && a.label == b.label && a.choices == b.choices;
  };
  if (!std::equal(before.begin(), before.end(), shown_.begin(), shown_.end(), alike)) rebuild();
  for (std::size_t index = 0; index < shown_.size(); ++index) {
    if (shown_[index].kind == Kind::Heading) continue;
    rows_[index]->SetHelpString(wx_text(shown_[index].kind == Kind::Text && shown_[index].value.size() > 16
                                            ? shown_[index].value
                                            : tr(shown_[index].help)));
    if (rows_[index]->GetValue() != value_of(shown_[index]))
      grid_->SetPropertyValue(rows_[index], value_of(shown_[index]));
  }
}

void PropertiesPane::rebuild() {
  grid_->Clear();
  rows_.clear();
  for (const Property& property : shown_)
    rows_.push_back(grid_->Append(make_row(property, wx_text(std::to_string(rows_.size())))));
  double widest = 80;
  for (const Property& property : shown_)
    widest =
        std::max(widest, property.kind == Kind::Heading ? 0 : screen_metrics().width(tr(property.label), Font::Body));
  grid_->SetSplitterPosition(
      std::min(FromDIP(static_cast<int>(widest) + 12), std::max(grid_->GetClientSize().x / 2, FromDIP(92))));
}

void PropertiesPane::on_changed(const wxPGProperty& row) {
  invalidate();
  const auto found = std::find(rows_.begin(), rows_.end(), &row);
  if (found == rows_.end() || shown_revision_ != shell_.workbench.document().revision()) return;
  const Property& property = shown_[found - rows_.begin()];
  wxString text = property.kind == Kind::Flag ? wxString(row.GetValue().GetBool() ? "true" : "false")
                                              : row.GetValueAsString(wxPG_FULL_VALUE);
  text.Replace(wx_text(line_break_mark), "\n");
  if (utf8(text) != property.value) shell_.commands.attempt([&] { property.set(utf8(text)); });
}

}  // namespace stile
