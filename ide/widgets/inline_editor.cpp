#include "ide/widgets/inline_editor.hpp"

#include <algorithm>
#include <utility>

#include "common/error.hpp"
#include "ide/widgets/look.hpp"

namespace stile {

class InlineEditor::SuggestionList final : public ListWindow {
 public:
  explicit SuggestionList(InlineEditor& editor)
      : ListWindow(editor.host_, "suggestions", "", wxBORDER_SIMPLE), editor_(editor) {
    Hide();
  }
  bool AcceptsFocus() const override { return false; }

 private:
  void row_pressed(std::size_t /*row*/, Point /*point*/) override {
    editor_.take(editor_.request_.multiline ? Exit::Tab : Exit::Enter);
  }

  InlineEditor& editor_;
};

InlineEditor::InlineEditor(wxWindow* host, std::function<void(const std::string&)> complain)
    : host_(host),
      complain_(std::move(complain)),
      line_box_(make_box(wxTE_PROCESS_ENTER)),
      text_box_(make_box(wxTE_MULTILINE | wxBORDER_NONE)),
      list_(new SuggestionList(*this)) {}

wxTextCtrl* InlineEditor::make_box(long style) {
  auto* box = new wxTextCtrl();
  box->Hide();
  box->Create(host_, wxID_ANY, "", wxDefaultPosition, wxDefaultSize, style | wxTE_PROCESS_TAB);
  box->SetFont(screen_font(Font::Body));
  box->Bind(wxEVT_CHAR_HOOK, [this](wxKeyEvent& event) { on_key(event); });
  // The caret has not moved yet when the text event comes.
  box->Bind(wxEVT_TEXT, [this](wxCommandEvent&) { host_->CallAfter([this] { suggest(); }); });
  box->Bind(wxEVT_KILL_FOCUS, [this](wxFocusEvent& event) {
    event.Skip();
    host_->CallAfter([this] {
      // No window has the focus while another program is in front; the user will be back.
      if (box_ && wxWindow::FindFocus() && wxWindow::FindFocus() != box_) finish();
    });
  });
  return box;
}

void InlineEditor::open(Request request) {
  finish();
  request_ = std::move(request);
  box_ = request_.multiline ? text_box_ : line_box_;
  wxRect rect = request_.rect;
  if (!request_.multiline) rect.Inflate(0, (box_->GetBestSize().y - rect.height) / 2);
  const wxSize room = host_->GetClientSize();
  rect.x = std::max(0, std::min(rect.x, room.x - rect.width));
  rect.y = std::max(0, std::min(rect.y, room.y - rect.height));
  box_->ChangeValue(wx_text(request_.text));
  if (!request_.multiline) box_->SetHint(wx_tr(request_.hint));
  box_->SetSize(rect);
  box_->Show();
  box_->SetFocus();
  request_.multiline ? box_->SetInsertionPointEnd() : box_->SelectAll();
  host_->Refresh();
  suggested_for_.reset();
  suggest();
}

void InlineEditor::suggest() {
  if (!box_ || suggested_for_ == utf8(box_->GetValue())) return;
  const bool untouched = !suggested_for_;
  suggested_for_ = utf8(box_->GetValue());
  const std::size_t caret =
      untouched ? suggested_for_->size() : utf8(box_->GetRange(0, box_->GetInsertionPoint())).size();
  suggestions_ =
      request_.suggest ? request_.suggest(*suggested_for_, std::min(caret, suggested_for_->size())) : Suggestions();

  std::vector<ListRow> rows;
  for (const Suggestion& item : suggestions_.items)
    rows.push_back({.text = item.label, .detail = item.detail, .strong = item.declares.has_value()});
  const int row_height = host_->FromDIP(static_cast<int>(list_->row_height()));
  const wxRect box = box_->GetRect();
  const int wanted = static_cast<int>(rows.size()) * row_height + 2,
            below = host_->GetClientSize().y - box.GetBottom() - 2;
  const bool above = wanted > below && box.y > below;
  const wxSize size(host_->FromDIP(340), std::min(wanted, above ? box.y : below));
  list_->Show(!rows.empty() && size.y >= row_height);
  if (list_->IsShown())
    list_->SetSize({{std::max(0, std::min(box.x, host_->GetClientSize().x - size.x)),
                     above ? box.y - size.y : box.GetBottom() + 2},
                    size});
  list_->set_rows(std::move(rows));
  list_->select_row(suggestions_.first_is_default ? std::optional<std::size_t>(0) : std::nullopt);
}

void InlineEditor::on_key(wxKeyEvent& event) {
  const int key = event.GetKeyCode();
  if (!box_) return event.Skip();
  suggest();
  const std::size_t count = suggestions_.items.size();
  const std::optional<std::size_t> row = list_->selected_row();
  if (key == WXK_ESCAPE) {
    close();
  } else if ((key == WXK_RETURN || key == WXK_NUMPAD_ENTER) && !(request_.multiline && event.ShiftDown())) {
    take(Exit::Enter);
  } else if (key == WXK_TAB) {
    if (request_.multiline && !row) list_->select_row(0);
    take(event.ShiftDown() ? Exit::BackTab : Exit::Tab);
  } else if ((key == WXK_DOWN || key == WXK_UP) && count > 0) {
    list_->select_row(key == WXK_DOWN ? (row ? *row + 1 : 0) % count : (row.value_or(0) + count - 1) % count);
  } else if (request_.multiline || (key != WXK_DOWN && key != WXK_UP)) {
    event.Skip();
  }
}

void InlineEditor::take(Exit exit) {
  const std::optional<std::size_t> row = list_->selected_row();
  if (!row) {
    accept(utf8(box_->GetValue()), std::nullopt, exit);
    return;
  }
  const Suggestion chosen = suggestions_.items[*row];
  const bool goes_on = request_.multiline || (request_.takes_expressions && exit == Exit::Tab && !chosen.declares);
  if (!goes_on && chosen.caret == chosen.text.size()) {
    accept(chosen.text, chosen.declares, exit);
    return;
  }
  box_->ChangeValue(wx_text(chosen.text));
  box_->SetInsertionPoint(static_cast<long>(wx_text(chosen.text.substr(0, chosen.caret)).length()));
  suggested_for_ = chosen.text;
  suggestions_ = {};
  list_->set_rows({});
  list_->Hide();
}

bool InlineEditor::accept(const std::string& text, const std::optional<Tag>& declared, Exit exit) {
  // It counts as closed while the edit is announced, or a listener would finish it a second time.
  wxTextCtrl* const box = std::exchange(box_, nullptr);
  try {
    request_.accept(text, declared);
  } catch (const Error& error) {
    box_ = box;
    complain_(error.what());
    return false;
  }
  box_ = box;
  const auto then = request_.then;
  close();
  if (then) then(exit);
  return true;
}

void InlineEditor::finish() {
  if (box_ && !accept(utf8(box_->GetValue()), std::nullopt, Exit::Elsewhere)) close();
}

void InlineEditor::close() {
  wxTextCtrl* const box = std::exchange(box_, nullptr);
  if (wxWindow::FindFocus() == box) host_->SetFocus();
  box->Hide();
  list_->Hide();
  host_->Refresh();
}

}  // namespace stile
