#include "compiler/st/expression_parser.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "common/text.hpp"

namespace stile {
namespace {

using Kind = Syntax::Kind;

struct Operator {
  std::string_view word;
  Operation operation;
  int precedence;
};

constexpr auto operators = std::to_array<Operator>({
    {"OR", Operation::Or, 0},
    {"XOR", Operation::Xor, 1},
    {"AND", Operation::And, 2},
    {"&", Operation::And, 2},
    {"=", Operation::Eq, 3},
    {"<>", Operation::Ne, 3},
    {"<", Operation::Lt, 4},
    {"<=", Operation::Le, 4},
    {">", Operation::Gt, 4},
    {">=", Operation::Ge, 4},
    {"+", Operation::Add, 5},
    {"-", Operation::Sub, 5},
    {"*", Operation::Mul, 6},
    {"/", Operation::Div, 6},
    {"MOD", Operation::Mod, 6},
});

template <typename... Children>
std::vector<Syntax> moved(Children&... children) {
  std::vector<Syntax> list;
  (list.push_back(std::move(children)), ...);
  return list;
}

}  // namespace

ExpressionParser::Nesting::Nesting(ExpressionParser& parser) : parser_(parser) {
  if (parser.depth_ >= max_nesting) {
    throw SyntaxError{Code::TooLarge, fmt::format("this nests deeper than the limit of {}", max_nesting),
                      parser.peek().text};
  }
  ++parser.depth_;
}

ExpressionParser::ExpressionParser(std::string_view source)
    : rest_(source), next_{Token::Kind::End, source.substr(0, 0)} {
  take();
}

Token ExpressionParser::take() {
  const Token taken = next_;
  last_ = taken.text;
  do {
    next_ = take_token(rest_);
  } while (next_.kind == Token::Kind::Comment);
  return taken;
}

Token ExpressionParser::peek_further() const {
  std::string_view rest = rest_;
  Token token = take_token(rest);
  while (token.kind == Token::Kind::Comment) token = take_token(rest);
  return token;
}

bool ExpressionParser::take_if(std::string_view word) {
  if (!next_.is(word)) return false;
  take();
  return true;
}

void ExpressionParser::expect(std::string_view word) {
  if (!take_if(word)) expected(is_name(word) ? std::string(word) : fmt::format("'{}'", word));
}

void ExpressionParser::expected(std::string_view what) const {
  std::string message = fmt::format("expected {} but found '{}'", what, excerpt(next_.text));
  if (next_.kind == Token::Kind::End) {
    message =
        last_.empty() ? fmt::format("expected {}", what) : fmt::format("expected {} after '{}'", what, excerpt(last_));
  } else if (next_.kind == Token::Kind::Invalid && next_.text.find_first_of("'\"(/{") == 0) {
    message = "this string or comment is never closed";
  }
  throw SyntaxError{Code::Syntax, std::move(message), next_.kind == Token::Kind::End ? last_ : next_.text};
}

std::string_view ExpressionParser::text_since(std::string_view first) const {
  return {first.data(), std::max(first.data(), last_.data() + last_.size())};
}

Syntax ExpressionParser::parent(Kind kind, std::string_view first, std::vector<Syntax> children) const {
  Syntax node{.kind = kind, .text = text_since(first), .children = std::move(children)};
  for (const Syntax& child : node.children) node.height = std::max(node.height, child.height + 1);
  if (node.height > max_expression_height) {
    throw SyntaxError{Code::TooLarge,
                      fmt::format("an expression may chain at most {} operations", max_expression_height), last_};
  }
  return node;
}

Syntax ExpressionParser::whole_expression() {
  Syntax whole = expression();
  if (next_.kind != Token::Kind::End) expected("an operator");
  return whole;
}

Syntax ExpressionParser::binary(int lowest_precedence) {
  const std::string_view first = next_.text;
  Syntax left = unary();
  while (next_.kind == Token::Kind::Symbol || next_.kind == Token::Kind::Keyword) {
    const auto* const found =
        std::find_if(operators.begin(), operators.end(), [&](const Operator& op) { return next_.is(op.word); });
    if (found == operators.end() || found->precedence < lowest_precedence) break;
    take();
    Syntax right = binary(found->precedence + 1);
    left = parent(Kind::Operation, first, moved(left, right));
    left.word = found->word;
    left.operation = found->operation;
  }
  return left;
}

Syntax ExpressionParser::unary() {
  if (!next_.is("-") && !next_.is("+") && !next_.is("NOT")) return power();
  const Nesting nesting(*this);
  const Token sign = take();
  Syntax operand = unary();
  if (sign.is("+")) return operand;
  Syntax node = parent(Kind::Operation, sign.text, moved(operand));
  node.word = sign.text;
  node.operation = sign.is("-") ? Operation::Negate : Operation::Not;
  return node;
}

Syntax ExpressionParser::power() {
  const std::string_view first = next_.text;
  Syntax base = postfix();
  while (take_if("**")) {
    Syntax function{.kind = Kind::Name, .text = "EXPT"};
    Syntax exponent = next_.is("-") || next_.is("+") ? unary() : postfix();
    base = parent(Kind::Call, first, moved(function, base, exponent));
  }
  return base;
}

Syntax ExpressionParser::postfix() {
  const std::string_view first = next_.text;
  Syntax node = primary();
  while (true) {
    if (take_if(".")) {
      if (next_.kind != Token::Kind::Name && next_.kind != Token::Kind::Number)
        expected("a member's name or a bit's number");
      const std::string_view member = take().text;
      node = parent(Kind::Member, first, moved(node));
      node.word = member;
      continue;
    }
    const bool named = node.kind == Kind::Name || node.kind == Kind::Member || node.kind == Kind::Index;
    if (!named || (!next_.is("[") && !next_.is("("))) return node;
    const Nesting nesting(*this);
    std::vector<Syntax> children = moved(node);
    const bool is_call = take().is("(");
    if (is_call) {
      arguments(children);
    } else {
      do children.push_back(expression());
      while (take_if(","));
      expect("]");
    }
    node = parent(is_call ? Kind::Call : Kind::Index, first, std::move(children));
  }
}

void ExpressionParser::arguments(std::vector<Syntax>& children) {
  if (take_if(")")) return;
  do {
    const Token after = peek_further();
    const bool named = next_.kind == Token::Kind::Name && (after.is(":=") || after.is("=>"));
    const std::string_view pin = named ? take().text : "";
    if (named) take();
    // Other tools write out pins that they leave open.
    if (named && (next_.is(",") || next_.is(")"))) continue;
    children.push_back(expression());
    children.back().pin = pin;
    children.back().is_output = named && after.is("=>");
  } while (take_if(","));
  expect(")");
}

Syntax ExpressionParser::list() {
  const Nesting nesting(*this);
  const std::string_view first = take().text;
  std::vector<Syntax> items;
  do {
    items.push_back(expression());
    if (items.back().kind != Kind::Number || !next_.is("(")) continue;
    const std::string_view count = items.back().text;
    std::vector<Syntax> parts = moved(items.back());
    take();
    if (peek_further().is(":=")) {
      std::vector<Syntax> fields;
      arguments(fields);
      parts.push_back(parent(Kind::Fields, count, std::move(fields)));
    } else {
      arguments(parts);
    }
    items.back() = parent(Kind::Repeat, count, std::move(parts));
  } while (take_if(","));
  expect("]");
  return parent(Kind::List, first, std::move(items));
}

Syntax ExpressionParser::primary() {
  if (next_.is("(")) {
    const Nesting nesting(*this);
    const std::string_view first = take().text;
    if (peek_further().is(":=")) {
      std::vector<Syntax> fields;
      arguments(fields);
      return parent(Kind::Fields, first, std::move(fields));
    }
    Syntax inner = expression();
    expect(")");
    return inner;
  }
  const auto leaf = [&](Kind kind) { return Syntax{.kind = kind, .text = take().text}; };
  if (next_.is("[")) return list();
  if (next_.is("@")) {
    const Nesting nesting(*this);
    const std::string_view first = take().text;
    Syntax pointer = postfix();
    return parent(Kind::Pointer, first, moved(pointer));
  }
  if ((next_.is("MOD") || next_.is("AND") || next_.is("OR") || next_.is("XOR")) && peek_further().is("("))
    return leaf(Kind::Name);
  if (next_.kind == Token::Kind::String) return leaf(Kind::String);
  if (next_.kind == Token::Kind::Number) return leaf(Kind::Number);
  if (next_.kind == Token::Kind::Name) return leaf(Kind::Name);
  if (next_.kind == Token::Kind::Address) return leaf(Kind::Address);
  if (next_.kind == Token::Kind::Literal || next_.is("TRUE") || next_.is("FALSE")) return leaf(Kind::Literal);
  expected("a tag, an address or a value");
}

}  // namespace stile
