#include <wx/stc/stc.h>

#include "common/text.hpp"
#include "editors/text/text_drawing.hpp"
#include "ide/pages/logic/text_page.hpp"
#include "ide/widgets/look.hpp"

// The part of TextPage that colours the text and marks its problems.

namespace stile {
namespace {

constexpr int error_mark = 8, warning_mark = 9;
constexpr int breakpoint_marker = 1, unset_marker = 2, next_marker = 3, next_line_marker = 4;

std::pair<int, int> extent_of(const Place& place, const wxStyledTextCtrl& editor) {
  const auto line = static_cast<int>(*place.line);
  const int start = place.length > 0 ? static_cast<int>(place.offset) : editor.GetLineIndentPosition(line);
  return {start, place.length > 0 ? start + static_cast<int>(place.length) : editor.GetLineEndPosition(line)};
}

}  // namespace

void TextPage::set_up_styles() {
  wxStyledTextCtrl& editor = *editor_;
  wxFont font = screen_font(Font::Code);
  font.SetPointSize(10);
  editor.StyleSetFont(wxSTC_STYLE_DEFAULT, font);
  editor.StyleSetForeground(wxSTC_STYLE_DEFAULT, colour(Ink::Text));
  editor.StyleSetBackground(wxSTC_STYLE_DEFAULT, colour(Ink::Paper));
  editor.StyleClearAll();
  editor.StyleSetForeground(wxSTC_STYLE_LINENUMBER, colour(Ink::Faint));
  editor.StyleSetBackground(wxSTC_STYLE_LINENUMBER, colour(Ink::Paper));
  editor.SetMarginType(0, wxSTC_MARGIN_NUMBER);
  editor.SetMarginWidth(0, FromDIP(46));
  editor.SetMarginType(1, wxSTC_MARGIN_BACK);
  editor.SetMarginWidth(1, is_lua() ? 0 : FromDIP(16));
  editor.SetMarginSensitive(1, true);
  editor.MarkerDefine(breakpoint_marker, wxSTC_MARK_CIRCLE, colour(Ink::Error), colour(Ink::Error));
  editor.MarkerDefine(unset_marker, wxSTC_MARK_CIRCLE, colour(Ink::Error), colour(Ink::Paper));
  editor.MarkerDefine(next_marker, wxSTC_MARK_ARROW, colour(Ink::Warning), colour(Ink::Force));
  editor.MarkerDefine(next_line_marker, wxSTC_MARK_BACKGROUND, colour(Ink::Force), colour(Ink::Force));
  editor.MarkerSetAlpha(next_line_marker, 60);
  editor.SetMarginLeft(FromDIP(10));
  editor.SetExtraAscent(FromDIP(2));
  editor.SetExtraDescent(FromDIP(1));
  editor.SetCaretForeground(colour(Ink::Text));
  editor.SetCaretLineVisible(true);
  editor.SetCaretLineBackground(colour(Ink::Panel));
  editor.SetSelBackground(
      true, colour(Ink::Selection).ChangeLightness(current_theme().rgb(Ink::Paper) == 0xFFFFFF ? 92 : 112));
  editor.SetScrollWidth(1);
  editor.SetScrollWidthTracking(true);
  editor.SetEOLMode(wxSTC_EOL_LF);
  editor.SetTabWidth(2);
  editor.SetUseTabs(false);
  editor.SetBackSpaceUnIndents(true);
  editor.SetMouseDwellTime(400);
  editor.UsePopUp(wxSTC_POPUP_NEVER);
  editor.AutoCompSetIgnoreCase(true);
  editor.AutoCompSetAutoHide(false);
  editor.AutoCompSetOrder(wxSTC_ORDER_CUSTOM);
  editor.AutoCompSetMaxHeight(9);
  editor.AutoCompStops(" ();,:[]\"");
  // The document's history is the only one.
  editor.SetUndoCollection(false);

  for (const unsigned char key : {'T', 'L', 'U'}) editor.CmdKeyClear(key, wxSTC_KEYMOD_CTRL | wxSTC_KEYMOD_SHIFT);

  for (const auto& [mark, ink] : {std::pair{error_mark, Ink::Error}, {warning_mark, Ink::Warning}}) {
    editor.IndicatorSetStyle(mark, wxSTC_INDIC_SQUIGGLE);
    editor.IndicatorSetForeground(mark, colour(ink));
  }

  const auto style = [&](int number, CodeStyle kind) { editor.StyleSetForeground(number, colour(ink_of(kind))); };
  if (!is_lua()) {
    editor.SetLexer(wxSTC_LEX_CONTAINER);
    for (int kind = 0; kind <= static_cast<int>(CodeStyle::Comment); ++kind) style(kind, static_cast<CodeStyle>(kind));
    return;
  }
  editor.SetLexer(wxSTC_LEX_LUA);
  editor.SetKeyWords(0,
                     "and break do else elseif end false for function goto if in local nil not or repeat return then "
                     "true until while");
  editor.SetKeyWords(1,
                     "test get set get_signal set_signal scan wait now press expect eventually never always force "
                     "release replay print plant");
  for (const int comment : {wxSTC_LUA_COMMENT, wxSTC_LUA_COMMENTLINE, wxSTC_LUA_COMMENTDOC})
    style(comment, CodeStyle::Comment);
  for (const int literal : {wxSTC_LUA_NUMBER, wxSTC_LUA_STRING, wxSTC_LUA_CHARACTER, wxSTC_LUA_LITERALSTRING})
    style(literal, CodeStyle::Literal);
  style(wxSTC_LUA_WORD, CodeStyle::Keyword);
  style(wxSTC_LUA_WORD2, CodeStyle::Type);
}

void TextPage::colour_up_to(int position) {
  if (!alive() || syncing_) return;
  // A comment can reach back any distance, so the text is read from its start.
  const int end = std::min(position + 1, editor_->GetLength());
  std::string styles(end, '\0');
  for (const StyledRun& run : colour_code(names(), shown_text(), end)) {
    if (run.start < styles.size())
      std::fill_n(&styles[run.start], std::min(run.length, styles.size() - run.start), static_cast<char>(run.style));
  }
  editor_->StartStyling(0);
  editor_->SetStyleBytes(end, styles.data());
}

void TextPage::mark_problems() {
  // The marks move with the text, so old ones are better than those of an earlier text.
  if (!alive() || shell_.workbench.checking()) return;
  for (const int mark : {error_mark, warning_mark}) {
    editor_->SetIndicatorCurrent(mark);
    editor_->IndicatorClearRange(0, editor_->GetLength());
  }
  for (const Problem& problem : shell_.workbench.build().problems) {
    if (problem.place.program != program() || !problem.place.line) continue;
    const auto [start, end] = extent_of(problem.place, *editor_);
    editor_->SetIndicatorCurrent(problem.is_error() ? error_mark : warning_mark);
    editor_->IndicatorFillRange(start, std::min(end, editor_->GetLength()) - start);
  }
}

void TextPage::mark_debugging() {
  if (!alive()) return;
  const Halting& halting = shell_.debugging.halting;
  std::vector<std::pair<int, int>> wanted;
  const auto mark = [&](const Place& place, int marker) {
    if (place.program == program() && place.line) wanted.emplace_back(static_cast<int>(*place.line), marker);
  };
  for (const BreakpointList::Entry& entry : halting.breakpoints.entries())
    mark(entry.place, halting.problem_of(entry).empty() ? breakpoint_marker : unset_marker);
  for (const int marker : {next_marker, next_line_marker}) mark(halting.next_place().value_or(Place()), marker);
  if (std::exchange(marked_, wanted) == wanted) return;
  editor_->MarkerDeleteAll(-1);
  for (const auto& [line, marker] : wanted) editor_->MarkerAdd(line, marker);
}

void TextPage::show_tip(int position) {
  if (position < 0 || !alive() || editor_->AutoCompActive()) return;
  std::vector<std::string> lines;
  for (const Problem& problem : shell_.workbench.build().problems) {
    if (problem.place.program != program() || !problem.place.line) continue;
    const auto [start, end] = extent_of(problem.place, *editor_);
    if (position >= start && position <= end) lines.push_back(code_text(problem.code) + ": " + tr(problem.message));
  }
  const std::string path = path_at(source().text, position), type = names().type_of(path);
  const Tag* tag = names().find_tag(path);
  if (!type.empty()) lines.push_back(path + " : " + type + (tag ? "  " + tag->address + "  " + tag->comment : ""));
  if (!lines.empty()) editor_->CallTipShow(position, wx_text(join(lines, "\n")));
}

}  // namespace stile
