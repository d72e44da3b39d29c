#pragma once

#include "runtime/panel/core.hpp"

namespace stile {

/// The least role that may see a page or press an object.
UserRole role_needed(const PanelPart& part);

/// So that an operator cannot get round the panel by another way in: a value that screens can change must be one that
/// some screen would take from an operator. Throws Error.
void vet_operator_writes(const LiveData& data, const Writes& values);

}  // namespace stile
