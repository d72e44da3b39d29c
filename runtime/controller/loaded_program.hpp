#pragma once

#include <memory>
#include <string>
#include <utility>

#include "runtime/engine/state.hpp"
#include "runtime/image/variables.hpp"

namespace stile {

/// What the controller knows about its program outside the scan thread.
struct LoadedProgram {
  LoadedProgram(Image program, std::string program_fingerprint)
      : image(std::make_shared<const Image>(std::move(program))),
        fingerprint(std::move(program_fingerprint)),
        variables(*image),
        retained(retained_ranges(*image)),
        mirror(image->memory_size()),
        terminal_mirror(image->map.outputs_end()),
        snapshot(image->memory_size()) {}

  std::shared_ptr<const Image> image;
  /// Empty for the program that a controller has before any download.
  std::string fingerprint;
  Variables variables;
  std::vector<ByteRange> retained;
  /// The scan thread copies what is asked for into these, and formatting happens elsewhere.
  Memory mirror;
  Memory terminal_mirror;
  /// The retained ranges as they were last taken.
  Memory snapshot;
  bool snapshot_taken = false;
};

}  // namespace stile
