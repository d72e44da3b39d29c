#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "compiler/st/lexer.hpp"

namespace stile {

/// A piece of ST or a rung, without its comments. It need not be well formed.
class CodeTokens {
 public:
  explicit CodeTokens(std::string_view code) {
    for (Token token = take_token(code); token.kind != Token::Kind::End; token = take_token(code)) {
      if (token.kind != Token::Kind::Comment) tokens_.push_back(token);
    }
  }

  std::size_t size() const { return tokens_.size(); }
  /// An End token beyond either end.
  const Token& operator[](std::size_t at) const { return at < tokens_.size() ? tokens_[at] : nothing_; }
  std::string_view text(std::size_t first, std::size_t end) const {
    return {tokens_[first].text.data(), tokens_[end - 1].text.data() + tokens_[end - 1].text.size()};
  }

  /// Whether it is the `PT` of `(PT := ...` or the `Q` of `, Q => ...`.
  bool names_pin(std::size_t at) const {
    return ((*this)[at - 1].is("(") || (*this)[at - 1].is(",")) &&
           ((*this)[at + 1].is(":=") || (*this)[at + 1].is("=>"));
  }

  /// One past the members and indices that follow a name.
  std::size_t end_of_path(std::size_t at) const {
    for (++at; (*this)[at].is(".") ? at + 1 < size() : (*this)[at].is("[");)
      at = (*this)[at].is(".") ? at + 2 : std::min(partner(at, 1) + 1, size());
    return at;
  }

  /// Where the path that ends with that token starts.
  std::size_t start_of_path(std::size_t last) const {
    while (true) {
      while ((*this)[last].is("]") && partner(last, -1) - 1 < size()) last = partner(last, -1) - 1;
      if (last < 2 || !(*this)[last - 1].is(".")) return last;
      last -= 2;
    }
  }

  /// The bracket that closes the one there, or going backwards opens it; `size()` if there is none. From any other
  /// token, the one round it.
  std::size_t partner(std::size_t at, int direction) const {
    for (int depth = 1; (at += direction) < size();) {
      depth += direction * (tokens_[at].is("(") || tokens_[at].is("[")   ? 1
                            : tokens_[at].is(")") || tokens_[at].is("]") ? -1
                                                                         : 0);
      if (depth == 0) return at;
    }
    return size();
  }

 private:
  std::vector<Token> tokens_;
  Token nothing_;
};

/// Puts other text for some pieces of a text, which must come in order and point into it.
class TextPatch {
 public:
  explicit TextPatch(std::string_view text) : rest_(text) {}

  void replace(std::string_view piece, std::string_view with) {
    const auto skipped = static_cast<std::size_t>(piece.data() - rest_.data());
    (done_ ? *done_ : done_.emplace()).append(rest_.substr(0, skipped)).append(with);
    rest_.remove_prefix(skipped + piece.size());
  }
  /// Nothing if no piece was replaced.
  std::optional<std::string> result() const {
    return done_ ? std::optional(*done_ + std::string(rest_)) : std::nullopt;
  }

 private:
  std::string_view rest_;
  std::optional<std::string> done_;
};

}  // namespace stile
