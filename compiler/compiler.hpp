#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "compiler/hardware/configuration.hpp"
#include "compiler/io_point.hpp"
#include "compiler/probe_map.hpp"
#include "compiler/problem.hpp"
#include "runtime/image/image.hpp"

namespace stile {

inline constexpr std::size_t max_listed_instances = 500;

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
  /// The I/O modules that are in order.
  std::vector<PlacedModule> modules;

  /// For each function block, the names of its instances, up to `max_listed_instances`.
  std::vector<std::vector<std::string>> instances;
  /// What the logic would take up in the controller, roughly.
  std::size_t logic_bytes = 0;

  bool succeeded() const { return !image.empty(); }
  std::size_t error_count() const;
};

/// Reports every problem in one pass. The same logic always gives the same image.
Build compile(Project project);
/// The compiled form that one of its programs has when locked. Throws Error if the project has errors.
std::string compile_section(Project project, std::size_t program);

}  // namespace stile
