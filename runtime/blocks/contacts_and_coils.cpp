#include <utility>

#include "runtime/blocks/catalogue.hpp"

namespace stile {
namespace {

using Sense = Block::Sense;

Block contact(std::string name, Sense sense, std::string title, std::string help) {
  return {.name = std::move(name),
          .title = std::move(title),
          .help = std::move(help),
          .form = Block::Form::Contact,
          .pins = {{"x", Role::Input, Pin::Takes::Fixed, "BOOL", "The bit or condition to test"}},
          .sense = sense};
}

Block coil(std::string name, Sense sense, std::string title, std::string help) {
  return {.name = std::move(name),
          .title = std::move(title),
          .help = std::move(help),
          .form = Block::Form::Coil,
          .pins = {{"x", Role::Output, Pin::Takes::Fixed, "BOOL", "The bit to write"}},
          .sense = sense};
}

}  // namespace

std::vector<Block> contact_blocks() {
  return {
      contact("NO", Sense::Plain, "Normally open", "Passes power while its bit is on."),
      contact("NC", Sense::Negated, "Normally closed", "Passes power while its bit is off."),
      contact("RISE", Sense::Rising, "Rising edge",
              "Passes power for the one scan in which its bit turns on, which includes a first scan with the bit on. "
              "It follows the bit even while it has no power."),
      contact("FALL", Sense::Falling, "Falling edge",
              "Passes power for the one scan in which its bit turns off, and never on the first scan. It follows the "
              "bit even while it has no power."),
  };
}

std::vector<Block> coil_blocks() {
  return {
      coil("OUT", Sense::Plain, "Coil", "Turns its bit on with power and off without."),
      coil("OUT_NOT", Sense::Negated, "Negated coil", "Turns its bit off with power and on without."),
      coil("SET", Sense::Set, "Set coil", "Turns its bit on with power, and leaves it alone without."),
      coil("RESET", Sense::Reset, "Reset coil", "Turns its bit off with power, and leaves it alone without."),
      coil("OUT_RISE", Sense::Rising, "Rising pulse coil", "Turns its bit on for the one scan in which power arrives."),
      coil("OUT_FALL", Sense::Falling, "Falling pulse coil",
           "Turns its bit on for the one scan in which power is lost."),
  };
}

}  // namespace stile
