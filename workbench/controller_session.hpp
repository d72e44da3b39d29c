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
  };

  ControllerSession(Post post, Listener listener);

  /// Requests are carried out in order, and one that throws Error is reported as refused.
  void send(Request request);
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
  std::jthread thread_;
};

}  // namespace stile
