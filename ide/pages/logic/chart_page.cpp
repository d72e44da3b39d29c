#include "ide/pages/logic/chart_page.hpp"

#include "common/text.hpp"
#include "editors/chart/chart_completion.hpp"
#include "ide/widgets/look.hpp"

namespace stile {
namespace {

constexpr double box_width = 330;

bool is_onward(InlineEditor::Exit exit) { return exit == InlineEditor::Exit::Enter || exit == InlineEditor::Exit::Tab; }

}  // namespace

ChartPage::ChartPage(wxWindow* parent, Shell& shell, std::size_t program)
    : DrawingPage(parent, "chart", shell),
      tool_(shell.workbench.document(), program),
      view_(tool_, screen_metrics()),
      gestures_(tool_, view_),
      on_selection_(tool_.selection_changed.connect([this] {
        // Scrolling under a pressed button would turn the click into a drag.
        if (tool_.cursor() && !pressing() && carried_.empty() && IsShownOnScreen()) view_.reveal(*tool_.cursor());
        if (IsShownOnScreen()) view_changed();
        shell_.selection_changed();
      })) {
  Bind(wxEVT_SHOW, [this](wxShowEvent& event) {
    if (event.IsShown()) view_changed();
  });
}

Scene ChartPage::draw() {
  ChartScene made = chart_scene(tool_, view_, gestures_, shell_.workbench.build(), watch());
  shortcuts_ = std::move(made.shortcuts);
  if (view_.set_footer(made.footer_height)) CallAfter([this] { view_changed(); });
  return std::move(made.scene);
}

std::optional<DrawingPage::MarkSpot> ChartPage::spot_of(const Place& place) const {
  const std::optional<ChartItem> item = ChartItem::at(place);
  const std::optional<Rect> found = item ? view_.layout().rect_of(*item) : std::nullopt;
  if (!found) return std::nullopt;
  const Rect rect = found->moved(view_.origin());
  if (rect.y < chart_header_height) return std::nullopt;
  return MarkSpot{rect.inset(-4, -3), {rect.x - 13, rect.centre().y}, {rect.x - 21, rect.centre().y}};
}

std::optional<Place> ChartPage::current_place() const {
  const std::optional<ChartItem> item = tool_.cursor();
  if (!item) return std::nullopt;
  Place place{.program = static_cast<std::uint32_t>(tool_.program_index())};
  (item->is_transition() ? place.transition : place.step) = item->index;
  return place;
}

void ChartPage::fit_view() {
  view_.resize(scene_size());
  const Rect shown = view_.visible();
  const Point whole = view_.content_size();
  set_scrollbar(wxHORIZONTAL, static_cast<int>(shown.x), static_cast<int>(shown.width), static_cast<int>(whole.x));
  set_scrollbar(wxVERTICAL, static_cast<int>(shown.y), static_cast<int>(shown.height), static_cast<int>(whole.y));
}

void ChartPage::scroll_to(int orientation, int position) {
  const Rect shown = view_.visible();
  const auto along = static_cast<double>(position);
  view_.scroll_to(orientation == wxVERTICAL ? Point{shown.x, along} : Point{along, shown.y});
}

void ChartPage::show(const Place& place) {
  const std::optional<ChartItem> item = ChartItem::at(place);
  if (item && item->is_in(tool_.chart())) tool_.select({*item});
}

std::string ChartPage::current_name() const {
  const std::optional<ChartItem> at = tool_.cursor();
  if (!at || at->is_step()) return "";
  const std::string text = at->action ? tool_.chart().steps[at->index].actions[*at->action].target : tool_.text_of(*at);
  return is_name(text) ? text : "";
}

std::optional<ChartItem> ChartPage::shortcut_at(Point point) const {
  for (const auto& [rect, item] : shortcuts_) {
    if (rect.contains(point) && item.is_in(tool_.chart())) return item;
  }
  return std::nullopt;
}

void ChartPage::on_press(Point point, const wxMouseEvent& event) {
  const std::optional<ChartItem> shortcut = shortcut_at(point);
  if (!shortcut) return gestures_.press(point, event.ShiftDown() || event.ControlDown());
  cancel_drag();
  tool_.select({*shortcut});
}

void ChartPage::on_carry(const std::string& item, Point point) {
  carried_ = item;
  gestures_.select_for_menu(point);
}

void ChartPage::on_release(Point point, bool /*control*/) {
  const std::string command = std::exchange(carried_, "");
  if (command.empty()) return fill_in(gestures_.release(point));
  if (!view_.item_at(point) && command != "chart-network") fail("Drop it on a step or a transition.");
  shell_.commands.run(command);
}

void ChartPage::on_cancel() {
  carried_.clear();
  gestures_.cancel();
}

void ChartPage::on_double_click(Point point) {
  for (const JumpLabel& jump : view_.layout().jumps) {
    if (jump.target && jump.line.rect.moved(view_.origin()).contains(point)) return tool_.select({*jump.target});
  }
  if (view_.item_at(point)) can_open() ? open_selection() : edit_selection();
}

std::vector<std::string_view> ChartPage::on_menu(std::optional<Point> point) {
  if (point) gestures_.select_for_menu(*point);
  return {"breakpoint",
          "",
          "chart-fire",
          "chart-go",
          "",
          "chart-edit",
          "chart-open",
          "chart-out",
          "definition",
          "",
          "chart-step",
          "chart-step-above",
          "chart-selection",
          "chart-parallel",
          "chart-jump",
          "chart-action",
          "chart-ladder",
          "chart-macro",
          "chart-enclosing",
          "chart-network",
          "",
          "cut",
          "copy",
          "paste",
          "delete"};
}

bool ChartPage::on_key(const wxKeyEvent& event) {
  const int key = event.GetKeyCode();
  const Point heading = arrow_heading(key);
  if (event.HasModifiers()) return false;
  if (key == WXK_ESCAPE) {
    tool_.level() ? tool_.go_out() : tool_.select({});
  } else if (key == WXK_PAGEUP || key == WXK_PAGEDOWN) {
    scroll_by({0, view_.visible().height * (key == WXK_PAGEUP ? -0.8 : 0.8)});
    view_changed();
  } else if ((key == WXK_HOME || key == WXK_END) && !view_.layout().items.empty()) {
    tool_.select({(key == WXK_HOME ? view_.layout().items.front() : view_.layout().items.back()).first});
  } else if (heading == Point()) {
    return false;
  } else if (const std::optional<ChartItem> next = view_.neighbour(heading)) {
    event.ShiftDown() ? tool_.extend_to(*next) : tool_.select({*next});
  }
  return true;
}

Rect ChartPage::cursor_rect() {
  view_.reveal(*tool_.cursor());
  view_changed();
  return view_.layout().rect_of(*tool_.cursor())->moved(view_.origin());
}

void ChartPage::fill_in(ChartItems items) {
  if (items.empty()) return;
  const ChartItem item = items.front();
  items.erase(items.begin());
  tool_.select({item});
  const Rect rect = cursor_rect();
  const std::string text = tool_.text_of(item);
  if (item.action) return edit_action(rect, text);
  const bool long_text = item.is_transition() && (text.size() > 44 || text.find('\n') != std::string::npos);
  editor_.open({.rect = to_pixels(item.is_step() ? Rect{rect.x - 4, rect.y + 10, std::max(rect.width + 8, 170.0), 20}
                                                 : Rect{rect.x + 2 * transition_half_width + 6, rect.y, box_width,
                                                        long_text ? 76.0 : 20.0}),
                .text = text,
                .hint = item.is_step()       ? "Name"
                        : tool_.is_grafcet() ? "Full AND NOT Stop,  RISE(Start),  5s/Fill"
                                             : "Full AND NOT Stop,  Fill.T >= T#5s",
                .multiline = long_text,
                .suggest =
                    [this, item, long_text](std::string_view typed, std::size_t caret) {
                      if (item.is_step()) return Suggestions();
                      return long_text ? Suggestions{complete_code(tool_.names(), typed, caret).items}
                                       : complete_condition(tool_.names(), typed, caret);
                    },
                .accept = [this](const std::string& typed,
                                 const std::optional<Tag>& declared) { tool_.set_text(typed, declared); },
                .then =
                    [this, items](InlineEditor::Exit exit) {
                      if (is_onward(exit)) fill_in(items);
                    },
                .takes_expressions = item.is_transition()});
}

void ChartPage::edit_selection() { fill_in({*tool_.cursor()}); }

void ChartPage::edit_action(const Rect& rect, const std::string& text) {
  const bool is_code = text.find(';') != std::string::npos || text.find('\n') != std::string::npos;
  const double lines = static_cast<double>(std::count(text.begin(), text.end(), '\n'));
  if (is_code)
    shell_.workbench.noticed.emit(Workbench::Tone::News, "Shift+Enter breaks the line, Tab completes, Enter accepts.");
  editor_.open({.rect = to_pixels({rect.x, rect.y + 2, box_width + (is_code ? 90 : 0),
                                   is_code ? std::min(17 * (lines + 3), 300.0) : 20}),
                .text = text,
                .hint = tool_.is_grafcet() ? "Motor,  Valve when Ready,  n := n + 1;  G2{INIT}"
                                           : "Motor,  L 2s Valve,  P n := n + 1;",
                .multiline = is_code,
                .suggest =
                    [this, is_code](std::string_view typed, std::size_t caret) {
                      return is_code ? Suggestions{complete_code(tool_.names(), typed, caret).items}
                                     : complete_action(tool_.names(), typed, caret, tool_.is_grafcet());
                    },
                .accept = [this](const std::string& typed,
                                 const std::optional<Tag>& declared) { tool_.set_action(typed, declared); },
                .takes_expressions = true});
}

void ChartPage::add_action() {
  const std::uint32_t step = *tool_.current_step();
  if (tool_.chart().steps[step].macro)
    fail("A macro-step has no actions of its own. Open it, and give them to the steps inside.");
  tool_.select({ChartItem::step(step)});
  Rect rect = cursor_rect();
  rect = {rect.right() + 18, rect.y + 8};
  if (const std::size_t count = tool_.chart().steps[step].actions.size(); count > 0)
    rect.y = view_.layout()
                 .rect_of({ChartItem::Kind::Step, step, static_cast<std::uint32_t>(count - 1)})
                 ->moved(view_.origin())
                 .bottom() +
             4;
  edit_action(rect, "");
}

// From a step it adds a transition. A transition is made to lead somewhere else.
void ChartPage::add_jump() {
  const ChartItem from{tool_.cursor()->kind, tool_.cursor()->index};
  tool_.select({from});
  const Rect rect = cursor_rect();
  const std::uint64_t revision = tool_.document().revision();
  editor_.open({.rect = to_pixels({rect.x, rect.bottom() + 8, 190, 20}),
                .hint = "To step",
                .suggest = [this](std::string_view typed, std::size_t) { return complete_step(tool_, typed); },
                .accept =
                    [this](const std::string& typed, const std::optional<Tag>&) {
                      if (!trim(typed).empty()) tool_.lead_to(step_list(typed));
                    },
                .then =
                    [this, from, revision](InlineEditor::Exit exit) {
                      if (is_onward(exit) && from.is_step() && revision != tool_.document().revision())
                        edit_selection();
                    }});
}

void ChartPage::edit_comment() {
  const ChartItem at = *tool_.cursor();
  const auto comment_in = [at](auto& chart) -> auto& {
    return at.is_transition() ? chart.transitions[at.index].comment : chart.steps[at.index].comment;
  };
  const Rect rect = cursor_rect();
  editor_.open({.rect = to_pixels({rect.x + 30, rect.bottom() + 6, box_width, 20}),
                .text = comment_in(tool_.chart()),
                .hint = "Comment",
                .accept = [this, comment_in](const std::string& typed, const std::optional<Tag>&) {
                  tool_.change("Change comment", [&](Chart& chart) { comment_in(chart) = trim(typed); });
                }});
}

void ChartPage::add_ladder() {
  if (!tool_.ladder_rung()) tool_.add_ladder();
  open_selection();
}

bool ChartPage::can_open() const {
  return tool_.cursor() && (tool_.cursor()->is_step() ? tool_.chart().steps[tool_.cursor()->index].has_inside()
                                                      : tool_.ladder_rung().has_value());
}

void ChartPage::open_selection() {
  const std::optional<std::uint32_t> rung = tool_.ladder_rung();
  if (!rung) return tool_.open(tool_.cursor()->index);
  const auto last = static_cast<std::uint32_t>(count_elements(tool_.program().rungs[*rung].logic.series()) - 1);
  shell_.show({.program = static_cast<std::uint32_t>(tool_.program_index()), .rung = rung, .element = last});
}

}  // namespace stile
