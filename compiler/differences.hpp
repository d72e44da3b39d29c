#pragma once

#include "common/place.hpp"
#include "project/project.hpp"

namespace stile {

struct Difference {
  /// "Main, rung 3".
  std::string subject;
  /// "changed; the controller has NO(A) OUT(B)".
  std::string what;
  /// The same where both sides are in view: "changed".
  std::string brief;
  /// In our project and in theirs, if it is there.
  std::optional<Place> place;
  std::optional<Place> their_place;
};

/// How a project differs from the one that a controller holds, or from any other.
std::vector<Difference> differences(const Project& ours, const Project& theirs,
                                    const std::string& holder = "the controller");

/// Makes `theirs` share the rungs that are the same in both, so that online values can follow those.
void share_rungs(const Project& ours, Project& theirs);

}  // namespace stile
