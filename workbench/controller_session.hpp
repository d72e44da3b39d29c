#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <thread>

#include "common/process.hpp"
#include "runtime/link/link.hpp"
#include "scripting/live_plant.hpp"

namespace stile {

/// Runs a function on the thread that owns the windows. It may be called from any thread.
using Post = std::function<void(std::function<void()>)>;

/// Starts the simulator and talks to it on a thread of its own, so that no window ever waits for it.
class ControllerSession {
 public:
  using Request = std::function<void(ControllerApi&)>;

  /// These are posted, and never called once the session is gone.
  struct Listener {
    std::function<void(const SampleRequest&, Sample)> sampled;
    std::function<void(const std::string&)> refused;
    std::function<void(const std::string&)> lost;
    LivePlant::Listener plant_said;
  };

  ControllerSession(Post post, Listener listener);

  /// Requests are carried out in order, and one that throws Error is reported as refused.
  void send(Request request);
  /// Starts that build's plant models afresh, in turn with the requests. Null only stops them.
  void set_plant(std::shared_ptr<const Build> build);
  /// Asks for one sample. Asking again only after it has come keeps a slow window from falling behind.
  void sample(SampleRequest request);

 private:
  void work(const std::stop_token& stop);
  void serve(ControllerApi& controller, const std::stop_token& stop);
  void tell(std::function<void(const Listener&)> call) const;

  Post post_;
  std::shared_ptr<const Listener> listener_;
  std::mutex mutex_;
  std::condition_variable_any wake_;
  std::deque<Request> requests_;
  std::optional<SampleRequest> wanted_;
  // These two belong to the session's thread.
  Endpoint endpoint_;
  std::unique_ptr<LivePlant> plant_;
  std::jthread thread_;
};

}  // namespace stile
