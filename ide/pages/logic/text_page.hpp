#pragma once

#include <wx/panel.h>

#include "editors/names.hpp"
#include "ide/pages/page.hpp"
#include "project/program_tracker.hpp"

class wxStyledTextCtrl;
class wxStyledTextEvent;

namespace stile {

/// The editor for ST and Lua. The document holds the text and the undo history; the control only shows it.
class TextPage final : public wxPanel, public BodyPage {
 public:
  TextPage(wxWindow* parent, Shell& shell, std::size_t program);

  std::string title() const override { return title_in(shell_.workbench); }
  bool alive() const override { return tracker_.index().has_value(); }
  std::optional<std::size_t> program() const override { return tracker_.index(); }
  void show(const Place& place) override;
  void zoom_by(int steps) override;
  void SetFocus() override;

  Properties properties() override { return program_properties(shell_.workbench.document(), *program()); }
  std::string current_name() const override;
  std::optional<Place> current_place() const override;
  std::string current_variable() const override;
  std::string help_topic() const override;
  bool can_copy() const override;
  std::string copy() const override;
  bool can_delete() const override { return can_copy(); }
  void delete_selection() override;
  bool can_paste() const override { return true; }
  void paste(const std::string& text) override;

 private:
  class ValueColumn;

  const Program& source() const { return shell_.workbench.project().programs[*program()]; }
  const Names& names() const { return names_.of(program()); }
  bool is_lua() const { return source().is_script(); }
  std::string shown_text() const;

  void store_change(const wxStyledTextEvent& event);
  void follow_document();
  void on_key(wxKeyEvent& event);
  void on_character(int character);
  void complete(bool asked);

  // In text_styles.cpp.
  void set_up_styles();
  void colour_up_to(int position);
  void mark_problems();
  void mark_debugging();
  void show_tip(int position);

  Shell& shell_;
  ProgramTracker tracker_;
  NamesCache names_;
  wxStyledTextCtrl* editor_;
  ValueColumn* values_;
  /// While the control and the document are being brought into line, neither's events are edits.
  bool syncing_ = false;
  /// The next edit joins the last undo step if it is made at this revision, in the same event or at this position.
  std::uint64_t last_revision_ = 0;
  bool same_event_ = false;
  int typing_position_ = -1;
  /// The lines that have the debugger's markers, each with its marker.
  std::vector<std::pair<int, int>> marked_;
  std::vector<Connection> connections_;
};

}  // namespace stile
