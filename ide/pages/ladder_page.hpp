#pragma once

#include <wx/timer.h>

#include "editors/ladder/cursor_moves.hpp"
#include "editors/ladder/ladder_scene.hpp"
#include "ide/pages/page.hpp"
#include "ide/widgets/inline_editor.hpp"
#include "ide/widgets/scene_window.hpp"

namespace stile {

/// The ladder editor's window. It turns events into calls on the tool, the view and the gestures.
class LadderPage final : public SceneWindow, public BodyPage {
 public:
  LadderPage(wxWindow* parent, Shell& shell, std::size_t program);

  LadderTool& tool() { return tool_; }
  std::string title() const override { return title_in(shell_.workbench); }
  bool alive() const override { return tool_.alive(); }
  std::optional<std::size_t> program() const override { return tool_.program_index(); }
  void show(const Place& place) override;
  void zoom_by(int steps) override;
  std::string current_name() const override;
  std::string help_topic() const override { return tool_.current_element() ? tool_.current_element()->name : ""; }

  /// Adds an element at the cursor and asks for its operands.
  void insert(std::string_view instruction);
  void ask_instruction();
  /// The selected operand, or else the rung's text.
  void edit_selection();
  void edit_rung_text();
  void edit_comment();

  /// A drag from the palette, in screen pixels.
  void carry(const std::string& item, wxPoint screen);
  void drop(wxPoint screen);
  void cancel_drag();

  void finish_editing() override { editor_.finish(); }
  Properties properties() override { return ladder_properties(shell_.workbench.document(), tool_); }
  std::string current_variable() const override;
  bool can_delete() const override { return tool_.current_rung() != nullptr; }
  void delete_selection() override { tool_.erase(); }
  bool can_copy() const override { return tool_.has_content_selected(); }
  std::string copy() const override { return tool_.copy(); }
  bool can_paste() const override { return true; }
  void paste(const std::string& text) override { tool_.paste(text); }

 private:
  Scene compose() override;
  LadderWatch watch() const { return {shell_.workbench.live(), tool_.names(), instance()}; }
  void bind_mouse();
  void bind_scrolling();
  void on_key(wxKeyEvent& event);
  void on_double_click(Point point);
  void on_context_menu(const wxContextMenuEvent& event);
  void end_drag(Point point, bool copy);
  void scroll_at_edges();
  void zoom_to(double zoom);
  void view_changed();

  /// With `filling`, Enter goes on to the element's next empty pin.
  void edit_operand(bool filling);
  void after_operand(InlineEditor::Exit exit, bool filling);
  /// From the current rung's own units to the window's pixels.
  wxRect in_window(const Rect& rect);

  Shell& shell_;
  LadderTool tool_;
  LadderView view_;
  LadderGestures gestures_;
  InlineEditor editor_;
  wxTimer edge_timer_;
  Point pointer_;
  bool pressing_ = false;
  std::vector<Connection> connections_;
};

}  // namespace stile
