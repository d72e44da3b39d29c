#pragma once

#include <string>

#include "runtime/memory/address.hpp"

namespace stile {

/// An input or output that a project uses.
struct IoPoint {
  /// With its type.
  Address address;
  /// Empty where the logic uses the bare address.
  std::string tag;
  std::string comment;
};

}  // namespace stile
