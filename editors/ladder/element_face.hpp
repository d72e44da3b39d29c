#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "drawing/geometry.hpp"
#include "drawing/text_metrics.hpp"
#include "editors/names.hpp"
#include "runtime/blocks/block.hpp"

namespace stile {

/// One operand as it is shown.
struct PinFace {
  /// An index into the block's pins; nothing for an argument that matches none.
  std::optional<std::size_t> pin;
  std::string label;
  std::string operand;
  bool missing = false;
  bool is_output = false;
  Rect row;
  Rect operand_rect;
  /// Where its online value goes; empty for the operand above an element.
  Rect value_rect;
};

/// How an element looks, measured from the point where the wire enters it.
struct ElementFace {
  const Element* element = nullptr;
  /// Null for an instruction that does not exist.
  const Block* block = nullptr;
  double width = 0;
  double above = 0;
  double below = 0;
  /// The contact, the coil or the block's box. Wires stop at its sides.
  Rect symbol;
  std::vector<PinFace> pins;
  std::string address;
  std::vector<std::string> comment;
  /// Where the address and then the comment's lines start.
  double notes_y = 0;

  bool is_box() const { return !block || (block->form != Block::Form::Contact && block->form != Block::Form::Coil); }
  const PinFace* pin_at(Point point) const;
  const PinFace* find_pin(std::size_t pin) const;
};

inline constexpr double block_header_height = 26;

ElementFace face_of(const Element& element, const Names& names, const TextMetrics& metrics);

}  // namespace stile
