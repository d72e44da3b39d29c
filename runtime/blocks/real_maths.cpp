#include <cmath>
#include <numbers>

#include "runtime/blocks/catalogue.hpp"

namespace stile {
namespace {

template <auto Function>
Computed apply(const Call& call) {
  return is_real(call.type) ? real_result(call.type, Function(call.real(0), call.real(1))) : failed;
}

template <auto Function>
Block function(const char* name, const char* title, const char* help,
               std::vector<Pin> inputs = {data_input("IN", "The value")}) {
  inputs.push_back(data_output("Q", "The result"));
  return {.name = name,
          .title = title,
          .help = help,
          .pins = inputs,
          .types = any_real,
          .raw_type = Scalar::Real,
          .power = Block::Power::Success,
          .behaviour = apply<Function>};
}

double sine(double x, double /*unused*/) { return std::sin(x); }
double cosine(double x, double /*unused*/) { return std::cos(x); }
double tangent(double x, double /*unused*/) { return std::tan(x); }
double arc_sine(double x, double /*unused*/) { return std::asin(x); }
double arc_cosine(double x, double /*unused*/) { return std::acos(x); }
double arc_tangent(double x, double /*unused*/) { return std::atan(x); }
double angle_of(double y, double x) { return std::atan2(y, x); }
double radians(double x, double /*unused*/) { return x * std::numbers::pi / 180; }
double degrees(double x, double /*unused*/) { return x * 180 / std::numbers::pi; }
double common_logarithm(double x, double /*unused*/) { return std::log10(x); }
double natural_logarithm(double x, double /*unused*/) { return std::log(x); }
double exponential(double x, double /*unused*/) { return std::exp(x); }
double power(double base, double exponent) { return std::pow(base, exponent); }

}  // namespace

std::vector<Block> real_maths_blocks() {
  return {
      function<sine>("SIN", "Sine", "Q is the sine of IN radians."),
      function<cosine>("COS", "Cosine", "Q is the cosine of IN radians."),
      function<tangent>("TAN", "Tangent", "Q is the tangent of IN radians."),
      function<arc_sine>("ASIN", "Arc sine", "Q is the angle in radians whose sine is IN."),
      function<arc_cosine>("ACOS", "Arc cosine", "Q is the angle in radians whose cosine is IN."),
      function<arc_tangent>("ATAN", "Arc tangent", "Q is the angle in radians whose tangent is IN."),
      function<angle_of>("ATAN2", "Angle of a point", "Q is the angle in radians from the X axis to the point.",
                         {data_input("Y", "Up"), data_input("X", "Across")}),
      function<radians>("RAD", "To radians", "Q is IN degrees in radians."),
      function<degrees>("DEG", "To degrees", "Q is IN radians in degrees."),
      function<common_logarithm>("LOG", "Logarithm", "Q is the logarithm of IN to base 10."),
      function<natural_logarithm>("LN", "Natural logarithm", "Q is the logarithm of IN to base e."),
      function<exponential>("EXP", "Exponential", "Q is e to the power of IN."),
      function<power>("EXPT", "Power", "Q is IN1 to the power of IN2. In ST it is also written `**`.",
                      {data_input("IN1", "The base"), data_input("IN2", "The exponent")}),
  };
}

}  // namespace stile
