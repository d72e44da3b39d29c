#pragma once

#include "editors/screen/screen_gestures.hpp"
#include "ide/pages/drawing_page.hpp"
#include "ide/panes/panel_pane.hpp"
#include "workbench/properties/screen_properties.hpp"

namespace stile {

/// The screen designer's window. It turns events into calls on the tool and the gestures.
class ScreenPage final : public DrawingPage {
 public:
  ScreenPage(wxWindow* parent, Shell& shell, std::uint32_t page);

  ScreenTool& tool() { return tool_; }
  ScreenGestures& gestures() { return gestures_; }

  std::string title() const override { return tool_.page().get("name"); }
  std::string subject() const override { return std::to_string(tool_.level()[0]); }
  bool alive() const override { return tool_.alive(); }
  void show(const Place& place) override { tool_.show(*place.panel); }
  std::string current_name() const override { return ""; }
  std::string help_topic() const override {
    return "panel " + (tool_.current() ? tool_.current()->kind : tool_.page().kind);
  }
  /// It starts out as large as fits, until it is zoomed.
  void zoom_by(int steps) override;
  void insert(std::string_view item) override;
  /// The next drag draws that kind of object; with no kind, it selects.
  void arm(std::string kind);
  /// Types into one of the current object's properties, in place. With no name, into its main one.
  void edit(std::string property = "");
  bool operating() const { return operated_ != nullptr; }
  /// Shows the live panel in place of the design.
  void operate(bool on);

  Properties properties() override { return screen_properties(tool_); }
  std::string current_variable() const override;
  void select_all() override { tool_.select_all(); }
  bool can_delete() const override { return !tool_.selection().empty() && !operating(); }
  void delete_selection() override { tool_.erase(); }
  bool can_copy() const override { return can_delete(); }
  std::string copy() const override { return tool_.copy(); }
  bool can_paste() const override { return !operating(); }
  void paste(const std::string& text) override { tool_.paste(text); }

 private:
  Scene draw() override;
  void request(SampleRequest& /*request*/) override {}
  void on_press(Point point, const wxMouseEvent& event) override { gestures_.press(on_page(point), event.ShiftDown()); }
  void on_hover(Point point) override;
  void on_drag(Point point) override { gestures_.drag(on_page(point)); }
  void on_carry(const std::string& item, Point point) override {
    gestures_.carry(ScreenItem::from(item), on_page(point));
  }
  void on_release(Point point, bool control) override;
  void on_cancel() override { gestures_.cancel(); }
  bool dragging() const override { return gestures_.dragging(); }
  void on_double_click(Point point) override;
  std::vector<std::string_view> on_menu(std::optional<Point> point) override;
  bool on_key(const wxKeyEvent& event) override;
  void scroll_by(Point distance) override { scroll_ = scroll_ + distance; }
  void scroll_to(int orientation, int position) override {
    (orientation == wxVERTICAL ? scroll_.y : scroll_.x) = position;
  }
  void fit_view() override;

  Point on_page(Point point) const {
    return {(point.x - corner_.x) * gestures_.unit, (point.y - corner_.y) * gestures_.unit};
  }
  /// Asks for what a new object cannot do without.
  void fill_in();

  ScreenTool tool_;
  ScreenGestures gestures_{tool_};
  /// Nothing while it fits the window.
  std::optional<double> magnification_;
  Point scroll_;
  Point corner_;
  PanelPane* operated_ = nullptr;
  Connection on_selection_;
};

}  // namespace stile
