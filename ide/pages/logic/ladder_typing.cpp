#include <algorithm>

#include "compiler/ladder/pins.hpp"
#include "ide/pages/logic/ladder_page.hpp"

// The part of LadderPage that opens text boxes over the rungs.

namespace stile {
namespace {

constexpr double least_box_width = 190;

Rect text_area(const RungLayout& layout, double window_width, double y, double height) {
  return {left_rail_x + 6, y, std::min(layout.right_rail_x, window_width - right_margin) - left_rail_x - 12, height};
}

}  // namespace

wxRect LadderPage::in_window(const Rect& rect) {
  view_.reveal_selection();
  view_changed();
  return to_pixels(rect.moved(view_.origin_of(tool_.selection().rung).value_or(Point())));
}

void LadderPage::insert(std::string_view instruction) {
  SetFocus();
  if (instruction == branch_item) return tool_.branch();
  tool_.insert(instruction);
  edit_operand(true);
}

void LadderPage::ask_instruction() {
  const RungLayout layout = view_.layout_of(tool_.selection().rung);
  const Rect cursor = view_.selection_rect(layout);
  editor_.open(
      {.rect =
           in_window({cursor.right(), tool_.selection().span ? cursor.y + 6 : layout.wire_y - 10, least_box_width, 20}),
       .hint = "Instruction",
       .suggest = [this](std::string_view text, std::size_t) { return complete_instruction(tool_.names(), text); },
       .accept =
           [this](const std::string& name, const std::optional<Tag>&) {
             if (!name.empty()) tool_.insert(name);
           },
       .then =
           [this, revision = tool_.document().revision()](InlineEditor::Exit exit) {
             if (exit != InlineEditor::Exit::Elsewhere && revision != tool_.document().revision()) edit_operand(true);
           }});
}

void LadderPage::edit_selection() {
  const Block* block = tool_.current_block();
  block && !block->pins.empty() ? edit_operand(false) : edit_rung_text();
}

void LadderPage::edit_operand(bool filling) {
  const Block* block = tool_.current_block();
  if (!block || block->pins.empty()) return;
  const LadderSelection& selection = tool_.selection();
  const RungLayout layout = view_.layout_of(selection.rung);
  const PlacedElement& placed = *layout.element_of(*selection.span);
  const PinFace* face = placed.face.find_pin(selection.pin);
  Rect rect = (face ? face->operand_rect : placed.face.symbol).moved(placed.origin());
  const double extra = std::max(least_box_width - rect.width, 0.0);
  rect = placed.face.is_box() && face && face->value_rect.width > 0
             ? Rect{rect.x - 6, rect.y, rect.width + extra, rect.height}
             : rect.inset(-extra / 2, 0).moved({0, -6});
  const Pin& pin = block->pins[selection.pin];
  std::string text(match_pins(*block, *placed.face.element).text(selection.pin));
  if (text.empty() && pin.takes == Pin::Takes::State)
    text = unused_name(tool_.document().project(), block->shown_name() + "_");
  // Code and pasted tables may run to several lines, and a label is not a tag.
  const bool multiline = pin.takes == Pin::Takes::Code || pin.takes == Pin::Takes::Table;
  if (multiline)
    rect = {rect.x, rect.y, std::max(rect.width, 380.0),
            std::clamp(17.0 * static_cast<double>(std::count(text.begin(), text.end(), '\n') + 3), 60.0, 260.0)};

  editor_.open(
      {.rect = in_window(rect),
       .text = text,
       .hint = pin.type == "TIME"               ? "5s, T#1m30s or a tag"
               : pin.takes == Pin::Takes::Label ? "Label"
                                                : "Tag, address or value",
       .multiline = multiline,
       .suggest =
           [this, type = tool_.wanted_type(), takes = pin.takes, multiline](std::string_view typed, std::size_t caret) {
             if (takes == Pin::Takes::Label || takes == Pin::Takes::Table) return Suggestions();
             if (multiline) return Suggestions{complete_code(tool_.names(), typed, caret).items};
             return complete_operand(tool_.names(), typed, caret, type);
           },
       .accept = [this](const std::string& typed,
                        const std::optional<Tag>& declared) { tool_.set_operand(typed, declared); },
       .then = [this, filling](InlineEditor::Exit exit) { after_operand(exit, filling); }});
}

void LadderPage::after_operand(InlineEditor::Exit exit, bool filling) {
  using Exit = InlineEditor::Exit;
  if (exit == Exit::Tab || exit == Exit::BackTab) {
    move_cursor(tool_, view_, exit == Exit::Tab ? CursorMove::NextPin : CursorMove::PreviousPin, false);
    return edit_operand(filling);
  }
  const Block* block = tool_.current_block();
  if (exit != Exit::Enter || !filling || !block) return;
  const PinOperands operands = match_pins(*block, *tool_.current_element());
  for (std::size_t pin = tool_.selection().pin + 1; pin < block->pins.size(); ++pin) {
    if (block->pins[pin].need > Pin::Need::Expected || !operands.text(pin).empty()) continue;
    tool_.select(tool_.selection().rung, Span(*tool_.selection().span), pin);
    return edit_operand(true);
  }
}

void LadderPage::edit_rung_text() {
  const RungLayout layout = view_.layout_of(tool_.selection().rung);
  const double top = layout.comment.empty() ? 4 : layout.comment.back().rect.bottom() + 2;
  shell_.workbench.noticed.emit(
      Workbench::Tone::News,
      "Type the rung, as in  [NO(Start) | NO(Motor)] NC(Stop) OUT(Motor).  Tab completes, Enter accepts.");
  editor_.open({.rect = in_window(text_area(layout, view_.size().x, top, 58)),
                .text = layout.rung.logic.text(),
                .multiline = true,
                .suggest = [this](std::string_view text,
                                  std::size_t caret) { return complete_rung(tool_.names(), text, caret); },
                .accept = [this](const std::string& text, const std::optional<Tag>&) { tool_.set_rung_text(text); }});
}

void LadderPage::edit_comment() {
  const RungLayout layout = view_.layout_of(tool_.selection().rung);
  shell_.workbench.noticed.emit(Workbench::Tone::News,
                                "Type the rung's comment. Shift+Enter breaks the line, Enter accepts.");
  editor_.open(
      {.rect = in_window(text_area(layout, view_.size().x, 3,
                                   std::clamp(static_cast<double>(layout.comment.size()) * 17 + 8, 42.0, 160.0))),
       .text = layout.rung.comment,
       .multiline = true,
       .accept = [this](const std::string& text, const std::optional<Tag>&) { tool_.set_comment(text); }});
}

}  // namespace stile
