#include "ide/dialogs/form.hpp"

#include <wx/button.h>
#include <wx/stattext.h>

#include "common/error.hpp"
#include "common/text.hpp"
#include "ide/widgets/look.hpp"

namespace stile {

Form::Form(wxWindow& parent, const std::string& title, int width)
    : wxDialog(wxGetTopLevelParent(&parent), wxID_ANY, wx_tr(title), wxDefaultPosition, wxDefaultSize,
               wxDEFAULT_DIALOG_STYLE | wxRESIZE_BORDER),
      width_(FromDIP(width)) {
  column_->SetMinSize(width_ + FromDIP(24), -1);
  SetSizer(column_);
}

wxStaticText* Form::add_text(const std::string& text, bool strong) {
  auto* label = add(new wxStaticText(this, wxID_ANY, ""));
  if (strong) label->SetFont(label->GetFont().Bold());
  set_text(*label, text);
  return label;
}

void Form::set_text(wxStaticText& label, const std::string& text) {
  label.SetLabelText(wx_tr(text));
  label.Wrap(width_);
  if (IsShown()) column_->SetSizeHints(this);
  Layout();
}

wxTextCtrl* Form::add_field(const std::string& label, const std::string& value, long style) {
  add_text(label);
  auto* field = new wxTextCtrl(this, wxID_ANY, wx_text(value), wxDefaultPosition, wxDefaultSize, style);
  column_->Add(field, wxSizerFlags().Expand().Border(wxLEFT | wxRIGHT, FromDIP(12)));
  if (!first_field_) first_field_ = field;
  return field;
}

ListWindow* Form::add_list(const wxString& name, int height, const std::string& empty_text) {
  auto* list = add(new ListWindow(this, name, empty_text, wxVSCROLL | wxBORDER_SIMPLE), 1);
  list->SetMinSize({width_, FromDIP(height)});
  return list;
}

bool Form::run(const std::string& verb, const std::function<void()>& accept, bool risky) {
  wxStaticText* complaint = add_text("");
  complaint->SetForegroundColour(colour(Ink::Error));
  complaint->Hide();
  column_->Add(CreateStdDialogButtonSizer(verb.empty() ? wxCLOSE : wxOK | wxCANCEL),
               wxSizerFlags().Expand().Border(wxTOP | wxBOTTOM, FromDIP(12)));
  if (!verb.empty()) FindWindow(wxID_OK)->SetLabel(wx_tr(verb));
  FindWindow(verb.empty() ? wxID_CLOSE : wxID_CANCEL)->SetLabel(wx_tr(verb.empty() ? "&Close" : "Cancel"));
  Bind(
      wxEVT_BUTTON,
      [&](wxCommandEvent&) {
        try {
          if (accept) accept();
          EndModal(wxID_OK);
        } catch (const Error& error) {
          std::string text = tr(error.what());
          std::size_t first = 0;
          if (!text.empty()) next_character(text, first);
          text.replace(0, first, fold_case(text.substr(0, first)));
          complaint->Show();
          set_text(*complaint, text.ends_with('.') ? text : text + ".");
        }
      },
      wxID_OK);
  column_->SetSizeHints(this);
  CentreOnParent();
  if (verb.empty()) SetEscapeId(wxID_CLOSE);
  if (risky) static_cast<wxButton*>(FindWindow(wxID_CANCEL))->SetDefault();
  (first_field_ ? first_field_ : FindWindow(verb.empty() ? wxID_CLOSE : risky ? wxID_CANCEL : wxID_OK))->SetFocus();
  if (first_field_) first_field_->SelectAll();
  return ShowModal() == wxID_OK;
}

void Form::run_until_cancelled() {
  column_->Add(new wxButton(this, wxID_CANCEL, wx_tr("Cancel")), wxSizerFlags().Right().Border(wxALL, FromDIP(12)));
  column_->SetSizeHints(this);
  CentreOnParent();
  ShowModal();
}

std::string typed_in(const wxTextCtrl* field) { return std::string(trim(utf8(field->GetValue()))); }

bool confirm(wxWindow& parent, const std::string& verb, const std::string& question, const std::string& consequence) {
  Form form(parent, plain_label(verb));
  form.add_text(question, true);
  form.add_text(consequence);
  return form.run(verb, {}, true);
}

void show_rows(wxWindow& parent, const std::string& title, std::vector<ListRow> rows, const std::string& empty_text) {
  Form form(parent, title, 760);
  std::function<void()> chosen;
  for (ListRow& row : rows) {
    if (!row.activate) continue;
    row.activate = [&, action = row.activate] {
      chosen = action;
      form.EndModal(wxID_CLOSE);
    };
  }
  const int height = std::clamp(24 * static_cast<int>(rows.size()) + 8, 120, 480);
  form.add_list("rows", height, empty_text)->set_rows(std::move(rows));
  form.run("");
  if (chosen) chosen();
}

}  // namespace stile
