#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/problem.hpp"

namespace stile {

struct Difference {
  /// "Main, rung 3".
  std::string subject;
  /// "changed; the controller has NO(A) OUT(B)".
  std::string what;
  /// In our project, if it is there.
  std::optional<Place> place;
};

/// How a project differs from the one that a controller holds.
std::vector<Difference> differences(const Project& ours, const Project& theirs);

/// Makes `theirs` share the rungs that are the same in both, so that online values can follow those.
void share_rungs(const Project& ours, Project& theirs);

}  // namespace stile
