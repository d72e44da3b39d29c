#include "compiler/st/statement_parser.hpp"

#include <algorithm>
#include <utility>

#include "common/text.hpp"
#include "compiler/st/expression_parser.hpp"

namespace stile {
namespace {

using Kind = Statement::Kind;
using Words = std::initializer_list<std::string_view>;

class StatementParser : ExpressionParser {
 public:
  explicit StatementParser(std::string_view source) : ExpressionParser(source), end_(source.data() + source.size()) {}

  ParsedStatements parse() {
    std::vector<Statement> all;
    try {
      while (peek().kind != Token::Kind::End) {
        std::vector<Statement> some = block(false);
        std::move(some.begin(), some.end(), std::back_inserter(all));
        if (peek().kind == Token::Kind::End) break;
        const Token stray = take();
        errors_.push_back(
            {Code::Syntax, fmt::format("{} has nothing to close or continue here", fold_case(stray.text)), stray.text});
      }
    } catch (const SyntaxError& beyond_limits) {
      errors_.push_back(beyond_limits);
    }
    return {std::move(all), std::move(errors_)};
  }

 private:
  bool at_any(Words words) const {
    return std::any_of(words.begin(), words.end(), [&](std::string_view word) { return peek().is(word); });
  }
  bool at_block_end() const {
    return peek().kind == Token::Kind::End ||
           at_any({"END_IF", "ELSIF", "ELSE", "END_CASE", "END_FOR", "END_WHILE", "UNTIL", "END_REPEAT"});
  }
  bool at_compound() const { return at_any({"IF", "CASE", "FOR", "WHILE", "REPEAT"}); }

  /// Runs a step. If it fails, notes the error and skips to just after one of `resume`, or to a block's edge.
  template <typename Step>
  bool attempt(Words resume, Step step) {
    try {
      step();
      return true;
    } catch (const SyntaxError& error) {
      if (error.code == Code::TooLarge) throw;
      errors_.push_back(error);
      while (!at_block_end() && !at_compound() && !at_any(resume)) take();
      if (at_any(resume)) take();
      return false;
    }
  }

  bool at_case_label() const {
    if (peek().kind == Token::Kind::Keyword && !at_any({"TRUE", "FALSE"})) return false;
    StatementParser ahead(std::string_view(peek().text.data(), end_));
    try {
      ahead.expression();
    } catch (const SyntaxError&) {
      return false;
    }
    return ahead.at_any({":", ",", ".."});
  }

  std::vector<Statement> block(bool in_case) {
    const Nesting nesting(*this);
    std::vector<Statement> body;
    while (!at_block_end() && !(in_case && at_case_label())) {
      if (take_if(";")) continue;
      Statement statement{.where = peek().text};
      if (at_compound()) {
        compound(statement);
      } else if (!attempt({";"}, [&] { simple(statement); })) {
        continue;
      }
      body.push_back(std::move(statement));
    }
    return body;
  }

  void simple(Statement& statement) {
    if (at_any({"EXIT", "CONTINUE", "RETURN"})) {
      statement.kind = peek().is("EXIT") ? Kind::Exit : peek().is("CONTINUE") ? Kind::Continue : Kind::Return;
      take();
    } else {
      refuse_declaration();
      statement.expressions.push_back(expression());
      const Syntax& first = statement.expressions[0];
      statement.kind = first.kind == Syntax::Kind::Call && !peek().is(":=") ? Kind::Call : Kind::Assign;
      if (first.kind == Syntax::Kind::Operation && first.word == "=") {
        throw SyntaxError{Code::Syntax, "'=' compares; to assign, write ':='", first.text};
      }
      if (statement.kind == Kind::Assign) {
        expect(":=");
        statement.expressions.push_back(expression());
      }
    }
    if (take_if(";") || at_block_end()) return;
    // If the next statement is on a new line, only the semicolon is missing, and both are worth checking.
    const std::string_view between(last_taken().data(), peek().text.data());
    if (between.find('\n') == std::string_view::npos) expected("';'");
    errors_.push_back({Code::Syntax, fmt::format("a ';' is missing after '{}'", excerpt(last_taken())), last_taken()});
  }

  void refuse_declaration() {
    const std::string word = fold_case(peek().text);
    if (peek().kind == Token::Kind::Keyword && word.starts_with("VAR")) {
      const std::string_view where = peek().text;
      while (peek().kind != Token::Kind::End && !take().is("END_VAR")) continue;
      throw SyntaxError{Code::Misplaced, word + " belongs at the top of the text, before the first statement", where};
    }
    if ((word == "PROGRAM" || word == "FUNCTION" || word == "FUNCTION_BLOCK") &&
        peek_further().kind == Token::Kind::Name) {
      throw SyntaxError{Code::Misplaced,
                        fmt::format("leave out {0} and END_{0}: the project gives the name and the kind", word),
                        peek().text};
    }
  }

  /// A condition that does not parse is left as an empty name, so that the body is still checked.
  Statement::Arm guarded_arm(std::string_view keyword) {
    Statement::Arm arm{{Syntax{.kind = Syntax::Kind::Name}}};
    attempt({keyword, ";"}, [&] {
      arm.conditions[0] = expression();
      expect(keyword);
    });
    arm.body = block(false);
    return arm;
  }

  void close(const Statement& statement, std::string_view keyword) {
    if (take_if(keyword)) return;
    errors_.push_back(
        {Code::Syntax, fmt::format("this {} has no {}", fold_case(statement.where), keyword), statement.where});
  }

  void compound(Statement& statement) {
    const Token keyword = take();
    if (keyword.is("IF")) {
      statement.kind = Kind::If;
      do statement.arms.push_back(guarded_arm("THEN"));
      while (take_if("ELSIF"));
      if (take_if("ELSE")) statement.arms.push_back({{}, block(false)});
      close(statement, "END_IF");
    } else if (keyword.is("WHILE")) {
      statement.kind = Kind::While;
      statement.arms.push_back(guarded_arm("DO"));
      close(statement, "END_WHILE");
    } else if (keyword.is("REPEAT")) {
      repeat_loop(statement);
    } else if (keyword.is("FOR")) {
      for_loop(statement);
    } else {
      selection(statement);
    }
  }

  void repeat_loop(Statement& statement) {
    statement.arms.push_back({{}, block(false)});
    const bool whole = attempt({}, [&] {
      expect("UNTIL");
      statement.arms[0].conditions.push_back(expression());
      take_if(";");
    });
    if (whole) statement.kind = Kind::Repeat;
    close(statement, "END_REPEAT");
  }

  void for_loop(Statement& statement) {
    const bool whole = attempt({"DO", ";"}, [&] {
      for (const std::string_view after : {":=", "TO"}) {
        statement.expressions.push_back(expression());
        expect(after);
      }
      statement.expressions.push_back(expression());
      if (take_if("BY")) statement.expressions.push_back(expression());
      expect("DO");
    });
    if (whole) statement.kind = Kind::For;
    statement.arms.push_back({{}, block(false)});
    close(statement, "END_FOR");
  }

  void selection(Statement& statement) {
    const bool whole = attempt({"OF"}, [&] {
      statement.expressions.push_back(expression());
      expect("OF");
    });
    if (whole) statement.kind = Kind::Case;
    while (!at_block_end()) {
      Statement::Arm& arm = statement.arms.emplace_back();
      if (!attempt({":", ";"}, [&] { labels(arm); })) statement.kind = Kind::Broken;
      arm.body = block(true);
    }
    if (take_if("ELSE")) statement.arms.push_back({{}, block(false)});
    close(statement, "END_CASE");
  }

  void labels(Statement::Arm& arm) {
    do {
      arm.conditions.push_back(expression());
      if (!take_if("..")) continue;
      std::vector<Syntax> ends{std::move(arm.conditions.back()), expression()};
      const std::string_view first = ends[0].text;
      arm.conditions.back() = parent(Syntax::Kind::Range, first, std::move(ends));
    } while (take_if(","));
    expect(":");
  }

  const char* end_;
  std::vector<SyntaxError> errors_;
};

}  // namespace

ParsedStatements parse_statements(std::string_view source) { return StatementParser(source).parse(); }

}  // namespace stile
