#include "search/text_search.hpp"

#include <algorithm>

#include "common/text.hpp"
#include "compiler/problem.hpp"
#include "search/project_texts.hpp"

namespace stile {
namespace {

bool is_inside_character(std::string_view text, std::size_t at) {
  return at < text.size() && (text[at] & 0xC0) == 0x80;
}

/// Positions in it are those of the text, so the few letters whose capitals have another length stay as they are.
void fold_in_place(std::string& text) {
  for (std::size_t at = 0; at < text.size();) {
    if (const char c = text[at]; static_cast<unsigned char>(c) < 0x80) {
      text[at++] = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
      continue;
    }
    const std::size_t start = at;
    next_character(text, at);
    const std::string capital = fold_case(std::string_view(text).substr(start, at - start));
    if (capital.size() == at - start) text.replace(start, capital.size(), capital);
  }
}

/// Whether a name or a number runs on across that position.
bool splits_word(std::string_view text, std::size_t at) {
  if (at == 0 || at >= text.size()) return false;
  std::size_t before = at - 1;
  while (before > 0 && is_inside_character(text, before)) --before;
  const auto is_wordy = [&](std::size_t start) {
    return is_digit(text[start]) || name_length(text.substr(start, 4)) > 0;
  };
  return is_wordy(before) && is_wordy(at);
}

class Matcher {
 public:
  explicit Matcher(const TextQuery& query) : query_(query), wanted_(query.text) {
    if (!query.match_case) fold_in_place(wanted_);
  }

  std::vector<std::size_t> offsets_in(std::string_view text) {
    std::vector<std::size_t> offsets;
    if (wanted_.empty() || text.size() < wanted_.size()) return offsets;
    compared_ = text;
    if (!query_.match_case) fold_in_place(compared_);
    for (std::size_t at = compared_.find(wanted_); at != std::string::npos; at = compared_.find(wanted_, at)) {
      const bool counts = !query_.whole_word || (!splits_word(text, at) && !splits_word(text, at + wanted_.size()));
      if (counts) offsets.push_back(at);
      at += counts ? wanted_.size() : 1;
    }
    return offsets;
  }

 private:
  const TextQuery& query_;
  std::string wanted_;
  std::string compared_;
};

/// The number of the element that a position in a rung's text is in or before.
std::uint32_t element_at(std::string_view rung, std::size_t position) {
  std::uint32_t closed = 0;
  for (std::size_t at = 0, depth = 0; at < position;) {
    const bool may_quote = depth > 0 && !is_ascii_letter(rung[at]) && !is_digit(rung[at]);
    if (const std::size_t after = may_quote ? skip_string_or_comment(rung, at) : at; after > at) {
      at = after;
      continue;
    }
    depth += rung[at] == '(' ? 1 : 0;
    if (rung[at++] == ')' && depth > 0 && --depth == 0) ++closed;
  }
  return closed;
}

TextHit hit_in(const ProjectText& found, std::size_t offset, std::size_t length) {
  constexpr std::size_t most_before = 40, most_after = 120;
  const std::string_view text = found.text;
  std::size_t start = offset, end = offset + length;
  while (start > 0 && text[start - 1] != '\n' && (offset - start < most_before || is_inside_character(text, start)))
    --start;
  while (start < offset && is_space(text[start])) ++start;
  while (end < text.size() && text[end] != '\n' &&
         (end - offset - length < most_after || is_inside_character(text, end)))
    ++end;
  TextHit hit{found.place, std::string(found.field), std::string(text.substr(start, end - start)),
              static_cast<std::uint32_t>(offset - start), static_cast<std::uint32_t>(length)};
  if (found.place.rung && found.field.empty()) hit.place.element = element_at(text, offset);
  return hit;
}

}  // namespace

std::vector<TextHit> find_text(const Project& project, const TextQuery& query) {
  std::vector<TextHit> hits;
  Matcher matcher(query);
  visit_texts(project, [&](const ProjectText& each) {
    std::optional<LineIndex> lines;
    for (const std::size_t offset : matcher.offsets_in(each.text)) {
      TextHit& hit = hits.emplace_back(hit_in(each, offset, query.text.size()));
      if (!each.place.program || each.place != Place{each.place.program} || !each.field.empty()) continue;
      if (!lines) lines.emplace(each.text);
      hit.place = lines->narrow(hit.place, each.text.substr(offset, query.text.size()));
    }
    return std::nullopt;
  });
  return hits;
}

Edit replace_text(const Project& project, const TextQuery& query, std::string_view replacement,
                  std::optional<std::size_t> only) {
  Matcher matcher(query);
  std::size_t number = 0;
  const auto replace = [&](const ProjectText& each) -> std::optional<std::string> {
    std::optional<std::string> changed;
    std::size_t copied = 0;
    for (const std::size_t offset : matcher.offsets_in(each.text)) {
      if (const std::size_t own = number++; only && own != *only) continue;
      (changed ? *changed : changed.emplace()).append(each.text.substr(copied, offset - copied)).append(replacement);
      copied = offset + query.text.size();
    }
    if (changed) changed->append(each.text.substr(copied));
    return changed;
  };
  return {only ? "Replace" : "Replace all", visit_texts(project, replace)};
}

}  // namespace stile
