#include "runtime/blocks/catalogue.hpp"

namespace stile {
namespace {

// A NaN is kept, as in arithmetic, rather than hidden behind a plausible number.
Bits better(Operation order, Scalar type, Bits best, Bits other) {
  const bool is_nan = compute(Operation::Ne, type, other, other).value != 0;
  return is_nan || compute(order, type, other, best).value != 0 ? other : best;
}

template <Operation Order>
Computed extreme(const Call& call) {
  Bits best = call.argument(0);
  for (const Bits other : call.arguments) best = better(Order, call.type, best, other);
  return {best};
}

Computed limit(const Call& call) {
  return {better(Operation::Lt, call.type, better(Operation::Gt, call.type, call.argument(1), call.argument(0)),
                 call.argument(2))};
}

Computed pick(const Call& call) {
  if (call.arguments.empty() || call.argument(0) >= call.arguments.size() - 1)
    return {call.argument(1), Computed::Status::OutOfRange};
  return {call.argument(1 + call.argument(0))};
}

}  // namespace

std::vector<Block> selection_blocks() {
  const Pin result = data_output("Q", "The one chosen");
  const std::vector<Pin> two{data_input("IN1", "The first value"), data_input("IN2", "The second value"), result};
  return {
      {.name = "SEL",
       .title = "One of two",
       .help = "Q is IN0 while G is off, and IN1 while it is on.",
       .pins = {input("G", Scalar::Bool, "Chooses"), data_input("IN0", "For off"), data_input("IN1", "For on"), result},
       .types = any_scalar,
       .behaviour = pick,
       .any_type = true},
      {.name = "MUX",
       .title = "One of many",
       .help = "Q is the input whose number is K, from 0. With no such input it fails; in ST it then gives IN0.",
       .pins = {input("K", Pin::Takes::Count, "Chooses"), data_input("IN0", "For 0"), data_input("IN1", "For 1"),
                result},
       .types = any_scalar,
       .power = Block::Power::Success,
       .behaviour = pick,
       .any_type = true,
       .extensible = true},
      {.name = "MIN",
       .title = "Least",
       .help = "Q is the least of the inputs.",
       .pins = two,
       .types = any_scalar,
       .behaviour = extreme<Operation::Lt>,
       .extensible = true},
      {.name = "MAX",
       .title = "Greatest",
       .help = "Q is the greatest of the inputs.",
       .pins = two,
       .types = any_scalar,
       .behaviour = extreme<Operation::Gt>,
       .extensible = true},
      {.name = "LIMIT",
       .title = "Clamp",
       .help = "Q is IN, but no less than MN and no more than MX. MX wins if they cross.",
       .pins = {data_input("MN", "The least"), data_input("IN", "The value"), data_input("MX", "The greatest"), result},
       .types = any_scalar,
       .behaviour = limit},
  };
}

}  // namespace stile
