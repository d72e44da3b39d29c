#pragma once

#include "editors/diagram/diagram_gestures.hpp"
#include "editors/diagram/diagram_live.hpp"
#include "ide/pages/drawing_page.hpp"

namespace stile {

/// The diagram editor's window. It turns events into calls on the tool and the gestures.
class DiagramPage final : public DrawingPage {
 public:
  /// What the palette calls the two nodes that are not instructions.
  static constexpr std::string_view value_item = "(value)", note_item = "(note)";

  DiagramPage(wxWindow* parent, Shell& shell, std::size_t program);

  DiagramTool& tool() { return tool_; }
  bool alive() const override { return tool_.alive(); }
  std::optional<std::size_t> program() const override { return tool_.program_index(); }
  void show(const Place& place) override;
  std::string current_name() const override;
  std::optional<Place> current_place() const override;
  std::string help_topic() const override {
    return tool_.current_block() ? tool_.current_block()->name : std::string(fbd_language);
  }
  std::string current_variable() const override;
  Properties properties() override;

  void insert(std::string_view item) override { insert_at(item, std::exchange(menu_point_, std::nullopt)); }
  void ask_block();
  void edit_selection();
  void choose_pin();
  void wire();

  void select_all() override { tool_.select_all(); }
  bool can_delete() const override { return tool_.cursor().has_value(); }
  void delete_selection() override { tool_.erase(); }
  bool can_copy() const override { return can_delete() && !tool_.port(); }
  std::string copy() const override { return tool_.copy(); }
  void paste(const std::string& text) override { tool_.paste(text); }

 private:
  Scene draw() override;
  std::optional<MarkSpot> spot_of(const Place& place) const override;
  void request(SampleRequest& request) override {
    watch().request(tool_.layout(), visible().inset(-200, -200), request);
  }
  void on_press(Point point, const wxMouseEvent& event) override;
  void on_hover(Point point) override;
  void on_drag(Point point) override { carried_.empty() ? gestures_.drag(point + corner()) : void(); }
  void on_carry(const std::string& item, Point point) override;
  void on_release(Point point, bool control) override;
  void on_cancel() override;
  bool dragging() const override { return gestures_.dragging() || !carried_.empty(); }
  void on_double_click(Point point) override;
  std::vector<std::string_view> on_menu(std::optional<Point> point) override;
  bool on_key(const wxKeyEvent& event) override;
  void scroll_by(Point distance) override { scroll_ = corner() + distance; }
  void scroll_to(int orientation, int position) override;
  void fit_view() override;

  DiagramWatch watch() const { return {shell_.workbench.live(), tool_.names(), instance()}; }
  /// With room beyond the last node to put more.
  Point sheet_size() const { return tool_.layout().size + Point{120, 120}; }
  /// The part of the layout that shows, and its corner.
  Rect visible() const;
  Point corner() const { return {visible().x, visible().y}; }
  void reveal(const Rect& rect);
  /// A text box's place for that part of the layout, once it has been scrolled into view.
  wxRect box_at(Rect rect);

  // In diagram_typing.cpp. A place is the layout's.
  void insert_at(std::string_view item, std::optional<Point> at);
  void ask_block_at(std::optional<Point> at);
  void ask_value(std::optional<Point> at);
  void ask_note(std::optional<Point> at);
  void after_edit(InlineEditor::Exit exit);

  DiagramTool tool_;
  DiagramGestures gestures_{tool_};
  Point scroll_;
  /// What is being dragged in from the palette, and where it is.
  std::string carried_;
  Point carried_to_;
  /// Where the menu was asked for, if that was over nothing.
  std::optional<Point> menu_point_;
  Connection on_selection_;
};

}  // namespace stile
