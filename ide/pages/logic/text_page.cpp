#include "ide/pages/logic/text_page.hpp"

#include <wx/sizer.h>
#include <wx/stc/stc.h>

#include <algorithm>
#include <utility>

#include "common/text.hpp"
#include "editors/completion.hpp"
#include "editors/text/code_reading.hpp"
#include "ide/widgets/look.hpp"
#include "ide/widgets/scene_window.hpp"

namespace stile {

/// The online values of each line's variables, level with the line.
class TextPage::ValueColumn final : public SceneWindow {
 public:
  explicit ValueColumn(TextPage& page)
      : SceneWindow(&page, "values"), page_(page), live_(page.shell_.workbench.live()) {
    set_ground(Ink::Panel);
    Hide();
  }
  bool AcceptsFocus() const override { return false; }

  void request(SampleRequest& request) const {
    for (const VariableUse& use : uses()) request.names.push_back(name_of(use.path));
  }

 private:
  std::string name_of(std::string_view path) const {
    return page_.names().qualified(path, page_.owner(page_.shell_.workbench));
  }

  std::vector<VariableUse> uses() const {
    const auto first = static_cast<std::size_t>(page_.editor_->GetFirstVisibleLine());
    return variables_in(page_.names(), page_.source().text, first, first + page_.editor_->LinesOnScreen() + 1,
                        [this](std::string_view index) {
                          const Reading* reading = live_.reading(name_of(index));
                          return reading ? reading->value : "";
                        });
  }

  Scene compose() override {
    Scene scene(screen_metrics());
    if (!page_.alive()) return scene;
    const double height = page_.editor_->TextHeight(0) / scale(), right = scene_size().x - 6;
    Rect at{0, -1, 0, height};
    for (const VariableUse& use : uses()) {
      const Reading* reading = live_.reading(name_of(use.path));
      if (!reading || !reading->error.empty()) continue;
      const double y = (static_cast<double>(use.line) - page_.editor_->GetFirstVisibleLine()) * height;
      if (std::exchange(at.y, y) != y) at.x = 10;
      const std::string value = display_value(reading->type, reading->value) + (reading->forced ? " forced" : "");
      const double name_width = scene.metrics().width(use.path, Font::Small),
                   value_width = scene.metrics().width(value, Font::SmallStrong);
      // A number cut short would read as another number.
      if (at.x + name_width + 17 + (reading->value.size() > 24 ? 60 : value_width) > right) {
        if (at.x < right) scene.text("\u2026", {at.x, y, 12, height}, Font::Small, Ink::Dim);
        scene.tip({0, y, right, height}, use.path + " = " + value);
        at.x = right;
        continue;
      }
      scene.text(use.path, {at.x, y, name_width, height}, Font::Small, Ink::Dim);
      const Rect shown{at.x + name_width + 5, y, std::min(value_width, right - at.x - name_width - 5), height};
      if (reading->forced) scene.box(shown.inset(-3, 1), Ink::Force, {}, 3);
      scene.text(value, shown, Font::SmallStrong,
                 reading->forced    ? Ink::ForceText
                 : live_.stale()    ? Ink::Faint
                 : reading->is_on() ? Ink::Power
                                    : Ink::Accent);
      at.x = shown.right() + 14;
    }
    return scene;
  }

  TextPage& page_;
  const LiveValues& live_;
};

TextPage::TextPage(wxWindow* parent, Shell& shell, std::size_t program)
    : wxPanel(parent),
      shell_(shell),
      tracker_(shell.workbench.document(), program),
      names_(shell.workbench.document()),
      editor_(new wxStyledTextCtrl(this, wxID_ANY, wxDefaultPosition, wxDefaultSize, wxBORDER_NONE)),
      values_(new ValueColumn(*this)) {
  follow_theme(*this, [this] { set_up_styles(); });
  auto* row = new wxBoxSizer(wxHORIZONTAL);
  row->Add(editor_, wxSizerFlags(3).Expand());
  row->Add(values_, wxSizerFlags(2).Expand());
  SetSizer(row);
  follow_document();
  editor_->GotoPos(0);
  mark_problems();

  editor_->Bind(wxEVT_STC_MODIFIED, [this](wxStyledTextEvent& event) { store_change(event); });
  editor_->Bind(wxEVT_STC_STYLENEEDED, [this](wxStyledTextEvent& event) { colour_up_to(event.GetPosition()); });
  editor_->Bind(wxEVT_STC_CHARADDED, [this](wxStyledTextEvent& event) { on_character(event.GetKey()); });
  editor_->Bind(wxEVT_STC_UPDATEUI, [this](wxStyledTextEvent&) { values_->Refresh(); });
  editor_->Bind(wxEVT_STC_DWELLSTART, [this](wxStyledTextEvent& event) { show_tip(event.GetPosition()); });
  editor_->Bind(wxEVT_STC_DWELLEND, [this](wxStyledTextEvent&) { editor_->CallTipCancel(); });
  editor_->Bind(wxEVT_KEY_DOWN, &TextPage::on_key, this);
  editor_->Bind(wxEVT_SIZE, [this](wxSizeEvent& event) {
    // GTK shades the edge of a window whose scroll range is less than a page.
    editor_->SetScrollWidth(std::max(1, editor_->GetClientSize().x - editor_->GetMarginWidth(0) -
                                            editor_->GetMarginLeft() - editor_->GetMarginRight()));
    event.Skip();
  });
  editor_->Bind(wxEVT_LEFT_UP, [this](wxMouseEvent& event) {
    event.Skip();
    if (event.ControlDown()) CallAfter([this] { shell_.commands.run("definition"); });
  });
  editor_->Bind(wxEVT_CONTEXT_MENU, [this](wxContextMenuEvent& event) {
    const bool by_mouse = event.GetPosition() != wxDefaultPosition;
    if (by_mouse && editor_->GetSelectionEmpty())
      editor_->GotoPos(editor_->PositionFromPoint(editor_->ScreenToClient(event.GetPosition())));
    std::vector<std::string_view> items = value_menu;
    items.insert(items.end(), {"breakpoint", "", "definition", "help", "", "cut", "copy", "paste"});
    shell_.commands.pop_up(*this, items);
  });

  editor_->Bind(wxEVT_STC_MARGINCLICK, [this](wxStyledTextEvent& event) {
    editor_->GotoPos(event.GetPosition());
    editor_->SetFocus();
    CallAfter([this] { shell_.commands.run("breakpoint"); });
  });
  mark_debugging();
  Workbench& workbench = shell.workbench;
  connections_ = {workbench.document().changed.connect([this](const Edit&) { follow_document(); }),
                  workbench.checked.connect([this] { mark_problems(); }),
                  shell.debugging.halting.breakpoints.changed.connect([this] {
                    // The control may not have followed the edit yet.
                    CallAfter([this] {
                      marked_.emplace_back(-1, 0);
                      mark_debugging();
                    });
                  }),
                  workbench.sampled.connect([this] { mark_debugging(); }),
                  workbench.sampled.connect([this] {
                    if (alive() && values_->Show(shell_.workbench.live().online() && source().is_logic())) Layout();
                    values_->Refresh();
                  }),
                  workbench.collecting.connect([this](SampleRequest& request) {
                    if (alive() && values_->IsShownOnScreen()) values_->request(request);
                  })};
}

std::string TextPage::shown_text() const {
  return {editor_->GetCharacterPointer(), static_cast<std::size_t>(editor_->GetLength())};
}

void TextPage::store_change(const wxStyledTextEvent& event) {
  const bool inserted = (event.GetModificationType() & wxSTC_MOD_INSERTTEXT) != 0;
  if (syncing_ || !alive() || (!inserted && (event.GetModificationType() & wxSTC_MOD_DELETETEXT) == 0)) return;
  Document& document = shell_.workbench.document();
  const int start = event.GetPosition(), end = start + event.GetLength();
  const std::string text = inserted ? shown_text().substr(start, event.GetLength()) : "";
  const bool follows_on = event.GetLength() <= 4 && (inserted ? start : end) == typing_position_ && text != "\n";
  const bool joins = last_revision_ == document.revision() && (same_event_ || follows_on);

  syncing_ = true;
  document.commit({"Typing",
                   {TextSplice{*program(),
                               {static_cast<std::size_t>(start),
                                inserted ? 0U : static_cast<std::size_t>(event.GetLength()),
                                {text.begin(), text.end()}}}}});
  syncing_ = false;
  if (joins) document.merge_last_steps();
  last_revision_ = document.revision();
  typing_position_ = inserted ? end : start;
  if (!std::exchange(same_event_, true)) CallAfter([this] { same_event_ = false; });
}

void TextPage::follow_document() {
  if (syncing_ || !alive()) return;
  const Splice<char> change = text_change(0, shown_text(), source().text).text;
  if (change.count == 0 && change.items.empty()) return;
  const auto start = static_cast<int>(change.at);
  syncing_ = true;
  editor_->DeleteRange(start, static_cast<int>(change.count));
  editor_->GotoPos(start);
  if (!change.items.empty()) editor_->AddTextRaw(change.items.data(), static_cast<int>(change.items.size()));
  editor_->EnsureCaretVisible();
  syncing_ = false;
}

void TextPage::on_key(wxKeyEvent& event) {
  const int key = event.GetKeyCode();
  if (event.GetModifiers() == wxMOD_CONTROL && key == WXK_SPACE) return complete(true);
  // The control would keep Ctrl+Z and others from the menus.
  for (const Command& command : shell_.commands.all()) {
    const bool pressed = event.GetModifiers() == wxMOD_CONTROL && key < WXK_DELETE &&
                         command.key == std::string("Ctrl+") + static_cast<char>(key);
    if (pressed && (!command.enabled || command.enabled())) return shell_.commands.run(command.name);
  }
  const bool enter = key == WXK_RETURN || key == WXK_NUMPAD_ENTER;
  if (enter && editor_->AutoCompActive() &&
      same_name(utf8(editor_->AutoCompGetCurrentText()), path_at(source().text, editor_->GetCurrentPos()))) {
    // The word is already whole, so Enter means a new line.
    editor_->AutoCompCancel();
  }
  event.Skip();
}

void TextPage::on_character(int character) {
  if (character != '\n' && character != ';') return complete(false);
  const auto text_of = [this](int line) { return utf8(editor_->GetLine(line).BeforeFirst('\n')); };
  const int finished = editor_->GetCurrentLine() - (character == '\n' ? 1 : 0),
            indentation = editor_->GetLineIndentation(finished);
  const bool as_it_began =
      finished > 0 && indentation == static_cast<int>(indentation_after(text_of(finished - 1), is_lua()).size());
  if (as_it_began && closes_block(text_of(finished)))
    editor_->SetLineIndentation(finished, std::max(indentation - 2, 0));
  if (character == '\n') editor_->AddText(wx_text(indentation_after(text_of(finished), is_lua())));
}

void TextPage::complete(bool asked) {
  const std::string& text = source().text;
  const auto caret = static_cast<std::size_t>(editor_->GetCurrentPos());
  const int typed = editor_->GetCurrentPos() - editor_->WordStartPosition(editor_->GetCurrentPos(), true);
  const bool after_dot = caret > static_cast<std::size_t>(typed) && text[caret - typed - 1] == '.';
  Suggestions suggestions;
  if (!is_lua()) {
    suggestions = complete_code(names(), text, caret);
  } else if (const std::size_t quote = text.rfind("(\"", caret);
             quote != std::string::npos && text.find_first_of("\"\n ", quote + 2) >= caret && quote + 2 <= caret) {
    // In a script, tags are named in quotes.
    suggestions =
        complete_expression(names(), std::string_view(text).substr(quote + 2, caret - quote - 2), caret - quote - 2);
  }
  const bool wanted = asked || after_dot || (typed >= 2 && suggestions.first_is_default);
  if (!wanted || suggestions.items.empty()) return editor_->AutoCompCancel();
  std::vector<std::string> labels;
  for (const Suggestion& item : suggestions.items) labels.push_back(item.label);
  editor_->AutoCompShow(typed, wx_text(join(labels, " ")));
}

void TextPage::show(const Place& place) {
  if (!place.line) return;
  const auto line = static_cast<int>(*place.line);
  const bool exact = place.length > 0 && editor_->LineFromPosition(static_cast<int>(place.offset)) == line;
  const int start = exact ? static_cast<int>(place.offset) : editor_->GetLineIndentPosition(line);
  editor_->SetSelection(start, exact
                                   ? std::min(start + static_cast<int>(place.length), editor_->GetLineEndPosition(line))
                                   : editor_->GetLineEndPosition(line));
  // A new tab has no size yet.
  CallAfter([this] { editor_->EnsureCaretVisible(); });
}

void TextPage::zoom_by(int steps) { editor_->SetZoom(steps == 0 ? 0 : std::clamp(editor_->GetZoom() + steps, -4, 16)); }
void TextPage::SetFocus() { editor_->SetFocus(); }

std::string TextPage::current_name() const { return path_at(source().text, editor_->GetSelectionStart()); }

std::optional<Place> TextPage::current_place() const {
  return Place{.program = static_cast<std::uint32_t>(*program()),
               .line = static_cast<std::uint32_t>(editor_->GetCurrentLine())};
}

std::string TextPage::current_variable() const {
  const std::string path = source().is_logic() ? current_name() : "";
  const bool is_variable = path.starts_with('%') || names().find_tag(path.substr(0, name_length(path)));
  return is_variable ? names().qualified(path, owner(shell_.workbench)) : "";
}

std::string TextPage::help_topic() const {
  if (is_lua()) return std::string(lua_language);
  const std::string type = names().type_of(current_name());
  return names().find_instruction(type).block             ? type
         : names().find_instruction(current_name()).block ? current_name()
                                                          : shell_.workbench.project().programs[*program()].language;
}

bool TextPage::can_copy() const { return !editor_->GetSelectionEmpty(); }
std::string TextPage::copy() const { return utf8(editor_->GetSelectedText()); }
void TextPage::delete_selection() { editor_->ReplaceSelection(""); }

void TextPage::paste(const std::string& text) {
  editor_->ReplaceSelection(wx_text(join(split(text, '\r'), text.find('\n') == std::string::npos ? "\n" : "")));
}

}  // namespace stile
