#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "common/problem_codes.hpp"
#include "runtime/memory/arithmetic.hpp"

namespace stile {

/// An ST expression as written. Its views point into the source text.
struct Syntax {
  enum class Kind : std::uint8_t {
    Number,
    /// TRUE, FALSE, or a literal with a type prefix.
    Literal,
    Name,
    Address,
    /// `children[0].word`, where the word is a member's name or a bit's number.
    Member,
    /// `operation` on one child or two.
    Operation,
  };

  Kind kind = Kind::Number;
  /// All of the expression.
  std::string_view text;
  std::string_view word;
  Operation operation = Operation::Add;
  std::vector<Syntax> children;
  std::uint32_t height = 1;
};

struct SyntaxError {
  Code code = Code::Syntax;
  std::string message;
  std::string_view where;
};

}  // namespace stile
