#pragma once

#include <string>
#include <utility>
#include <vector>

#include "runtime/link/controller_api.hpp"

namespace stile {

/// A label and a text for each thing that is worth saying.
std::vector<std::pair<std::string, std::string>> describe(const ControllerStatus& status);
std::string milliseconds_text(Duration time);
/// "The controller has firmware 1.2, and is in RUN."
std::string firmware_outcome(const ControllerStatus& status);
/// Whether it has its project's source, and would give that to who is asking.
bool may_upload(const ControllerStatus& status);

}  // namespace stile
