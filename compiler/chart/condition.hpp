#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/st/syntax.hpp"

namespace stile {

/// A chart's condition, taken apart as far as it is logic. Its views point into the condition's text.
struct Term {
  enum class Kind : std::uint8_t {
    /// Any other ST expression.
    Value,
    Not,
    And,
    Or,
    Xor,
    Rise,
    Fall,
    /// `on_delay/operand/off_delay`
    Timed,
  };

  Kind kind = Kind::Value;
  std::string_view text;
  std::vector<Term> operands;
  Syntax value;
  std::string_view on_delay;
  std::string_view off_delay;

  /// It has a memory, and so must see every scan.
  bool is_sensor() const { return kind >= Kind::Rise; }
  bool is_edge() const { return kind == Kind::Rise || kind == Kind::Fall; }
  bool has_edge() const;
  /// It is shown online as one piece.
  bool is_leaf() const { return kind == Kind::Value || is_sensor(); }
};

/// Throws SyntaxError.
Term parse_condition(std::string_view text);
std::optional<Term> try_parse_condition(std::string_view text);

/// From left to right.
std::vector<const Term*> leaves_of(const Term& condition);

/// Inner ones first.
std::vector<const Term*> sensors_of(const Term& condition);

/// A duration as ST writes it: `5s` becomes `T#5s`, and anything else stays.
std::string time_text(std::string_view text);

/// The same for two pieces of ST that differ only in case, spacing and comments.
std::string code_key(std::string_view code);

}  // namespace stile
