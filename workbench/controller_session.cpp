#include "workbench/controller_session.hpp"

#include <utility>

#include "common/installation.hpp"

namespace stile {

using namespace std::chrono_literals;

ControllerSession::ControllerSession(Post post, Listener listener)
    : post_(std::move(post)),
      listener_(std::make_shared<const Listener>(std::move(listener))),
      thread_([this](const std::stop_token& stop) { work(stop); }) {}

void ControllerSession::send(Request request) {
  const std::scoped_lock lock(mutex_);
  requests_.push_back(std::move(request));
  wake_.notify_one();
}

void ControllerSession::set_plant(std::shared_ptr<const Build> build) {
  send([this, build = std::move(build)](ControllerApi&) {
    plant_.reset();
    if (!build) return;
    plant_ = std::make_unique<LivePlant>(build, endpoint_, [this](const std::string& message, bool is_error) {
      tell([message, is_error](const Listener& listener) { listener.plant_said(message, is_error); });
    });
  });
}

void ControllerSession::sample(SampleRequest request) {
  const std::scoped_lock lock(mutex_);
  wanted_ = std::move(request);
}

void ControllerSession::tell(std::function<void(const Listener&)> call) const {
  post_([weak = std::weak_ptr(listener_), call = std::move(call)] {
    if (const auto listener = weak.lock()) call(*listener);
  });
}

void ControllerSession::work(const std::stop_token& stop) {
  try {
    ChildProcess simulator({sibling_program("stile-runtime").string(), "--listen", "127.0.0.1:0", "--attached"});
    constexpr std::string_view ready = "ready ";
    const std::optional<std::string> line = simulator.read_line(15s);
    if (!line || !line->starts_with(ready)) fail("the simulator did not start");
    endpoint_ = parse_endpoint(line->substr(ready.size()));
    RemoteController controller(endpoint_);
    serve(controller, stop);
    plant_.reset();
  } catch (const std::exception& error) {
    plant_.reset();
    tell([cause = std::string(error.what())](const Listener& listener) { listener.lost(cause); });
  }
}

void ControllerSession::serve(ControllerApi& controller, const std::stop_token& stop) {
  constexpr auto sample_period = 50ms;
  const auto attempt = [&](const Request& request) {
    try {
      request(controller);
      return true;
    } catch (const LinkLost&) {
      throw;
    } catch (const Error& error) {
      tell([cause = std::string(error.what())](const Listener& listener) { listener.refused(cause); });
      return false;
    }
  };
  while (true) {
    std::unique_lock lock(mutex_);
    wake_.wait_for(lock, stop, sample_period, [this] { return !requests_.empty(); });
    if (stop.stop_requested()) return;
    const std::deque<Request> requests = std::exchange(requests_, {});
    std::optional<SampleRequest> wanted = std::exchange(wanted_, std::nullopt);
    lock.unlock();

    for (const Request& request : requests) attempt(request);
    const Request take_sample = [&](ControllerApi& api) {
      tell([request = *wanted, sample = api.sample(*wanted)](const Listener& listener) {
        listener.sampled(request, sample);
      });
    };
    if (wanted && !attempt(take_sample)) {
      wanted.emplace();
      take_sample(controller);
    }
  }
}

}  // namespace stile
