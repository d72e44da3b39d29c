#include <utility>

#include "runtime/blocks/catalogue.hpp"

namespace stile {
namespace {

Block comparison(std::string name, Operation operation, std::string title, const std::string& relation) {
  return {.name = std::move(name),
          .title = std::move(title),
          .help = "Passes power while IN1 " + relation + " IN2.",
          .pins = {data_input("IN1", "The first value"), data_input("IN2", "The second value")},
          .types = any_scalar,
          .power = Block::Power::Result,
          .operation = operation};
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
  };
}

}  // namespace stile
