#include "editors/completion.hpp"

#include <algorithm>
#include <unordered_set>

#include "common/text.hpp"
#include "common/translation.hpp"
#include "compiler/st/lexer.hpp"
#include "editors/text/code_reading.hpp"
#include "runtime/blocks/catalogue.hpp"
#include "runtime/image/variables.hpp"
#include "runtime/memory/system.hpp"

namespace stile {
namespace {

/// What stands in front of the caret.
struct Context {
  /// The name being typed, which may be empty, and where it lies.
  std::string_view word;
  std::size_t start = 0;
  std::size_t end = 0;
  /// What stands before a dot.
  std::string owner;
  int brackets = 0;
  /// False inside a number, an address, a string or a comment.
  bool takes_name = true;
};

Context context_at(std::string_view text, std::size_t caret) {
  Context context{.start = caret, .end = caret + name_length(text.substr(caret))};
  std::string_view rest = text.substr(0, caret);
  std::vector<Token> tokens;
  for (Token token = take_token(rest); token.kind != Token::Kind::End; token = take_token(rest)) {
    context.brackets += token.is("(") ? 1 : token.is(")") ? -1 : 0;
    tokens.push_back(token);
  }
  if (!tokens.empty() && tokens.back().text.data() + tokens.back().text.size() == text.data() + caret &&
      tokens.back().kind != Token::Kind::Symbol) {
    context.takes_name = tokens.back().kind == Token::Kind::Name || tokens.back().kind == Token::Kind::Keyword;
    context.word = tokens.back().text;
    context.start = caret - context.word.size();
    tokens.pop_back();
  }
  if (tokens.size() >= 2 && tokens.back().is(".")) {
    // A stand-in for the member lets the path be read like any other.
    const std::string path = path_at(std::string(text.substr(0, context.start)) + "_", context.start);
    context.owner = path.substr(0, path.rfind('.'));
  }
  return context;
}

/// Keeps the best few of the names it is offered.
class Ranking {
 public:
  Ranking(std::string_view text, const Context& context)
      : text_(text), context_(context), wanted_(fold_case(context.word)) {}

  void offer(std::string_view name, const std::string& detail, bool preferred, std::string_view after = "",
             std::string_view also = "") {
    const std::string folded = fold_case(name);
    const std::size_t at = folded.find(wanted_);
    if (at == std::string::npos && fold_case(also).find(wanted_) == std::string::npos) return;
    const int rank = folded == wanted_ ? 0 : (at == 0 ? 1 : 3) + (preferred ? 0 : 1);
    const auto place =
        std::partition_point(ranked_.begin(), ranked_.end(), [&](const auto& entry) { return entry.first <= rank; });
    if (place - ranked_.begin() >= static_cast<std::ptrdiff_t>(max_suggestions)) return;
    std::string text = std::string(text_.substr(0, context_.start)).append(name).append(after);
    const std::size_t caret = text.size() - (after.ends_with(')') ? 1 : 0);
    ranked_.insert(place, {rank, {std::string(name), detail, text.append(text_.substr(context_.end)), caret}});
    if (ranked_.size() > max_suggestions) ranked_.pop_back();
  }

  Suggestions finish() {
    Suggestions suggestions{.first_is_default = !wanted_.empty() && !ranked_.empty() && ranked_.front().first <= 1};
    for (auto& entry : ranked_) suggestions.items.push_back(std::move(entry.second));
    return suggestions;
  }

 private:
  std::string_view text_;
  const Context& context_;
  std::string wanted_;
  std::vector<std::pair<int, Suggestion>> ranked_;
};

std::string detail_of(const Tag& tag) {
  std::string detail = tag.type;
  for (const std::string* part : {&tag.address, &tag.comment}) {
    if (!part->empty()) detail += "  " + *part;
  }
  return detail;
}

std::optional<Tag> declaration_in(std::string_view text, std::string_view wanted_type) {
  const std::size_t remark = text.find("//");
  Tag tag{.type = "", .comment = remark == std::string_view::npos ? "" : std::string(trim(text.substr(remark + 2)))};
  std::string_view rest = text.substr(0, remark);
  Token token = take_token(rest);
  if (token.kind != Token::Kind::Name || !fault_in_name(token.text).empty()) return std::nullopt;
  tag.name = token.text;
  token = take_token(rest);
  if (token.kind == Token::Kind::Name && same_name(token.text, "AT")) token = take_token(rest);
  std::optional<Address> address;
  if (token.kind == Token::Kind::Address) {
    address = try_parse_address(token.text);
    if (!address) return std::nullopt;
    tag.address = to_string(*address);
    token = take_token(rest);
  }
  if (token.is(":") && !trim(rest).empty()) {
    tag.type = scalar_named(trim(rest)) ? fold_case(trim(rest)) : std::string(trim(rest));
  } else if (token.kind != Token::Kind::End) {
    return std::nullopt;
  } else if (address && (address->type || wanted_type.empty())) {
    tag.type = name_of(address->natural_type());
  } else {
    tag.type = wanted_type.empty() ? "INT" : wanted_type;
  }
  return tag;
}

void offer_values(Ranking& ranking, const Names& names, const Context& context, std::string_view wanted_type) {
  const auto offer = [&](const Tag& tag) {
    const bool wanted = wanted_type.empty() || same_name(tag.type, wanted_type);
    if (wanted || !context.word.empty() || !context.owner.empty()) ranking.offer(tag.name, detail_of(tag), wanted);
  };
  if (!context.owner.empty()) {
    const OwnTag* own = names.find_own(context.owner);
    for (const Tag& member : names.members_of(own ? own->tag.type : names.type_of(context.owner))) offer(member);
    return;
  }
  for (const OwnTag& own : names.own()) {
    if (!own.place.transition && (!own.place.step || names.find_tag(own.tag.name) == &own.tag)) offer(own.tag);
  }
  std::unordered_set<std::string> own_names;
  for (const OwnTag& own : names.own()) {
    if (own.tag.type != step_type_name) own_names.insert(fold_case(own.tag.name));
  }
  for (const Tag& tag : names.project().tags) {
    if (!own_names.contains(fold_case(tag.name))) offer(tag);
  }
  for (const Tag& connected : names.connected()) offer(connected);
  for (const Tag& value : names.enumerators()) offer(value);
  for (const SystemBitName& bit : system_bits) {
    if (!context.word.empty()) ranking.offer(bit.name, "BOOL  " + tr(bit.meaning), false);
  }
}

template <typename Visitor>
void for_each_block(const Names& names, Visitor visit) {
  for (const auto* blocks : {&names.user_blocks(), &catalogue()}) std::for_each(blocks->begin(), blocks->end(), visit);
}

}  // namespace

Suggestions complete_code(const Names& names, std::string_view text, std::size_t caret) {
  const Context context = context_at(text, caret);
  if (!context.takes_name) return {};
  Ranking ranking(text, context);
  offer_values(ranking, names, context, "");
  if (context.owner.empty() && !context.word.empty()) {
    for (const std::string_view keyword : keywords()) ranking.offer(keyword, "", true);
    for (const std::string& type : names.type_names()) ranking.offer(type, tr("type"), false);
    for_each_block(names, [&](const Block& block) {
      const bool callable = block.form == Block::Form::Function || block.form == Block::Form::UserFunction;
      if (callable && !is_keyword(block.name)) ranking.offer(block.name, tr(block.title), false);
    });
  }
  return ranking.finish();
}

Suggestions complete_expression(const Names& names, std::string_view text, std::size_t caret,
                                std::string_view wanted_type) {
  const Context context = context_at(text, caret);
  if (!context.takes_name) return {};
  Ranking ranking(text, context);
  if (!context.owner.empty() || !context.word.empty() || text.empty())
    offer_values(ranking, names, context, wanted_type);
  Suggestions suggestions = ranking.finish();
  if (is_keyword(context.word)) suggestions.first_is_default = false;
  return suggestions;
}

Suggestions complete_operand(const Names& names, std::string_view text, std::size_t caret,
                             std::string_view wanted_type) {
  std::optional<Tag> tag = declaration_in(text, wanted_type);
  if (!tag || names.find_tag(tag->name) || system_bit_named(tag->name) || find_named(names.enumerators(), tag->name))
    return complete_expression(names, text, caret, wanted_type);

  Suggestions suggestions =
      trim(text) == tag->name ? complete_expression(names, text, caret, wanted_type) : Suggestions();
  std::vector<Suggestion>& items = suggestions.items;
  if (items.size() == max_suggestions) items.pop_back();
  if (items.empty() && trim(text) == tag->name) {
    NearestName nearest(tag->name);
    for (const Tag& known : names.project().tags) nearest.offer(known.name);
    if (const Tag* near = nearest.best().empty() ? nullptr : names.find_tag(nearest.best())) {
      items.push_back({near->name, detail_of(*near), near->name, near->name.size()});
    }
  }
  items.insert(suggestions.first_is_default ? items.end() : items.begin(),
               {tr("New tag " + tag->name), detail_of(*tag), tag->name, tag->name.size(), tag});
  suggestions.first_is_default = true;
  return suggestions;
}

Suggestions complete_instruction(const Names& names, std::string_view text) {
  const Context context{.word = trim(text), .end = text.size()};
  Ranking ranking(text, context);
  for_each_block(names, [&](const Block& block) {
    ranking.offer(block.name, tr(block.title), block.listed, "", tr(block.title));
  });
  Suggestions suggestions = ranking.finish();
  suggestions.first_is_default = !context.word.empty() && !suggestions.items.empty();
  return suggestions;
}

Suggestions complete_rung(const Names& names, std::string_view text, std::size_t caret) {
  const Context context = context_at(text, caret);
  Suggestions suggestions;
  if (context.brackets > 0) {
    suggestions = complete_expression(names, text, caret);
  } else if (context.takes_name && !context.word.empty()) {
    Ranking ranking(text, context);
    const bool has_brackets = text.substr(context.end).starts_with('(');
    for_each_block(names, [&](const Block& block) {
      ranking.offer(block.name, tr(block.title), block.listed, has_brackets ? "" : "()");
    });
    suggestions = ranking.finish();
  }
  // In a whole rung Enter means "done", and Tab completes.
  suggestions.first_is_default = false;
  return suggestions;
}

}  // namespace stile
