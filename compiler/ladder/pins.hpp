#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "project/network.hpp"
#include "runtime/blocks/block.hpp"

namespace stile {

/// An element's arguments matched to its block's pins. The compiler and the editor share this reading.
struct PinOperands {
  /// One for each pin of the block; null where the element gives none. They point into the element.
  std::vector<const Argument*> arguments;
  /// Why some argument has no pin.
  std::vector<std::string> faults;

  /// Empty for a pin with nothing on it.
  std::string_view text(std::size_t pin) const { return arguments[pin] ? std::string_view(arguments[pin]->text) : ""; }
};

/// The form of a block that an element calls for: one with more inputs, or one that keeps its state in registers.
const Block& form_for(const Block& block, const Element& element, bool state_is_register);

PinOperands match_pins(const Block& block, const Element& element);

/// The element with `text` on one pin; empty text clears the pin. Its other arguments stay as written.
Element with_operand(const Block& block, Element element, std::size_t pin, std::string_view text);

}  // namespace stile
