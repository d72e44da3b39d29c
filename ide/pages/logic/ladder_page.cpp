#include "ide/pages/logic/ladder_page.hpp"

#include <algorithm>
#include <array>

#include "common/text.hpp"
#include "compiler/ladder/pins.hpp"
#include "editors/ladder/rung_live.hpp"
#include "ide/widgets/look.hpp"

namespace stile {
namespace {

constexpr double scroll_steps_per_rung = 100;

std::optional<CursorMove> cursor_move(const wxKeyEvent& event) {
  if (event.AltDown()) return std::nullopt;
  const bool control = event.ControlDown();
  switch (event.GetKeyCode()) {
  case WXK_LEFT: return CursorMove::Left;
  case WXK_RIGHT: return CursorMove::Right;
  case WXK_UP: return CursorMove::Up;
  case WXK_DOWN: return CursorMove::Down;
  case WXK_HOME: return control ? CursorMove::FirstRung : CursorMove::RungStart;
  case WXK_END: return control ? CursorMove::LastRung : CursorMove::RungEnd;
  case WXK_PAGEUP: return control ? std::nullopt : std::optional(CursorMove::PageUp);
  case WXK_PAGEDOWN: return control ? std::nullopt : std::optional(CursorMove::PageDown);
  case WXK_TAB:
    return control ? std::nullopt : std::optional(event.ShiftDown() ? CursorMove::PreviousPin : CursorMove::NextPin);
  default: return std::nullopt;
  }
}

}  // namespace

LadderPage::LadderPage(wxWindow* parent, Shell& shell, std::size_t program)
    : DrawingPage(parent, "ladder", shell),
      tool_(shell.workbench.document(), program),
      view_(tool_, screen_metrics()),
      gestures_(tool_, view_),
      on_selection_(tool_.selection_changed.connect([this] {
        // Scrolling under a pressed button would turn the click into a drag.
        pressing() ? view_.scroll_by(0) : view_.reveal_selection();
        view_changed();
        shell_.selection_changed();
      })) {}

Scene LadderPage::draw() {
  const TestRun* tests = shell_.workbench.test_run();
  static const RungSet none;
  return ladder_scene(tool_, view_, gestures_, shell_.workbench.rung_problems(), watch(),
                      tests ? tests->untested() : none);
}

std::optional<DrawingPage::MarkSpot> LadderPage::spot_of(const Place& place) const {
  const std::optional<Point> origin =
      place.rung && *place.rung < tool_.rungs().size() ? view_.origin_of(*place.rung) : std::nullopt;
  if (!origin) return std::nullopt;
  const RungLayout layout = view_.layout_of(*place.rung);
  return MarkSpot{Rect{2, 2, layout.right_rail_x + 6, layout.height - 5}.moved(*origin),
                  *origin + Point{13, layout.wire_y - 15}, *origin + Point{32, layout.wire_y - 15}};
}

std::optional<Place> LadderPage::current_place() const {
  if (!tool_.current_rung()) return std::nullopt;
  return Place{.program = static_cast<std::uint32_t>(tool_.program_index()),
               .rung = static_cast<std::uint32_t>(tool_.selection().rung)};
}

void LadderPage::request(SampleRequest& request) {
  for (const VisibleRung& rung : view_.visible()) watch().request(rung.layout.rung, request);
}

void LadderPage::scroll_by(Point distance) {
  view_.set_scroll_x(view_.scroll_x() + distance.x);
  view_.scroll_by(distance.y);
}

void LadderPage::scroll_to(int orientation, int position) {
  orientation == wxVERTICAL ? view_.set_position(position / scroll_steps_per_rung) : view_.set_scroll_x(position);
}

void LadderPage::fit_view() {
  if (view_.size() != scene_size()) view_.resize(scene_size());
  const auto steps = [](double rungs) { return static_cast<int>(std::ceil(rungs * scroll_steps_per_rung)); };
  const int range = steps(static_cast<double>(tool_.rungs().size() + 1));
  set_scrollbar(wxVERTICAL, steps(view_.position()), range - steps(view_.last_position()), range);
  view_.set_scroll_x(view_.scroll_x());
  set_scrollbar(wxHORIZONTAL, static_cast<int>(view_.scroll_x()), static_cast<int>(view_.size().x),
                static_cast<int>(view_.content_width()));
}

void LadderPage::on_release(Point point, bool control) {
  if (gestures_.release(point, control)) edit_operand(true);
}

bool LadderPage::on_key(const wxKeyEvent& event) {
  const std::optional<CursorMove> move = cursor_move(event);
  if (move) move_cursor(tool_, view_, *move, event.ShiftDown());
  return move.has_value();
}

void LadderPage::on_double_click(Point point) {
  const VisibleRung rung = view_.rung_at(point);
  const std::vector<TextLine>& comment = rung.layout.comment;
  !comment.empty() && point.y - rung.origin.y < comment.back().rect.bottom() ? edit_comment() : edit_selection();
}

std::vector<std::string_view> LadderPage::on_menu(std::optional<Point> point) {
  if (point) gestures_.select_for_menu(*point);
  return {"breakpoint", "",     "definition", "help",   "", "edit",       "next-kind", "branch",  "",
          "cut",        "copy", "paste",      "delete", "", "rung-below", "rung-text", "comment", "disable"};
}

void LadderPage::show(const Place& place) {
  if (!place.rung || *place.rung >= tool_.rungs().size()) return;
  if (!place.element) return tool_.select_rungs(*place.rung, *place.rung);
  tool_.select(*place.rung, span_of_element(tool_.rungs()[*place.rung].logic.series(), *place.element));
}

std::string LadderPage::current_variable() const {
  return tool_.current_block()
             ? watch().variable(*tool_.current_rung(), tool_.current_element_number(), tool_.selection().pin)
             : "";
}

std::string LadderPage::current_name() const {
  const Block* block = tool_.current_block();
  if (!block) return "";
  const std::size_t pin = tool_.selection().pin;
  const std::string_view operand = block->pins.empty() ? "" : match_pins(*block, *tool_.current_element()).text(pin);
  if (name_length(operand) == 0 || (block->form == Block::Form::UserFunction && pin == 0))
    return tool_.current_element()->name;
  return std::string(operand.substr(0, operand.ends_with(']') ? operand.size() : operand.find_first_of(" (+-*/<>=")));
}

}  // namespace stile
