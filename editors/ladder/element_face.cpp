#include "editors/ladder/element_face.hpp"

#include <algorithm>

#include "common/text.hpp"
#include "common/translation.hpp"
#include "compiler/ladder/pins.hpp"
#include "runtime/blocks/catalogue.hpp"
#include "runtime/image/variables.hpp"
#include "runtime/memory/system.hpp"

namespace stile {
namespace {

// Widths come in steps, so that elements line up from rung to rung.
constexpr double width_step = 28;
constexpr double symbol_cell = 4 * width_step;
constexpr double widest_symbol_cell = 9 * width_step;
constexpr double name_above = 32;
constexpr double row_height = 19;
constexpr double box_margin = 12;
constexpr double box_padding = 8;
constexpr double value_width = 62;
constexpr double widest_operand = 340;
constexpr std::size_t most_code_lines = 30;

double stepped(double width) { return std::ceil(width / width_step) * width_step; }

void add_notes(ElementFace& face, std::string_view operand, const Names& names, const TextMetrics& metrics) {
  std::string comment;
  if (const Tag* tag = names.find_tag(operand)) {
    face.address = tag->address;
    comment = tag->comment;
  } else if (const std::optional<Address> bit = system_bit_named(operand)) {
    face.address = to_string(*bit);
    comment = tr(system_bits[bit->index].meaning);
  }
  face.comment = metrics.wrap(comment, Font::Small, face.width - 8, face.is_box() ? 1 : 2);
  const auto lines = static_cast<double>(face.comment.size() + (face.address.empty() ? 0 : 1));
  face.notes_y = face.symbol.bottom() + 3;
  face.below = face.notes_y + lines * line_height(Font::Small) + 4;
}

PinFace caption(std::string_view operand, double width, double bottom) {
  const Rect row{4, bottom - line_height(Font::Body), width - 8, line_height(Font::Body)};
  return {.pin = 0, .operand = std::string(operand), .missing = operand.empty(), .row = row, .operand_rect = row};
}

void shape_symbol(ElementFace& face, const Names& names, const TextMetrics& metrics) {
  const std::string_view operand = match_pins(*face.block, *face.element).text(0);
  face.width = std::clamp(stepped(metrics.width(operand, Font::Body) + 12), symbol_cell, widest_symbol_cell);
  face.above = name_above;
  const double half = face.block->form == Block::Form::Coil ? 13 : 8;
  face.symbol = {face.width / 2 - half, -10, 2 * half, 20};
  face.pins.push_back(caption(operand, face.width, -13));
  add_notes(face, operand, names, metrics);
}

std::vector<PinFace> rows_of(const ElementFace& face) {
  std::vector<PinFace> rows;
  std::vector<const Argument*> shown;
  if (face.block) {
    const PinOperands operands = match_pins(*face.block, *face.element);
    shown = operands.arguments;
    for (std::size_t index = 0; index < face.block->pins.size(); ++index) {
      const Pin& pin = face.block->pins[index];
      const std::string operand(operands.text(index));
      if (pin.takes == Pin::Takes::State ||
          ((pin.need == Pin::Need::Power || (pin.is_rare && pin.name != "ERROR")) && operand.empty()))
        continue;
      // Code and labels speak for themselves, and code takes a row for each of its lines.
      const bool bare = pin.takes == Pin::Takes::Code || pin.takes == Pin::Takes::Label;
      std::vector<std::string> lines = pin.takes == Pin::Takes::Code ? split(operand, '\n') : std::vector{operand};
      if (lines.size() > most_code_lines) lines = {lines[0], lines[1], join({lines.begin() + 2, lines.end()}, "\n")};
      for (const std::string& line : lines) {
        rows.push_back({index, bare ? "" : pin.name, line, operand.empty() && pin.need <= Pin::Need::Expected,
                        pin.role == Role::Output});
      }
    }
  }
  for (const Argument& argument : face.element->arguments) {
    if (std::find(shown.begin(), shown.end(), &argument) == shown.end())
      rows.push_back({std::nullopt, argument.pin, argument.text});
  }
  return rows;
}

void shape_box(ElementFace& face, const Names& names, const TextMetrics& metrics) {
  const bool has_state = face.block && !face.block->pins.empty() && face.block->pins[0].takes == Pin::Takes::State;
  const std::string_view state = has_state ? match_pins(*face.block, *face.element).text(0) : "";
  std::vector<PinFace> rows = rows_of(face);

  const bool bare = std::all_of(rows.begin(), rows.end(), [](const PinFace& row) { return row.label.empty(); });
  double label_width = bare ? -8 : 14, operand_width = 30;
  for (const PinFace& row : rows) {
    if (!bare) label_width = std::clamp(metrics.width(row.label, Font::Small), label_width, 110.0);
    operand_width = std::clamp(metrics.width(row.operand, Font::Body), operand_width, widest_operand);
  }
  const double title_width = face.block ? metrics.width(tr(face.block->title), Font::Small) + 10 : 0;
  const double header_width = std::min(metrics.width(face.element->name, Font::Strong) + title_width, widest_operand);
  const double content = std::max({label_width + 8 + operand_width + 4 + value_width, header_width,
                                   std::min(metrics.width(state, Font::Body), widest_operand)});
  face.width = stepped(content + 2 * (box_margin + box_padding));
  face.above = has_state ? name_above : block_header_height / 2 + 6;
  const double rows_height = rows.empty() ? 0 : static_cast<double>(rows.size()) * row_height + 6;
  face.symbol = {box_margin, -block_header_height / 2, face.width - 2 * box_margin, block_header_height + rows_height};

  if (has_state) face.pins.push_back(caption(state, face.width, face.symbol.y - 1));
  double y = face.symbol.y + block_header_height + 3;
  for (PinFace& row : rows) {
    row.row = {face.symbol.x + box_padding, y, face.symbol.width - 2 * box_padding, row_height};
    row.value_rect = {row.row.right() - value_width, y, value_width, row_height};
    row.operand_rect = Rect::between({row.row.x + label_width + 8, y}, {row.value_rect.x - 4, y + row_height});
    face.pins.push_back(std::move(row));
    y += row_height;
  }
  add_notes(face, state, names, metrics);
}

}  // namespace

const PinFace* ElementFace::pin_at(Point point) const {
  const auto found = std::find_if(pins.begin(), pins.end(),
                                  [&](const PinFace& shown) { return shown.pin && shown.row.contains(point); });
  return found == pins.end() ? nullptr : &*found;
}

const PinFace* ElementFace::find_pin(std::size_t pin) const {
  const auto found = std::find_if(pins.begin(), pins.end(), [&](const PinFace& shown) { return shown.pin == pin; });
  return found == pins.end() ? nullptr : &*found;
}

ElementFace face_of(const Element& element, const Names& names, const TextMetrics& metrics) {
  ElementFace face{&element, names.block_of(element)};
  (face.is_box() ? shape_box : shape_symbol)(face, names, metrics);
  return face;
}

}  // namespace stile
