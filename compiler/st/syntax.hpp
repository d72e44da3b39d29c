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
    String,
    /// `children[0][children[1], ...]`
    Index,
    /// `children[0](children[1], ...)`
    Call,
    /// `[1, 2, 3]`
    List,
    /// In a list, `children[0](children[1])`: so many of that value, or of the default.
    Repeat,
    /// `(a := 1, b := 2)`
    Fields,
    /// `@children[0]`
    Pointer,
    /// Among a CASE's labels, `children[0]..children[1]`.
    Range,
  };

  Kind kind = Kind::Number;
  /// All of the expression.
  std::string_view text;
  std::string_view word;
  Operation operation = Operation::Add;
  std::vector<Syntax> children;
  std::uint32_t height = 1;
  /// For an argument or a field, the name in front of its `:=` or `=>`.
  std::string_view pin;
  bool is_output = false;
};

struct Statement {
  enum class Kind : std::uint8_t { Assign, Call, If, Case, For, While, Repeat, Exit, Continue, Return, Broken };

  /// Statements, and the condition or the CASE labels that lead to them. ELSE has none.
  struct Arm {
    std::vector<Syntax> conditions;
    std::vector<Statement> body;
  };

  Kind kind = Kind::Broken;
  /// Its first token.
  std::string_view where;
  /// Assign: target and value. Call: the call. Case: the selector. For: variable, start, end and any step.
  std::vector<Syntax> expressions;
  std::vector<Arm> arms;
};

struct SyntaxError {
  Code code = Code::Syntax;
  std::string message;
  std::string_view where;
};

}  // namespace stile
