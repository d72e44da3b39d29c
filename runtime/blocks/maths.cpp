#include <utility>

#include "runtime/blocks/catalogue.hpp"

namespace stile {
namespace {

Block arithmetic(std::string name, Operation operation, TypeSet types, std::string title, std::string help) {
  return {.name = std::move(name),
          .title = std::move(title),
          .help = std::move(help),
          .pins = {data_input("IN1", "The first value"), data_input("IN2", "The second value"),
                   data_output("Q", "The result")},
          .types = types,
          .power = Block::Power::Success,
          .operation = operation};
}

}  // namespace

std::vector<Block> maths_blocks() {
  constexpr TypeSet number_or_time = any_number | only(Scalar::Time);
  return {
      arithmetic("ADD", Operation::Add, number_or_time, "Add", "Q is IN1 plus IN2."),
      arithmetic("SUB", Operation::Sub, number_or_time, "Subtract", "Q is IN1 minus IN2."),
      arithmetic("MUL", Operation::Mul, number_or_time, "Multiply", "Q is IN1 times IN2."),
      arithmetic("DIV", Operation::Div, number_or_time, "Divide",
                 "Q is IN1 divided by IN2. Integer results are cut towards zero."),
      arithmetic("MOD", Operation::Mod, any_number, "Remainder",
                 "Q is what is left of IN1 after dividing by IN2, with the sign of IN1."),
  };
}

}  // namespace stile
