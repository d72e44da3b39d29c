#pragma once

#include <optional>
#include <string>
#include <vector>

namespace stile {

/// Which items of two lists are the same.
struct Alignment {
  /// For each of ours, the same item among theirs.
  std::vector<std::optional<std::size_t>> same;
  std::vector<bool> moved;
  /// For each of theirs.
  std::vector<bool> kept;
};

Alignment align(const std::vector<std::string>& ours, const std::vector<std::string>& theirs);

struct AlignedPair {
  std::optional<std::size_t> ours;
  std::optional<std::size_t> theirs;
  bool moved = false;
};

/// Every item of both, in order. One of ours that stands where one of theirs has gone is paired with that one.
std::vector<AlignedPair> side_by_side(const std::vector<std::string>& ours, const std::vector<std::string>& theirs);

}  // namespace stile
