#include "runtime/blocks/catalogue.hpp"

namespace stile {
namespace {

Block comparison(const char* name, Operation operation, const char* title, const std::string& relation) {
  return {.name = name,
          .title = title,
          .help = "True while IN1 " + relation + " IN2. It also compares strings and enumerations.",
          .pins = {data_input("IN1", "The first value"), data_input("IN2", "The second value")},
          .types = any_scalar,
          .power = Block::Power::Result,
          .operation = operation,
          .extensible = operation != Operation::Ne};
}

Computed within_limits(const Call& call) {
  const auto at_most = [&](std::size_t low) {
    return compute(Operation::Le, call.type, call.argument(low), call.argument(low + 1)).value;
  };
  return {at_most(0) & at_most(1)};
}

}  // namespace

std::vector<Block> compare_blocks() {
  return {
      comparison("EQ", Operation::Eq, "Equal", "equals"),
      comparison("NE", Operation::Ne, "Not equal", "differs from"),
      comparison("LT", Operation::Lt, "Less than", "is less than"),
      comparison("LE", Operation::Le, "Less or equal", "is at most"),
      comparison("GT", Operation::Gt, "Greater than", "is greater than"),
      comparison("GE", Operation::Ge, "Greater or equal", "is at least"),
      {.name = "LIM",
       .title = "Within limits",
       .help = "True while IN is from LOW to HIGH, both included. Never true if LOW is above HIGH.",
       .pins = {data_input("LOW", "The least value"), data_input("IN", "The value to test"),
                data_input("HIGH", "The greatest value")},
       .types = any_scalar,
       .power = Block::Power::Result,
       .behaviour = within_limits},
  };
}

}  // namespace stile
