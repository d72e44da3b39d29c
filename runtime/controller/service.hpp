#pragma once

#include <functional>
#include <memory>
#include <string>

#include "runtime/link/transport.hpp"

namespace stile {

/// The exit statuses of Stile's programs.
enum ExitStatus : int { exit_success = 0, exit_problems = 1, exit_usage = 2, exit_fault = 3 };

struct ServiceOptions {
  /// An encoded image to run, or nothing to wait in IDLE for a download.
  std::string image;
  /// HOST:PORT. If empty, the usual port on loopback, or any free one when that is taken.
  std::string listen;
  /// If empty, retained data lasts only as long as the process.
  std::string state_folder;
  bool stop_at_end_of_input = false;
  bool exit_on_fault = false;
  /// Starts something that uses the link for as long as the controller serves it.
  std::function<std::shared_ptr<void>(const Endpoint&)> start_client;
};

/// Runs a controller and its link until the process is asked to stop. Prints "ready HOST:PORT" once it
/// serves, and faults and diagnostics as they arise. Throws Error if it cannot start.
ExitStatus run_controller_service(const ServiceOptions& options);

}  // namespace stile
