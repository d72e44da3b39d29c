#include <algorithm>

#include "common/text.hpp"
#include "compiler/ladder/pins.hpp"
#include "editors/ladder/ladder_tool.hpp"
#include "runtime/blocks/catalogue.hpp"

// The half of LadderTool that keeps the selection, and keeps it valid as the project changes.

namespace stile {

LadderTool::LadderTool(Document& document, std::size_t program)
    : document_(document),
      program_(program),
      connection_(document.changed.connect([this](const Edit& inverse) { follow(inverse); })) {
  select(0, {});
}

const Element* LadderTool::current_element() const {
  const std::optional<Span>& span = selection_.span;
  if (!current_rung() || !span || span->last != span->first + 1) return nullptr;
  const Part& part = (*find_series(current_rung()->logic.series(), span->path))[span->first];
  return part.is_branch() ? nullptr : &part.element;
}

const Block* LadderTool::current_block() const {
  return current_element() ? names().block_of(*current_element()) : nullptr;
}

std::size_t LadderTool::current_element_number() const {
  std::size_t number = 0, found = 0;
  const Element* current = current_element();
  for_each_element(current_rung()->logic.series(), [&](const Element& element) {
    if (&element == current) found = number;
    ++number;
  });
  return found;
}

std::string LadderTool::wanted_type() const {
  const Block* block = current_block();
  if (!block || selection_.pin >= block->pins.size()) return "";
  const Pin& pin = block->pins[selection_.pin];
  if (pin.takes == Pin::Takes::State) return block->shown_name();
  if (pin.takes == Pin::Takes::Text || pin.takes == Pin::Takes::Characters)
    return pin.type.empty() ? "STRING" : pin.type;
  if (pin.takes != Pin::Takes::Data) return pin.type;
  if (const std::optional<Scalar> suffix = find_block_use(current_element()->name).suffix)
    return std::string(name_of(*suffix));
  const PinOperands operands = match_pins(*block, *current_element());
  for (std::size_t other = 0; other < block->pins.size(); ++other) {
    const Tag* tag = block->pins[other].takes == Pin::Takes::Data ? names().find_tag(operands.text(other)) : nullptr;
    if (tag) return tag->type;
  }
  return "";
}

void LadderTool::select_rungs(std::size_t anchor, std::size_t cursor) {
  const std::size_t last = anchor == cursor || rungs().empty() ? rungs().size() : rungs().size() - 1;
  selection_ = {.rung = std::min(cursor, last), .anchor_rung = std::min(anchor, last)};
  selection_changed.emit();
}

void LadderTool::select(std::size_t rung, const Span& span, std::size_t pin) {
  if (rung >= rungs().size() || rungs()[rung].logic.error()) return select_rungs(rung, rung);
  const Series* series = find_series(rungs()[rung].logic.series(), span.path);
  Span valid = series && span.last <= series->size() ? span : Span();
  // The gap after an element is shown as that element, so that each place has one look.
  if (valid.empty() && valid.first > 0 && !(*series)[valid.first - 1].is_branch()) --valid.first;
  selection_ = {rung, valid, rung, valid};
  if (const Block* block = current_block(); block && pin < block->pins.size()) selection_.pin = pin;
  selection_changed.emit();
}

void LadderTool::extend_to(const Span& span) {
  if (!selection_.span) return;
  selection_.span = covering(selection_.anchor, span);
  selection_.pin = 0;
  selection_changed.emit();
}

void LadderTool::follow(const Edit& inverse) {
  if (!alive_ || committing_) return;
  LadderSelection next = selection_;
  std::size_t rung_changes = 0, touched = 0;
  for (std::size_t index = inverse.changes.size(); index-- > 0;) {
    const Change* change = &inverse.changes[index];
    if (const auto* programs = std::get_if<ProgramSplice>(change)) {
      const std::optional<std::size_t> moved = index_after(program_, *programs, document_.project().programs);
      alive_ = moved.has_value();
      if (!alive_) return;
      program_ = *moved;
    } else if (const auto* splice = std::get_if<RungSplice>(change); splice && splice->program == program_) {
      ++rung_changes;
      touched = splice->rungs.at;
    }
  }
  // Undo and redo show where they acted. A rename, which touches rungs all over, leaves the cursor alone.
  const bool renaming = inverse.label.starts_with("Rename");
  if (rung_changes > 0 && !renaming && touched != next.rung) return select_rungs(touched, touched);
  if (!next.span) return select_rungs(next.anchor_rung, next.rung);
  select(next.rung, *next.span, next.pin);
}

}  // namespace stile
