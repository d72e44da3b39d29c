#include <cmath>

#include "runtime/blocks/catalogue.hpp"

namespace stile {
namespace {

constexpr auto success = Block::Power::Success;

Block arithmetic(const char* name, Operation operation, TypeSet types, const char* title, const char* help) {
  return {.name = name,
          .title = title,
          .help = help,
          .pins = {data_input("IN1", "The first value"), data_input("IN2", "The second value"),
                   data_output("Q", "The result")},
          .types = types,
          .power = success,
          .operation = operation,
          .extensible = operation == Operation::Add || operation == Operation::Mul};
}

Computed absolute(const Call& call) {
  if (is_real(call.type)) return real_result(call.type, std::fabs(call.real(0)));
  const Wide value = integer_value(call.type, call.argument(0));
  return integer_result(call.type, value < 0 ? -value : value);
}

Computed square_root(const Call& call) {
  if (is_real(call.type)) return real_result(call.type, std::sqrt(call.real(0)));
  const Wide value = integer_value(call.type, call.argument(0));
  if (value < 0) return failed;
  // A double is a little out for the largest integers.
  auto root = static_cast<Wide>(std::sqrt(static_cast<double>(value)));
  while (root * root > value) --root;
  while ((root + 1) * (root + 1) <= value) ++root;
  return integer_result(call.type, root);
}

Computed scale(const Call& call) {
  if (is_real(call.type)) {
    return real_result(call.type, call.real(3) + (call.real(0) - call.real(1)) * (call.real(4) - call.real(3)) /
                                                     (call.real(2) - call.real(1)));
  }
  if (size_of(call.type) > 4) return failed;
  const auto at = [&](std::size_t index) {
    return integer_value(call.type, normalise(call.type, call.argument(index)));
  };
  const Wide span = at(2) - at(1);
  if (span == 0) return {0, Computed::Status::ZeroDivisor};
  return integer_result(call.type, (at(3) * span + (at(0) - at(1)) * (at(4) - at(3))) / span);
}

}  // namespace

std::vector<Block> maths_blocks() {
  constexpr TypeSet number_or_time = any_number | only(Scalar::Time);
  const std::vector<Pin> one_value{data_input("IN", "The value"), data_output("Q", "The result")};
  return {
      arithmetic("ADD", Operation::Add, number_or_time, "Add", "Q is IN1 plus IN2."),
      arithmetic("SUB", Operation::Sub, number_or_time, "Subtract", "Q is IN1 minus IN2."),
      arithmetic("MUL", Operation::Mul, number_or_time, "Multiply", "Q is IN1 times IN2."),
      arithmetic("DIV", Operation::Div, number_or_time, "Divide",
                 "Q is IN1 divided by IN2. Integer results are cut towards zero."),
      arithmetic("MOD", Operation::Mod, any_number, "Remainder",
                 "Q is what is left of IN1 after dividing by IN2, with the sign of IN1."),
      {.name = "ABS",
       .title = "Absolute value",
       .help = "Q is IN without its sign.",
       .pins = one_value,
       .types = number_or_time,
       .power = success,
       .behaviour = absolute},
      {.name = "SQRT",
       .title = "Square root",
       .help = "Q is the square root of IN, rounded down for integers.",
       .pins = one_value,
       .types = any_number,
       .power = success,
       .behaviour = square_root},
      {.name = "SCALE",
       .title = "Scale",
       .help = "Maps IN from one range to another along a straight line, which goes on beyond both ends. Integer "
               "results are cut towards zero.",
       .pins = {data_input("IN", "The value"), data_input("IN_MIN", "The input that gives Q_MIN"),
                data_input("IN_MAX", "The input that gives Q_MAX"), data_input("Q_MIN", "The result at IN_MIN"),
                data_input("Q_MAX", "The result at IN_MAX"), data_output("Q", "The result")},
       .types = any_number & ~(only(Scalar::Lword) | only(Scalar::Lint) | only(Scalar::Ulint)),
       .power = success,
       .behaviour = scale},
      {.name = "CALC",
       .title = "Calculate",
       .help = "Carries out one ST assignment, such as `Area := Width * Height`. Each operation is checked at the type "
               "of its operands.",
       .form = Block::Form::Calculation,
       .pins = {input("code", Pin::Takes::Code, "target := expression")},
       .types = any_scalar,
       .power = success},
  };
}

}  // namespace stile
