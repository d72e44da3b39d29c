#pragma once

#include "editors/chart/chart_scene.hpp"
#include "ide/pages/drawing_page.hpp"
#include "workbench/properties/chart_properties.hpp"

namespace stile {

/// The chart editor's window. It turns events into calls on the tool, the view and the gestures.
class ChartPage final : public DrawingPage {
 public:
  ChartPage(wxWindow* parent, Shell& shell, std::size_t program);

  ChartTool& tool() { return tool_; }
  ChartWatch watch() const { return {shell_.workbench.live(), tool_.names(), tool_.graph(), instance()}; }
  bool alive() const override { return tool_.alive(); }
  std::optional<std::size_t> program() const override { return tool_.program_index(); }
  void show(const Place& place) override;
  std::string current_name() const override;
  std::optional<Place> current_place() const override;
  std::string help_topic() const override { return tool_.program().language; }

  /// The palette's items are the names of commands.
  void insert(std::string_view item) override { shell_.commands.run(item); }
  /// Asks for the text of each in turn.
  void fill_in(ChartItems items);
  void edit_selection();
  void edit_comment();
  void add_action();
  void add_jump();
  void add_ladder();
  /// The inside of a step, or the rungs of a condition or an action.
  bool can_open() const;
  void open_selection();

  Properties properties() override { return chart_properties(shell_.workbench.document(), tool_); }
  std::string current_variable() const override { return tool_.cursor() ? watch().variable(*tool_.cursor()) : ""; }
  void select_all() override { tool_.select_all(); }
  bool can_delete() const override { return tool_.cursor().has_value(); }
  void delete_selection() override { tool_.erase(); }
  bool can_copy() const override { return can_delete(); }
  std::string copy() const override { return tool_.copy(); }
  void paste(const std::string& text) override { tool_.paste(text); }

 private:
  Scene draw() override;
  std::optional<MarkSpot> spot_of(const Place& place) const override;
  void request(SampleRequest& request) override { request_for_scene(tool_, view_, watch(), request); }

  void on_press(Point point, const wxMouseEvent& event) override;
  void on_hover(Point point) override { SetCursor(shortcut_at(point) ? wxCursor(wxCURSOR_HAND) : wxNullCursor); }
  void on_drag(Point point) override { gestures_.drag(point); }
  void on_carry(const std::string& item, Point point) override;
  void on_release(Point point, bool control) override;
  void on_cancel() override;
  bool dragging() const override { return gestures_.dragging() || !carried_.empty(); }
  void on_double_click(Point point) override;
  std::vector<std::string_view> on_menu(std::optional<Point> point) override;
  bool on_key(const wxKeyEvent& event) override;
  void scroll_by(Point distance) override { view_.scroll_to(Point{view_.visible().x, view_.visible().y} + distance); }
  void scroll_to(int orientation, int position) override;
  void fit_view() override;

  std::optional<ChartItem> shortcut_at(Point point) const;
  /// Where the cursor's item is, once it has been scrolled into view.
  Rect cursor_rect();
  void edit_action(const Rect& rect, const std::string& text);

  ChartTool tool_;
  ChartView view_;
  ChartGestures gestures_;
  std::vector<std::pair<Rect, ChartItem>> shortcuts_;
  /// The command that is being dragged in from the palette.
  std::string carried_;
  Connection on_selection_;
};

}  // namespace stile
