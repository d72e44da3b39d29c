#pragma once

#include "editors/ladder/cursor_moves.hpp"
#include "editors/ladder/ladder_scene.hpp"
#include "ide/pages/drawing_page.hpp"

namespace stile {

/// The ladder editor's window. It turns events into calls on the tool, the view and the gestures.
class LadderPage final : public DrawingPage {
 public:
  LadderPage(wxWindow* parent, Shell& shell, std::size_t program);

  LadderTool& tool() { return tool_; }
  std::string title() const override {
    return DrawingPage::title() + (tool_.program().is_chart() ? " (" + tr("ladder") + ")" : "");
  }
  bool alive() const override { return tool_.alive(); }
  std::optional<std::size_t> program() const override { return tool_.program_index(); }
  void show(const Place& place) override;
  std::string current_name() const override;
  std::optional<Place> current_place() const override;
  std::string help_topic() const override { return tool_.current_element() ? tool_.current_element()->name : ""; }

  void insert(std::string_view instruction) override;
  void ask_instruction();
  /// The selected operand, or else the rung's text.
  void edit_selection();
  void edit_rung_text();
  void edit_comment();

  Properties properties() override { return ladder_properties(shell_.workbench.document(), tool_); }
  std::string current_variable() const override;
  void select_all() override { tool_.select_rungs(0, tool_.rungs().size()); }
  bool can_delete() const override { return tool_.current_rung() != nullptr; }
  void delete_selection() override { tool_.erase(); }
  bool can_copy() const override { return tool_.has_content_selected(); }
  std::string copy() const override { return tool_.copy(); }
  void paste(const std::string& text) override { tool_.paste(text); }

 private:
  Scene draw() override;
  std::optional<MarkSpot> spot_of(const Place& place) const override;
  void request(SampleRequest& request) override;
  LadderWatch watch() const { return {shell_.workbench.live(), tool_.names(), instance()}; }

  void on_press(Point point, const wxMouseEvent& event) override { gestures_.press(point, event.ShiftDown()); }
  void on_hover(Point point) override {
    SetCursor(gestures_.over_branch_handle(point) ? wxCursor(wxCURSOR_HAND) : wxNullCursor);
  }
  void on_drag(Point point) override { gestures_.drag(point); }
  void on_carry(const std::string& item, Point point) override { gestures_.carry(item, point); }
  void on_release(Point point, bool control) override;
  void on_cancel() override { gestures_.cancel(); }
  bool dragging() const override { return gestures_.dragging(); }
  void on_double_click(Point point) override;
  std::vector<std::string_view> on_menu(std::optional<Point> point) override;
  bool on_key(const wxKeyEvent& event) override;
  void scroll_by(Point distance) override;
  void scroll_to(int orientation, int position) override;
  void fit_view() override;

  /// With `filling`, Enter goes on to the element's next empty pin.
  void edit_operand(bool filling);
  void after_operand(InlineEditor::Exit exit, bool filling);
  /// From the current rung's own units to the window's pixels.
  wxRect in_window(const Rect& rect);

  LadderTool tool_;
  LadderView view_;
  LadderGestures gestures_;
  Connection on_selection_;
};

}  // namespace stile
