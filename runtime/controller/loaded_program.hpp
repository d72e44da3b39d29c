#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "runtime/engine/machine.hpp"
#include "runtime/engine/state.hpp"
#include "runtime/image/variables.hpp"

namespace stile {

/// What the controller knows about its program outside the scan thread.
struct LoadedProgram {
  LoadedProgram(Image program, std::string program_fingerprint)
      : image(std::make_shared<const Image>(std::move(program))),
        fingerprint(std::move(program_fingerprint)),
        variables(*image),
        retained(retained_layout(*image)),
        mirror(image->memory_size()),
        terminal_mirror(image->map.outputs_end()) {}

  std::shared_ptr<const Image> image;
  /// Empty for the program that a controller has before any download.
  std::string fingerprint;
  Variables variables;
  StateLayout retained;
  /// The scan thread copies what is asked for into these, and formatting happens elsewhere.
  Memory mirror;
  Memory terminal_mirror;
};

}  // namespace stile
