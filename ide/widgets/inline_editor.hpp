#pragma once

#include <wx/textctrl.h>

#include <functional>
#include <optional>
#include <string>

#include "editors/completion.hpp"
#include "ide/widgets/list_window.hpp"

namespace stile {

/// A text box that opens over a drawing, with a list of completions beneath it.
class InlineEditor {
 public:
  /// How the user left the box.
  enum class Exit : std::uint8_t { Enter, Tab, BackTab, Elsewhere };

  struct Request {
    /// In the host's pixels.
    wxRect rect;
    std::string text;
    std::string hint;
    /// Shift+Enter then breaks the line.
    bool multiline = false;
    std::function<Suggestions(std::string_view text, std::size_t caret)> suggest;
    /// Throwing Error keeps the box open, so that the text is not lost.
    std::function<void(const std::string& text, const std::optional<Tag>& declared)> accept;
    /// Called after a successful `accept`, when the box has closed.
    std::function<void(Exit)> then;
    /// Tab then completes a name and leaves the box open for more.
    bool takes_expressions = false;
  };

  InlineEditor(wxWindow* host, std::function<void(const std::string&)> complain);

  void open(Request request);
  /// The box for several lines has no edge of its own, so the host draws one round this. Empty if it is closed.
  wxRect unframed_box() const { return box_ == text_box_ ? box_->GetRect() : wxRect(); }
  /// Accepts the text as it stands, or drops it if it is refused.
  void finish();

 private:
  class SuggestionList;

  wxTextCtrl* make_box(long style);
  void on_key(wxKeyEvent& event);
  void suggest();
  /// Takes the highlighted suggestion if there is one, and then accepts unless more is to be typed.
  void take(Exit exit);
  bool accept(const std::string& text, const std::optional<Tag>& declared, Exit exit);
  void close();

  wxWindow* host_;
  std::function<void(const std::string&)> complain_;
  wxTextCtrl* line_box_;
  wxTextCtrl* text_box_;
  ListWindow* list_;
  /// Whichever is open.
  wxTextCtrl* box_ = nullptr;
  Request request_;
  Suggestions suggestions_;
  /// The text that the suggestions are for.
  std::optional<std::string> suggested_for_;
};

}  // namespace stile
