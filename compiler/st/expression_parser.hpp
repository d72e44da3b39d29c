#pragma once

#include <cstddef>
#include <string_view>

#include "compiler/st/lexer.hpp"
#include "compiler/st/syntax.hpp"

namespace stile {

inline constexpr std::size_t max_nesting = 100;
inline constexpr std::size_t max_expression_height = 1000;

/// Reads ST expressions. Its members throw SyntaxError.
class ExpressionParser {
 public:
  explicit ExpressionParser(std::string_view source);

  /// An expression that makes up the whole source.
  Syntax whole_expression();

 protected:
  Syntax expression() { return binary(0); }

  const Token& peek() const { return next_; }
  /// The token after that.
  Token peek_further() const;
  Token take();
  bool take_if(std::string_view word);
  void expect(std::string_view word);
  /// Complains that the next token is not what was wanted.
  [[noreturn]] void expected(std::string_view what) const;
  /// From the start of `first` to the end of the last token taken.
  std::string_view text_since(std::string_view first) const;

  Syntax parent(Syntax::Kind kind, std::string_view first, std::vector<Syntax> children) const;
  std::string_view last_taken() const { return last_; }

  /// Counts one level of nesting for as long as it lives.
  class Nesting {
   public:
    explicit Nesting(ExpressionParser& parser);
    ~Nesting() { --parser_.depth_; }
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;

   private:
    ExpressionParser& parser_;
  };

 private:
  Syntax binary(int lowest_precedence);
  Syntax unary();
  Syntax postfix();
  Syntax primary();
  Syntax power();
  Syntax list();
  /// After the opening bracket.
  void arguments(std::vector<Syntax>& children);

  std::string_view rest_;
  Token next_;
  std::string_view last_;
  std::size_t depth_ = 0;
};

}  // namespace stile
