#include "workbench/controller_session.hpp"

#include <utility>

#include "common/installation.hpp"
#include "common/process.hpp"

namespace stile {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

ControllerSession::ControllerSession(Post post, Listener listener, Opener open)
    : post_(std::move(post)),
      listener_(std::make_shared<const Listener>(std::move(listener))),
      thread_([this, open = std::move(open)](const std::stop_token& stop) { stay_connected(open, stop); }) {}

ControllerSession::ControllerSession(Post post, Listener listener, Reach reach)
    : post_(std::move(post)),
      listener_(std::make_shared<const Listener>(std::move(listener))),
      thread_([this, reach](const std::stop_token& stop) { run_simulator(reach, stop); }) {}

std::optional<Endpoint> ControllerSession::simulator_endpoint() {
  const std::scoped_lock lock(mutex_);
  return endpoint_;
}

void ControllerSession::send(Request request) {
  const std::scoped_lock lock(mutex_);
  requests_.push_back(std::move(request));
  wake_.notify_one();
}

void ControllerSession::ask(Question question) {
  send([this, question = std::move(question)](RemoteController& controller) {
    tell([then = question(controller)](const Listener&) { then(); });
  });
}

void ControllerSession::set_plant(std::shared_ptr<const Build> build) {
  send([this, build = std::move(build)](RemoteController&) {
    plant_.reset();
    if (!build) return;
    plant_ = std::make_unique<LivePlant>(
        build, std::make_shared<RemoteController>(*endpoint_), [this](const std::string& message, bool is_error) {
          tell([message, is_error](const Listener& listener) { listener.plant_said(message, is_error); });
        });
  });
}

void ControllerSession::sample(SampleRequest request) {
  const std::scoped_lock lock(mutex_);
  wanted_ = std::move(request);
}

std::chrono::seconds ControllerSession::waited() const {
  const Clock::time_point since = asked_at_;
  return since == Clock::time_point() ? 0s : std::chrono::floor<std::chrono::seconds>(Clock::now() - since);
}

void ControllerSession::abandon() {
  const std::scoped_lock lock(mutex_);
  link_.request_stop();
}

void ControllerSession::tell(std::function<void(const Listener&)> call) const {
  post_([weak = std::weak_ptr(listener_), call = std::move(call)] {
    if (const auto listener = weak.lock()) call(*listener);
  });
}

void ControllerSession::tell(const Outage& outage) const {
  tell([outage](const Listener& listener) { listener.lost(outage); });
}

void ControllerSession::run_simulator(Reach reach, const std::stop_token& stop) {
  try {
    std::vector<std::string> command{
        sibling_program("stile-runtime").string(), "--listen", "127.0.0.1:0", "--priority", "0", "--attached"};
    if (reach != Reach::All) command.emplace_back(flag_for(reach));
    ChildProcess simulator(command);
    const std::optional<std::string> line = simulator.read_line(15s);
    if (!line || !line->starts_with("ready ")) fail("the simulator did not start");
    {
      const std::scoped_lock lock(mutex_);
      endpoint_ = parse_endpoint(line->substr(line->find(' ') + 1));
    }
    RemoteController controller(*endpoint_, {}, stop);
    serve(controller, stop);
    plant_.reset();
  } catch (const std::exception& error) {
    plant_.reset();
    tell(Outage{Outage::Kind::SimulatorGone, error.what()});
  }
}

void ControllerSession::stay_connected(const Opener& open, const std::stop_token& stop) {
  while (!stop.stop_requested()) {
    std::stop_source link;
    const std::stop_callback with_the_session(stop, [&link] { link.request_stop(); });
    try {
      RemoteController controller = open(link.get_token());
      std::unique_lock lock(mutex_);
      link_ = link;
      requests_.clear();
      wanted_.emplace();
      lock.unlock();
      serve(controller, link.get_token());
    } catch (const UnknownCertificate& unknown) {
      return tell(Outage{Outage::Kind::Certificate, unknown.what(), unknown.fingerprint});
    } catch (const LoginRefused& refusal) {
      return tell(Outage{Outage::Kind::Login, refusal.what()});
    } catch (const std::exception& error) {
      tell(Outage{Outage::Kind::Unreachable,
                  link.stop_requested() ? "you cancelled; the controller may or may not have done what was asked"
                                        : error.what()});
    }
    asked_at_ = Clock::time_point();
    std::unique_lock lock(mutex_);
    wake_.wait_for(lock, stop, 500ms, [] { return false; });
  }
}

void ControllerSession::serve(RemoteController& controller, const std::stop_token& stop) {
  constexpr auto sample_period = 50ms;
  const auto attempt = [&](const Request& request) {
    try {
      request(controller);
      return true;
    } catch (const LinkLost&) {
      throw;
    } catch (const LoginRefused&) {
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

    for (const Request& request : requests) {
      if (stop.stop_requested()) return;
      asked_at_ = Clock::now();
      attempt(request);
    }
    asked_at_ = Clock::time_point();
    const Request take_sample = [&](RemoteController& api) {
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
