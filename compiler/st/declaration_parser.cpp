#include "compiler/st/declaration_parser.hpp"

#include <utility>

#include "common/text.hpp"
#include "compiler/st/expression_parser.hpp"

namespace stile {
namespace {

class DeclarationParser : ExpressionParser {
 public:
  explicit DeclarationParser(std::string_view source) : ExpressionParser(source), source_(source) {}

  ParsedHeader header() {
    ParsedHeader parsed{.body = source_};
    while (peek().kind == Token::Kind::Keyword && fold_case(peek().text).starts_with("VAR")) {
      const Token opening = take();
      TextTag common{.external = opening.is("VAR_EXTERNAL")};
      common.tag.direction = opening.is("VAR_INPUT")    ? input_direction
                             : opening.is("VAR_OUTPUT") ? output_direction
                             : opening.is("VAR_IN_OUT") ? in_out_direction
                             : opening.is("VAR_TEMP")   ? temp_direction
                                                        : "";
      if (opening.is("VAR_GLOBAL"))
        errors_.push_back({Code::Misplaced, "global tags are declared in the project's tag table", opening.text});
      qualifiers(common.tag);
      members(parsed.tags, common, opening, "END_VAR");
      take_if(";");
      parsed.body = source_.substr(last_taken().data() + last_taken().size() - source_.data());
    }
    parsed.errors = std::move(errors_);
    return parsed;
  }

  ParsedTypes types() {
    ParsedTypes parsed;
    while (peek().kind != Token::Kind::End) {
      if (take_if("END_TYPE") || take_if(";") || take_word("TYPE")) continue;
      try {
        TextType type{{.where = name()}};
        type.declared.tag.name = type.declared.where;
        expect(":");
        type.is_struct = peek().is("STRUCT");
        type.is_struct ? members(type.fields, {}, take(), "END_STRUCT")
                       : definition(type.declared.tag, phrase("a type"));
        parsed.types.push_back(std::move(type));
      } catch (const SyntaxError& error) {
        errors_.push_back(error);
        while (peek().kind != Token::Kind::End && !take().is(";")) continue;
      }
    }
    parsed.errors = std::move(errors_);
    return parsed;
  }

 private:
  /// For a word that is only special here, unless it is being declared.
  bool take_word(std::string_view word) {
    if (peek().kind != Token::Kind::Name || !same_name(peek().text, word) || peek_further().is(":") ||
        peek_further().is(","))
      return false;
    take();
    return true;
  }

  std::string_view name() {
    if (peek().kind != Token::Kind::Name) expected("a name");
    return take().text;
  }

  void qualifiers(Tag& tag) {
    while (true) {
      if (take_word("CONSTANT")) {
        tag.constant = true;
      } else if (take_word("RETAIN") || take_word("PERSISTENT")) {
        tag.retain = true;
      } else if (!take_word("NON_RETAIN")) {
        return;
      }
    }
  }

  /// At a keyword that no declaration holds.
  bool at_edge() const {
    const std::string word = peek().kind == Token::Kind::Keyword ? fold_case(peek().text) : "";
    return peek().kind == Token::Kind::End || word.starts_with("END_") || word.starts_with("VAR") || word == "IF" ||
           word == "FOR" || word == "CASE";
  }

  void members(std::vector<TextTag>& tags, const TextTag& common, const Token& opening, std::string_view closing) {
    while (!at_edge()) {
      if (take_if(";")) continue;
      try {
        declaration(tags, common);
      } catch (const SyntaxError& error) {
        errors_.push_back(error);
        while (!at_edge() && !take().is(";")) continue;
      }
    }
    if (!take_if(closing))
      errors_.push_back(
          {Code::Syntax, fmt::format("this {} has no {}", fold_case(opening.text), closing), opening.text});
  }

  void declaration(std::vector<TextTag>& tags, TextTag declared) {
    std::vector<std::string_view> names;
    do names.push_back(name());
    while (take_if(","));
    std::vector<std::string> located;
    if (take_word("AT")) {
      if (peek().kind != Token::Kind::Address) expected("an address");
      located = split(take().text, ':');
      declared.tag.address = located[0];
    }
    // The lexer reads `%I1:BOOL` as one address with a type.
    if (located.size() < 2) expect(":");
    definition(declared.tag, located.size() < 2 ? phrase("a type") : located[1]);
    for (const std::string_view each : names) {
      declared.tag.name = each;
      declared.where = each;
      tags.push_back(declared);
    }
  }

  /// The text up to the next `:=` or `;` outside brackets.
  std::string_view phrase(std::string_view what) {
    const std::string_view first = peek().text;
    int depth = 0;
    for (; !at_edge() && !peek().is(";") && !(depth == 0 && (peek().is(":=") || peek_further().is(":"))); take()) {
      depth += peek().is("(") || peek().is("[") ? 1 : peek().is(")") || peek().is("]") ? -1 : 0;
    }
    if (first.data() == peek().text.data()) expected(what);
    return text_since(first);
  }

  void definition(Tag& tag) { definition(tag, phrase("a type")); }

  void definition(Tag& tag, std::string_view type) {
    tag.type = std::string(type);
    if (take_if(":=")) tag.initial = phrase("a value");
    if (!take_if(";"))
      errors_.push_back(
          {Code::Syntax, fmt::format("a ';' is missing after '{}'", excerpt(last_taken())), last_taken()});
    std::string_view rest = source_.substr(last_taken().data() + last_taken().size() - source_.data());
    rest = rest.substr(0, rest.find('\n'));
    const Token remark = take_token(rest);
    if (remark.kind != Token::Kind::Comment || remark.text.size() < 4 || remark.text[0] == '{') return;
    tag.comment = trim(remark.text.substr(2, remark.text.size() - (remark.text.starts_with("//") ? 2 : 4)));
  }

  std::string_view source_;
  std::vector<SyntaxError> errors_;
};

}  // namespace

ParsedHeader parse_header(std::string_view source) { return DeclarationParser(source).header(); }
ParsedTypes parse_types(std::string_view source) { return DeclarationParser(source).types(); }

}  // namespace stile
