#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "compiler/io_point.hpp"
#include "compiler/probe_map.hpp"
#include "compiler/problem.hpp"
#include "runtime/image/image.hpp"

namespace stile {

/// A project as it was at one moment, and all that the compiler made of it.
struct Build {
  Project project;
  std::vector<Problem> problems;
  /// The encoded image and its fingerprint; empty if there are errors.
  std::string image;
  std::string fingerprint;
  /// One for each program.
  std::vector<ProgramProbes> probes;

  /// The inputs and outputs that tags or logic name, in address order. Known even when there are errors.
  std::vector<IoPoint> io_points;

  bool succeeded() const { return !image.empty(); }
  std::size_t error_count() const;
};

/// Reports every problem in one pass. The same logic always gives the same image.
Build compile(Project project);

}  // namespace stile
