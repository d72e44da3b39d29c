#pragma once

#include <chrono>

#include "runtime/controller/service.hpp"

namespace stile {

/// Runs whichever runtime the firmware slots name: the installed one in this process, or a slot's as a child.
/// New firmware that has not said it is healthy within `patience` is rolled back. Returns the exit status.
int launch(ServiceOptions options, const std::string& image_file, std::chrono::milliseconds patience,
           const StopRequest& stop);

}  // namespace stile
