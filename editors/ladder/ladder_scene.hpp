#pragma once

#include <cstddef>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "compiler/compiler.hpp"
#include "editors/ladder/ladder_gestures.hpp"
#include "editors/ladder/rung_live.hpp"

namespace stile {

/// A build's problems by the rung they are in. A rung keeps its problems when others are edited or moved,
/// so the marks stay put while the next check runs.
class RungProblems {
 public:
  RungProblems() = default;
  explicit RungProblems(std::shared_ptr<const Build> build);

  std::vector<const Problem*> of(const Rung& rung) const;

 private:
  std::shared_ptr<const Build> build_;
  std::unordered_multimap<const void*, const Problem*> problems_;
};

/// Rungs by their identity.
using RungSet = std::unordered_set<const void*>;

/// What the ladder editor shows just now.
Scene ladder_scene(const LadderTool& tool, const LadderView& view, const LadderGestures& gestures,
                   const RungProblems& problems, const LadderWatch& watch, const RungSet& untested);

}  // namespace stile
