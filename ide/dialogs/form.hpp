#pragma once

#include <wx/dialog.h>
#include <wx/sizer.h>
#include <wx/textctrl.h>

#include <functional>
#include <string>
#include <vector>

#include "ide/widgets/list_window.hpp"

class wxStaticText;

namespace stile {

/// A dialog that is a column of things, with its buttons beneath.
class Form : public wxDialog {
 public:
  Form(wxWindow& parent, const std::string& title, int width = 420);

  template <typename Control>
  Control* add(Control* control, int share = 0) {
    column_->Add(control, wxSizerFlags(share).Expand().Border(wxLEFT | wxRIGHT | wxTOP, FromDIP(12)));
    return control;
  }
  wxStaticText* add_text(const std::string& text, bool strong = false);
  void set_text(wxStaticText& label, const std::string& text);
  /// The first gets the focus.
  wxTextCtrl* add_field(const std::string& label, const std::string& value = "", long style = 0);
  /// Without this, typing starts in the first field.
  void start_in(wxTextCtrl& field) { first_field_ = &field; }
  ListWindow* add_list(const wxString& name, int height, const std::string& empty_text = "");

  /// Shows it, and says whether the user agreed. If `accept` throws Error, the message shows and the form stays.
  /// With no verb there is only a button to close it. A risky one does not answer to Enter.
  bool run(const std::string& verb, const std::function<void()>& accept = {}, bool risky = false);

  /// Shows it with only a button to cancel.
  void run_until_cancelled();

 private:
  wxBoxSizer* column_ = new wxBoxSizer(wxVERTICAL);
  int width_;
  wxTextCtrl* first_field_ = nullptr;
};

/// What was typed, without spaces at its ends.
std::string typed_in(const wxTextCtrl* field);
bool confirm(wxWindow& parent, const std::string& verb, const std::string& question, const std::string& consequence);
/// A row that can be activated closes the dialog first.
void show_rows(wxWindow& parent, const std::string& title, std::vector<ListRow> rows, const std::string& empty_text);

}  // namespace stile
