#include "runtime/controller/service.hpp"

#include <algorithm>
#include <iostream>
#include <memory>
#include <optional>

#include "common/process.hpp"
#include "runtime/controller/controller.hpp"
#include "runtime/controller/state_folder.hpp"
#include "runtime/link/link.hpp"

namespace stile {
namespace {

constexpr std::uint16_t usual_port = 8460;
constexpr std::chrono::milliseconds housekeeping_period(250);

std::unique_ptr<MessageServer> serve(Controller& controller, const std::string& listen) {
  const auto on = [&](const Endpoint& endpoint) {
    return std::make_unique<MessageServer>(
        endpoint, [&controller](std::string_view message) { return answer_link_message(controller, message); });
  };
  if (!listen.empty()) return on(parse_endpoint(listen));
  try {
    return on({.port = usual_port});
  } catch (const Error&) {
    return on({});
  }
}

void save_retained(Controller& controller, StateFolder& folder) {
  try {
    if (const std::optional<SavedState> state = controller.retained_state()) folder.save(*state);
    controller.set_storage_problem("");
  } catch (const Error& error) {
    controller.set_storage_problem(fmt::format("Retained data is not being saved: {}", error.what()));
  }
}

/// Prints each fault and diagnostic once, when it appears.
class Announcer {
 public:
  void update(const ControllerStatus& status) {
    std::vector<std::string> current = status.diagnostics;
    if (status.fault) current.push_back("fault: " + status.fault->message);
    for (const std::string& line : current) {
      if (std::find(shown_.begin(), shown_.end(), line) == shown_.end()) std::cerr << line << std::endl;
    }
    shown_ = std::move(current);
  }

 private:
  std::vector<std::string> shown_;
};

}  // namespace

ExitStatus run_controller_service(const ServiceOptions& options) {
  const StopRequest stop(options.stop_at_end_of_input);
  std::optional<StateFolder> folder;
  if (!options.state_folder.empty()) folder.emplace(options.state_folder);
  Controller controller(folder ? folder->load() : std::nullopt);
  if (!options.image.empty()) controller.download(options.image);
  // No logic runs until it is certain that the controller can be reached and stopped.
  std::unique_ptr<MessageServer> server = serve(controller, options.listen);
  if (!options.image.empty()) controller.set_mode(Mode::Run);
  std::shared_ptr<void> client = options.start_client ? options.start_client(server->endpoint()) : nullptr;
  std::cout << "ready " << to_string(server->endpoint()) << std::endl;

  Announcer announcer;
  for (bool stopping = false;;) {
    stopping = stop.wait(housekeeping_period);
    if (stopping) {
      client.reset();
      server.reset();
      controller.set_mode(Mode::Idle);
    }
    if (folder) save_retained(controller, *folder);
    const ControllerStatus status = controller.sample({}).status;
    announcer.update(status);
    if (status.fault && options.exit_on_fault) return exit_fault;
    if (stopping) return exit_success;
  }
}

}  // namespace stile
