#include <array>
#include <charconv>

#include "common/error.hpp"
#include "common/phrasebook.hpp"
#include "common/text.hpp"

namespace stile {
namespace {

using Number = unsigned long long;

struct BinaryOperator {
  std::string_view symbol;
  int strength;
  Number (*apply)(Number, Number);
};

constexpr auto operators =
    std::to_array<BinaryOperator>({{"||", 1, [](Number a, Number b) -> Number { return a != 0 || b != 0; }},
                                   {"&&", 2, [](Number a, Number b) -> Number { return a != 0 && b != 0; }},
                                   {"==", 3, [](Number a, Number b) -> Number { return a == b; }},
                                   {"!=", 3, [](Number a, Number b) -> Number { return a != b; }},
                                   {"<=", 4, [](Number a, Number b) -> Number { return a <= b; }},
                                   {">=", 4, [](Number a, Number b) -> Number { return a >= b; }},
                                   {"<", 4, [](Number a, Number b) -> Number { return a < b; }},
                                   {">", 4, [](Number a, Number b) -> Number { return a > b; }},
                                   {"%", 5, [](Number a, Number b) -> Number { return b == 0 ? 0 : a % b; }}});

struct PluralRule {
  std::string_view rest;
  Number n;

  bool take(std::string_view symbol) {
    const bool is_next = (rest = trim(rest)).starts_with(symbol);
    if (is_next) rest.remove_prefix(symbol.size());
    return is_next;
  }

  void expect(std::string_view symbol) {
    if (!take(symbol)) fail("the catalogue's rule for plurals lacks a '{}'", symbol);
  }

  Number operand() {
    if (take("n")) return n;
    Number value = 0;
    if (take("(")) {
      value = choice();
      expect(")");
      return value;
    }
    const auto [end, error] = std::from_chars(rest.begin(), rest.end(), value);
    if (error != std::errc()) fail("the catalogue's rule for plurals cannot be read at '{}'", excerpt(rest));
    rest.remove_prefix(end - rest.begin());
    return value;
  }

  Number binary(int weakest) {
    Number value = operand();
    for (std::size_t index = 0; index < operators.size(); ++index) {
      const BinaryOperator& each = operators[index];
      if (each.strength < weakest || !take(each.symbol)) continue;
      value = each.apply(value, binary(each.strength + 1));
      index = SIZE_MAX;
    }
    return value;
  }

  Number choice() {
    const Number condition = binary(0);
    if (!take("?")) return condition;
    const Number first = choice();
    expect(":");
    const Number second = choice();
    return condition != 0 ? first : second;
  }
};

}  // namespace

std::size_t plural_form(std::string_view rule, unsigned long long n) { return PluralRule{rule, n}.choice(); }

}  // namespace stile
