#include "runtime/blocks/catalogue.hpp"

namespace stile {
namespace {

Bits pattern_of(const Call& call) {
  return call.argument(0) << (64 - width_of(call.type)) >> (64 - width_of(call.type));
}

template <bool Left>
Computed shift(const Call& call) {
  const std::int64_t width = width_of(call.type), places = call.count(1);
  if (places < 0) return {call.argument(0), Computed::Status::OutOfRange};
  const Bits bits = pattern_of(call);
  const bool last_out = places > 0 && places <= width && (bits >> (Left ? width - places : places - 1) & 1) != 0;
  const Bits shifted = places >= width ? 0 : Left ? bits << places : bits >> places;
  return {normalise(call.type, shifted), last_out ? Computed::Status::Ok : Computed::Status::NoPower};
}

template <bool Left>
Computed rotate(const Call& call) {
  const std::int64_t width = width_of(call.type), within = call.count(1) % width;
  const std::int64_t leftward = (width + (Left ? within : -within)) % width;
  const Bits bits = pattern_of(call);
  return {normalise(call.type, leftward == 0 ? bits : bits << leftward | bits >> (width - leftward))};
}

Block logic(const char* name, Operation operation, const char* title, const char* help) {
  const bool unary = operation == Operation::Not;
  std::vector<Pin> pins{data_input(unary ? "IN" : "IN1", "The bits"), data_output("Q", "The result")};
  if (!unary) pins.insert(pins.begin() + 1, data_input("IN2", "The other bits"));
  return {.name = name,
          .title = title,
          .help = help,
          .pins = pins,
          .types = any_integer | only(Scalar::Bool),
          .raw_type = Scalar::Word,
          .operation = operation,
          .bitwise = true,
          .extensible = !unary};
}

Block mover(const char* name, const char* title, const char* help, Block::Power power, Behaviour behaviour) {
  return {.name = name,
          .title = title,
          .help = help,
          .pins = {data_input("IN", "The bits"), input("N", Pin::Takes::Count, "By how many places"),
                   data_output("Q", "The result")},
          .types = any_integer,
          .raw_type = Scalar::Word,
          .power = power,
          .behaviour = behaviour,
          .bitwise = true};
}

}  // namespace

std::vector<Block> bit_blocks() {
  using Power = Block::Power;
  return {
      logic("AND", Operation::And, "Bitwise and", "Q has the bits that are on in both."),
      logic("OR", Operation::Or, "Bitwise or", "Q has the bits that are on in either."),
      logic("XOR", Operation::Xor, "Exclusive or", "Q has the bits that are on in one but not the other."),
      logic("NOT", Operation::Not, "Invert", "Q has the bits that are off in IN."),
      mover("SHL", "Shift left",
            "Shifts towards the high bit and fills with zeros. N at or past the width gives 0; a negative N fails.",
            Power::ShiftedOut, shift<true>),
      mover("SHR", "Shift right",
            "Shifts towards the low bit and fills with zeros. N at or past the width gives 0; a negative N fails.",
            Power::ShiftedOut, shift<false>),
      mover("ROL", "Rotate left", "Shifts towards the high bit; what drops out comes in at the other end.",
            Power::Always, rotate<true>),
      mover("ROR", "Rotate right", "Shifts towards the low bit; what drops out comes in at the other end.",
            Power::Always, rotate<false>),
  };
}

}  // namespace stile
