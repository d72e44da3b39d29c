#pragma once

#include <cstddef>
#include <vector>

#include "compiler/compiler.hpp"
#include "runtime/engine/machine.hpp"

namespace stile {

/// Which rungs tests have reached. A rung is reached once power has come to each of its coils and blocks,
/// in any test and any instance.
class Coverage {
 public:
  explicit Coverage(const Build& build) : build_(build), seen_(build.probes.size()) {}

  void add(const Machine& machine);

  /// Disabled and empty rungs do not count.
  std::size_t rung_count() const;
  std::vector<Place> unreached() const;
  std::size_t transition_count() const;
  /// The transitions of charts that never cleared.
  std::vector<Place> uncleared() const;

 private:
  struct Seen {
    bool reached = false;
    bool powered = false;
  };

  const Build& build_;
  /// For each program, by probe.
  std::vector<std::vector<Seen>> seen_;
};

}  // namespace stile
