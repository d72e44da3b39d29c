#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "runtime/io/reach.hpp"
#include "runtime/link/remote_controller.hpp"
#include "scripting/live_plant.hpp"

namespace stile {

/// Runs a function on the thread that owns the windows. It may be called from any thread.
using Post = std::function<void(std::function<void()>)>;

/// Why a session has no link.
struct Outage {
  enum class Kind : std::uint8_t {
    /// It keeps trying.
    Unreachable,
    /// From here on the session has ended.
    SimulatorGone,
    Login,
    Certificate,
  };

  Kind kind = Kind::Unreachable;
  std::string cause;
  /// The fingerprint of a certificate that is not the pinned one.
  std::string certificate;
};

/// Talks to one controller on a thread of its own, so that no window ever waits for it.
class ControllerSession {
 public:
  using Request = std::function<void(RemoteController&)>;
  /// Returns what to do with the answer, which is then posted.
  using Question = std::function<std::function<void()>(RemoteController&)>;

  /// These are posted, and never called once the session is gone.
  struct Listener {
    std::function<void(const SampleRequest&, Sample)> sampled;
    std::function<void(const std::string&)> refused;
    std::function<void(const Outage&)> lost;
    LivePlant::Listener plant_said;
  };

  /// Reaches the controller, on the session's thread. Throws as RemoteController does.
  using Opener = std::function<RemoteController(const std::stop_token&)>;

  ControllerSession(Post post, Listener listener, Opener open);
  /// Starts the simulator.
  ControllerSession(Post post, Listener listener, Reach reach);

  /// The simulator's own, once it has started.
  std::optional<Endpoint> simulator_endpoint();

  /// Requests are carried out in order, and one that throws Error is reported as refused. Those that are
  /// waiting when the link drops are never sent: by the time it is back they could be dangerous.
  void send(Request request);
  void ask(Question question);
  /// Starts that build's plant models afresh, in turn with the requests. Null only stops them.
  void set_plant(std::shared_ptr<const Build> build);
  /// Asks for one sample. Asking again only after it has come keeps a slow window from falling behind.
  void sample(SampleRequest request);

  /// How long the request in hand has taken so far. No samples come meanwhile.
  std::chrono::seconds waited() const;
  /// Gives up on it by dropping the link, which is then made again. Not for the simulator.
  void abandon();

 private:
  void run_simulator(Reach reach, const std::stop_token& stop);
  void stay_connected(const Opener& open, const std::stop_token& stop);
  void serve(RemoteController& controller, const std::stop_token& stop);
  void tell(std::function<void(const Listener&)> call) const;
  void tell(const Outage& outage) const;

  Post post_;
  std::shared_ptr<const Listener> listener_;
  std::mutex mutex_;
  std::condition_variable_any wake_;
  std::deque<Request> requests_;
  std::optional<SampleRequest> wanted_ = SampleRequest();
  std::optional<Endpoint> endpoint_;
  std::stop_source link_;
  /// The clock's epoch while there is no request in hand.
  std::atomic<std::chrono::steady_clock::time_point> asked_at_;

  // These belong to the session's thread.
  std::unique_ptr<LivePlant> plant_;
  std::jthread thread_;
};

}  // namespace stile
