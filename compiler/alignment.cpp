#include "compiler/alignment.hpp"

#include <algorithm>
#include <cstdint>
#include <deque>
#include <unordered_map>

namespace stile {
namespace {

/// Those that are off the longest run that is in order on both sides have moved.
void find_moves(Alignment& aligned) {
  std::vector<std::size_t> ends, before(aligned.same.size(), SIZE_MAX);
  for (std::size_t index = 0; index < aligned.same.size(); ++index) {
    if (!aligned.same[index]) continue;
    aligned.moved[index] = true;
    const auto end = std::partition_point(ends.begin(), ends.end(),
                                          [&](std::size_t last) { return aligned.same[last] < aligned.same[index]; });
    if (end != ends.begin()) before[index] = end[-1];
    end == ends.end() ? ends.push_back(index) : void(*end = index);
  }
  for (std::size_t index = ends.empty() ? SIZE_MAX : ends.back(); index != SIZE_MAX; index = before[index])
    aligned.moved[index] = false;
}

std::size_t likeness(std::string_view one, std::string_view other) {
  const auto head = std::mismatch(one.begin(), one.end(), other.begin(), other.end()).first - one.begin();
  return head + (std::mismatch(one.rbegin(), one.rend(), other.rbegin(), other.rend()).first - one.rbegin());
}

}  // namespace

Alignment align(const std::vector<std::string>& ours, const std::vector<std::string>& theirs) {
  Alignment aligned{std::vector<std::optional<std::size_t>>(ours.size()), std::vector<bool>(ours.size()),
                    std::vector<bool>(theirs.size())};
  const auto pair = [&](std::size_t our, std::size_t their) {
    aligned.same[our] = their;
    aligned.kept[their] = true;
  };
  // The common end goes first, or a repeated line that was added would take a later one's place.
  std::size_t our_end = ours.size(), their_end = theirs.size();
  while (our_end > 0 && their_end > 0 && ours[our_end - 1] == theirs[their_end - 1]) pair(--our_end, --their_end);
  std::unordered_map<std::string_view, std::deque<std::size_t>> free;
  for (std::size_t index = 0; index < their_end; ++index) free[theirs[index]].push_back(index);
  for (std::size_t index = 0; index < our_end; ++index) {
    std::deque<std::size_t>& twins = free[ours[index]];
    if (twins.empty()) continue;
    pair(index, twins.front());
    twins.pop_front();
  }
  find_moves(aligned);
  return aligned;
}

std::vector<AlignedPair> side_by_side(const std::vector<std::string>& ours, const std::vector<std::string>& theirs) {
  const Alignment aligned = align(ours, theirs);
  std::vector<AlignedPair> pairs;
  std::size_t next = 0;
  const auto is_gone = [&](std::size_t their) { return their < theirs.size() && !aligned.kept[their]; };
  const auto pass_until = [&](std::size_t end) {
    for (; next < end; ++next) {
      if (is_gone(next)) pairs.push_back({std::nullopt, next});
    }
  };
  for (std::size_t index = 0; index < ours.size(); ++index) {
    if (const std::optional<std::size_t> same = aligned.same[index]) {
      if (!aligned.moved[index]) pass_until(*same + 1);
      pairs.push_back({index, same, aligned.moved[index]});
      continue;
    }
    const bool more_are_new = index + 1 < ours.size() && !aligned.same[index + 1];
    const auto fit = [&](std::size_t our, std::size_t their) { return likeness(ours[our], theirs[their]); };
    while (is_gone(next) && is_gone(next + 1) && fit(index, next + 1) > fit(index, next) &&
           (!more_are_new || fit(index, next + 1) > fit(index + 1, next + 1)))
      pass_until(next + 1);
    const bool is_added = !is_gone(next) || (more_are_new && fit(index + 1, next) > fit(index, next) &&
                                             (!is_gone(next + 1) || fit(index + 1, next) > fit(index + 1, next + 1)));
    pairs.push_back({index, is_added ? std::nullopt : std::optional(next++)});
  }
  pass_until(theirs.size());
  return pairs;
}

}  // namespace stile
