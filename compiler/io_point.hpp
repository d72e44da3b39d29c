#pragma once

#include <string>

#include "compiler/hardware/profiles.hpp"
#include "runtime/memory/address.hpp"

namespace stile {

/// An input or output that a project uses.
struct IoPoint {
  /// With its type.
  Address address;
  /// Empty where the logic uses the bare address.
  std::string tag;
  std::string comment;
  /// For an analogue channel of an I/O module.
  const SignalRange* range = nullptr;
};

}  // namespace stile
