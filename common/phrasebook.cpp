#include "common/phrasebook.hpp"

#include <algorithm>
#include <charconv>
#include <cstring>
#include <optional>
#include <set>

#include "common/error.hpp"
#include "common/text.hpp"

namespace stile {
namespace {

constexpr std::size_t npos = std::string_view::npos;

std::vector<std::string> split_at_holes(std::string_view text) {
  std::vector<std::string> pieces;
  for (std::size_t hole = 0; (hole = text.find("{}")) != npos; text.remove_prefix(hole + 2))
    pieces.emplace_back(text.substr(0, hole));
  pieces.emplace_back(text);
  return pieces;
}

void for_each_word(std::string_view text, const auto& visit) {
  for (std::size_t at = 0, end = 0; at < text.size(); at = ++end) {
    while (end < text.size() && is_ascii_letter(text[end])) ++end;
    if (end > at) visit(at, end - at);
  }
}

std::optional<std::vector<std::string_view>> holes_in(std::string_view text, const std::vector<std::string>& pieces) {
  if (!text.starts_with(pieces.front()) || !text.substr(pieces.front().size()).ends_with(pieces.back()))
    return std::nullopt;
  text = text.substr(pieces.front().size(), text.size() - pieces.front().size() - pieces.back().size());
  std::vector<std::string_view> holes;
  for (std::size_t index = 1; index + 1 < pieces.size(); ++index) {
    const std::size_t at = text.find(pieces[index]);
    if (at == npos) return std::nullopt;
    holes.push_back(text.substr(0, at));
    text.remove_prefix(at + pieces[index].size());
  }
  holes.push_back(text);
  return holes;
}

std::string capitalised(std::string text) {
  std::size_t length = 0;
  if (!text.empty()) next_character(text, length);
  return text.replace(0, length, fold_case(text.substr(0, length)));
}

}  // namespace

class Phrasebook::Search {
 public:
  struct Reading {
    std::string text;
    /// How many of the English characters it accounts for.
    std::size_t score = 0;
  };

  explicit Search(const Phrasebook& book) : book_(book) {}

  Reading read(std::string_view padded, int depth) {
    constexpr int deepest = 5;
    constexpr std::size_t longest = 4000;
    const std::string_view text = trim(padded);
    // One word inside a message is as likely to be a user's name for something, unless it is in lower case.
    const bool may_be_name = depth > 0 && text.find(' ') == npos && !text.empty() && (text[0] < 'a' || text[0] > 'z');
    if (text.empty() || may_be_name || depth > deepest || text.size() > longest) return {std::string(padded)};
    auto known = known_.find(std::string(text));
    if (known == known_.end()) known = known_.emplace(text, best_reading(text, depth)).first;
    const auto start = static_cast<std::size_t>(text.data() - padded.data());
    return {std::string(padded).replace(start, text.size(), known->second.text), known->second.score};
  }

 private:
  Reading best_reading(std::string_view text, int depth) {
    Reading best = by_phrase(text, depth);
    const auto offer = [&](Reading other) {
      if (other.score > best.score) best = std::move(other);
    };
    if (best.score == text.size()) return best;
    if (text[0] >= 'A' && text[0] <= 'Z' && text.find(' ') != npos) {
      Reading small = by_phrase(static_cast<char>(text[0] - 'A' + 'a') + std::string(text.substr(1)), depth);
      offer({capitalised(std::move(small.text)), small.score});
    }
    if (text.ends_with('.') && !text.ends_with("..")) {
      const Reading bare = read(text.substr(0, text.size() - 1), depth);
      offer({bare.text + ".", bare.score});
    }
    // Some messages keep their punctuation when they are put together, and some get it then.
    for (const std::string_view joint : {"\n", ". ", ": ", "; ", ", ", " \u00B7 "}) {
      const std::size_t at = text.find(joint);
      if (at == npos || at == 0) continue;
      const std::size_t cut = joint == ". " ? at + 1 : at;
      const Reading left = read(text.substr(0, cut), joint == "\n" ? depth : depth + 1),
                    right = read(text.substr(at + joint.size()), joint == ": " ? depth + 1 : std::max(depth, 1));
      offer(
          {left.text + std::string(text.substr(cut, at + joint.size() - cut)) + right.text, left.score + right.score});
      if (joint != "; " && joint != ", ") continue;
      const Reading tail = by_phrase(text.substr(at), depth + 1);
      offer({left.text + tail.text, left.score + tail.score});
    }
    return best;
  }

  Reading by_phrase(std::string_view text, int depth) {
    if (const auto found = book_.whole_.find(std::string(text)); found != book_.whole_.end())
      return {found->second, text.size()};
    Reading best{std::string(text)};
    std::set<std::string_view> words{""};
    for_each_word(text, [&](std::size_t at, std::size_t length) { words.insert(text.substr(at, length)); });
    for (const std::string_view word : words) {
      for (auto [each, end] = book_.with_holes_.equal_range(std::string(word)); each != end; ++each) {
        const auto holes = holes_in(text, each->second.pieces);
        if (Reading filled = holes ? fill(each->second, *holes, depth) : Reading(); filled.score > best.score)
          best = std::move(filled);
      }
    }
    return best;
  }

  Reading fill(const Phrase& phrase, const std::vector<std::string_view>& holes, int depth) {
    std::string_view form = phrase.forms[0];
    if (phrase.forms.size() > 1) {
      unsigned long long count = 0;
      const auto [end, error] = std::from_chars(holes[0].begin(), holes[0].end(), count);
      if (error != std::errc() || end != holes[0].end()) return {};
      form = phrase.forms[std::min(plural_form(book_.plural_rule_, count), phrase.forms.size() - 1)];
    }
    Reading filled;
    for (const std::string& piece : phrase.pieces) filled.score += piece.size();
    for (std::size_t at = 0; at < form.size(); ++at) {
      const std::string_view rest = form.substr(at);
      const bool is_marked = rest.size() > 3 && rest.substr(2).starts_with("*}");
      if (rest.size() < 3 || rest[0] != '{' || !is_digit(rest[1]) || (rest[2] != '}' && !is_marked) ||
          static_cast<std::size_t>(rest[1] - '0') >= holes.size()) {
        filled.text += form[at];
        continue;
      }
      const Reading inner =
          is_marked ? read(holes[rest[1] - '0'], depth + 1) : Reading{std::string(holes[rest[1] - '0'])};
      filled.text += inner.text;
      filled.score += inner.score;
      at += is_marked ? 3 : 2;
    }
    return filled;
  }

  const Phrasebook& book_;
  std::unordered_map<std::string, Reading> known_;
};

Phrasebook::Phrasebook(std::string_view catalogue) {
  const auto number = [&](std::size_t at) {
    std::uint32_t value = 0;
    if (at + sizeof value > catalogue.size()) fail("the catalogue of messages is cut short");
    std::memcpy(&value, catalogue.data() + at, sizeof value);
    return std::size_t{value};
  };
  const auto texts = [&](std::size_t table, std::size_t index) {
    const std::size_t length = number(number(table) + 8 * index), start = number(number(table) + 8 * index + 4);
    if (start + length > catalogue.size()) fail("the catalogue of messages is cut short");
    return split(catalogue.substr(start, length), '\0');
  };
  constexpr std::size_t magic = 0x950412DE, count_at = 8, originals_at = 12, translations_at = 16;
  if (number(0) != magic) fail("the catalogue of messages is not a gettext .mo file");
  const std::string rule = header_field(catalogue, "Plural-Forms");
  plural_rule_ = rule.find("plural=") == npos ? "n != 1" : split(rule.substr(rule.find("plural=") + 7), ';')[0];
  plural_form(plural_rule_, 0);
  for (std::size_t index = 0; index < number(count_at); ++index) {
    for (const std::string& english : texts(originals_at, index)) add(english, texts(translations_at, index));
  }
}

void Phrasebook::add(std::string_view english, std::vector<std::string> forms) {
  std::vector<std::string> pieces = split_at_holes(english);
  if (pieces.size() == 1) return void(whole_.emplace(english, forms[0]));
  std::string longest;
  for (std::size_t index = 0; index < pieces.size(); ++index) {
    for_each_word(pieces[index], [&](std::size_t at, std::size_t length) {
      const bool touches_hole =
          (at == 0 && index > 0) || (at + length == pieces[index].size() && index + 1 < pieces.size());
      if (!touches_hole && length > longest.size()) longest = pieces[index].substr(at, length);
    });
  }
  with_holes_.emplace(longest, Phrase{std::move(pieces), std::move(forms)});
}

std::string Phrasebook::translate(std::string_view english) const { return Search(*this).read(english, 0).text; }

std::string header_field(std::string_view catalogue, std::string_view name) {
  const std::size_t at = catalogue.find("\n" + std::string(name) + ":");
  const std::string_view rest = at == npos ? "" : catalogue.substr(at + name.size() + 2);
  return std::string(trim(rest.substr(0, rest.find('\n'))));
}

}  // namespace stile
