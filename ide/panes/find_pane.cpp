#include "ide/panes/find_pane.hpp"

#include <wx/button.h>
#include <wx/checkbox.h>
#include <wx/sizer.h>
#include <wx/stattext.h>
#include <wx/textctrl.h>

#include "common/text.hpp"
#include "editors/shown_place.hpp"
#include "ide/widgets/look.hpp"

namespace stile {

FindPane::FindPane(wxWindow* parent, Shell& shell) : wxPanel(parent), shell_(shell) {
  set_ground_of(*this, Ink::Panel);
  auto* row = new wxBoxSizer(wxHORIZONTAL);
  const wxSizerFlags flags = wxSizerFlags().CentreVertical().Border(wxLEFT, FromDIP(6));
  const auto afresh = [this](wxCommandEvent&) {
    uses_.reset();
    list_->select_row(std::nullopt);
    search();
  };
  const auto box = [&](const char* hint) {
    auto* made = new wxTextCtrl(this, wxID_ANY, "", wxDefaultPosition, FromDIP(wxSize(90, -1)));
    made->SetHint(wx_tr(hint));
    row->Add(made, wxSizerFlags(flags).Proportion(1));
    return made;
  };
  const auto option = [&](const char* label, const char* tip) {
    auto* made = new wxCheckBox(this, wxID_ANY, wx_tr(label));
    made->SetToolTip(wx_tr(tip));
    made->Bind(wxEVT_CHECKBOX, afresh);
    row->Add(made, flags);
    return made;
  };
  (wanted_ = box("Find in the project"))->Bind(wxEVT_TEXT, afresh);
  match_case_ = option("Case", "Capitals and small letters must match");
  whole_word_ = option("Word", "Not where it is part of a longer name");
  replacement_ = box("Replace with");
  for (const bool all : {false, true}) {
    auto* button = new wxButton(this, wxID_ANY, " " + wx_tr(all ? "Replace all" : "Replace") + " ", wxDefaultPosition,
                                wxDefaultSize, wxBU_EXACTFIT);
    button->Bind(wxEVT_BUTTON, [this, all](wxCommandEvent&) { replace(all); });
    button->Bind(wxEVT_UPDATE_UI, [this](wxUpdateUIEvent& event) { event.Enable(!hits_.empty()); });
    row->Add(button, flags);
  }
  row->AddSpacer(FromDIP(6));
  summary_ = new wxStaticText(this, wxID_ANY, "", wxDefaultPosition, wxDefaultSize,
                              wxST_ELLIPSIZE_END | wxST_NO_AUTORESIZE, "found-summary");
  summary_->SetFont(screen_font(Font::SmallStrong));
  list_ = new ResultList(this, "found", [this](std::size_t index) { go_to(index); });
  auto* column = new wxBoxSizer(wxVERTICAL);
  column->Add(row, wxSizerFlags().Expand());
  column->Add(summary_, wxSizerFlags().Expand().Border(wxALL, FromDIP(5)));
  column->Add(list_, wxSizerFlags(1).Expand());
  SetSizer(column);
  Bind(wxEVT_CHAR_HOOK, &FindPane::on_key, this);
  Bind(wxEVT_TIMER, [this](wxTimerEvent&) { search(); });
  const auto follow = [this] {
    if (uses_ || !wanted_->IsEmpty()) pause_.StartOnce(250);
  };
  connections_ = {shell.workbench.document().changed.connect(
                      [this, follow](const Edit&) { return IsShownOnScreen() ? follow() : void(); }),
                  shell.workbench.opened.connect(follow)};
  search();
}

void FindPane::SetFocus() {
  if (searched_revision_ != shell_.workbench.document().revision()) search();
  uses_ ? list_->SetFocus() : wanted_->SetFocus();
}

void FindPane::on_key(wxKeyEvent& event) {
  const int key = event.GetKeyCode();
  const wxWindow* const focus = FindFocus();
  if (key == WXK_ESCAPE) return CallAfter([this] { shell_.commands.run("pane-find"); });
  if (focus != wanted_ && focus != replacement_) return event.Skip();
  if (key == WXK_DOWN && has_results()) {
    list_->select_row(list_->selected_row().value_or(0));
    return list_->SetFocus();
  }
  if (key != WXK_RETURN && key != WXK_NUMPAD_ENTER) return event.Skip();
  focus == replacement_ ? replace(event.ControlDown()) : show_next(event.ShiftDown());
  (focus == replacement_ ? replacement_ : wanted_)->SetFocus();
}

TextQuery FindPane::query() const {
  return {utf8(wanted_->GetValue()), match_case_->GetValue(), whole_word_->GetValue()};
}

void FindPane::find(const std::string& text, bool to_replace) {
  if (!text.empty()) wanted_->ChangeValue(wx_text(text));
  uses_.reset();
  list_->select_row(std::nullopt);
  search();
  wxTextCtrl* const box = to_replace && !wanted_->IsEmpty() ? replacement_ : wanted_;
  box->SetFocus();
  box->SelectAll();
}

void FindPane::list_uses(TagOwner program, const std::string& path) {
  uses_ = {program ? shell_.workbench.project().programs[*program].name : "", path};
  wanted_->ChangeValue("");
  list_->select_row(std::nullopt);
  search();
  list_->SetFocus();
}

void FindPane::search() {
  pause_.Stop();
  searched_ = uses_ || !wanted_->IsEmpty() ? shell_.workbench.project() : Project();
  searched_revision_ = shell_.workbench.document().revision();
  mentions_.clear();
  hits_ = uses_ ? std::vector<TextHit>() : find_text(searched_, query());
  if (uses_) return search_uses();
  summary_->SetLabelText(wanted_->IsEmpty() ? wxString() : wx_tr(count_of(hits_.size(), "place")));
  const auto row = [this](std::size_t index) {
    const TextHit& hit = hits_[index];
    return FoundRow{shown_place(hit.place, searched_), tr(hit.field), false, hit.line, hit.start, hit.length};
  };
  list_->set_results(hits_.size(), row,
                     wanted_->IsEmpty() ? "Logic, tags, comments, screens, scripts and devices are all searched."
                                        : "Nothing matches.");
}

void FindPane::search_uses() try {
  Referenced found = uses_of(shell_.workbench.document(), find_named(searched_.programs, uses_->program), uses_->path);
  const std::string name = found.name + (found.declared && found.span ? "  " + found.span->text() : "");
  summary_->SetLabelText(
      wx_text(name + ":  " + tr(count_of(found.writes(), "write")) + ", " + tr(count_of(found.reads(), "read"))));
  mentions_ = std::move(found.mentions);
  list_->set_results(
      mentions_.size(), [this](std::size_t index) { return row_for(mentions_[index], searched_); }, "Nothing uses it.");
} catch (const Error& error) {
  summary_->SetLabelText("");
  list_->set_results(0, {}, error.what());
}

void FindPane::go_to(std::size_t row) {
  if (searched_revision_ != shell_.workbench.document().revision()) search();
  if (row < list_->row_count()) shell_.show(uses_ ? mentions_[row].place : hits_[row].place);
}

void FindPane::show_next(bool backwards) {
  const std::size_t count = list_->row_count();
  if (count == 0) return;
  const std::optional<std::size_t> row = list_->selected_row();
  list_->select_row(backwards ? (row.value_or(0) + count - 1) % count : row ? (*row + 1) % count : 0);
  go_to(*list_->selected_row());
}

void FindPane::replace(bool all) {
  shell_.commands.prepare();
  Document& document = shell_.workbench.document();
  // What the user sees must be what is replaced.
  if (searched_revision_ != document.revision()) return search();
  if (hits_.empty()) return;
  if (!all && !list_->selected_row()) return show_next(false);
  const std::size_t count = hits_.size(), row = list_->selected_row().value_or(0);
  document.commit(replace_text(document.project(), query(), utf8(replacement_->GetValue()),
                               all ? std::nullopt : std::optional(row)));
  search();
  if (all)
    return shell_.workbench.noticed.emit(Workbench::Tone::News,
                                         "Replaced in " + count_of(count, "place") + ". Ctrl+Z takes it back.");
  // The new text may hold the old, which is then passed over.
  const std::size_t next = row + 1 + hits_.size() - count;
  list_->select_row(next < hits_.size() ? std::optional(next) : std::nullopt);
  if (list_->selected_row()) go_to(next);
}

}  // namespace stile
