#pragma once

#include <list>
#include <memory>
#include <optional>
#include <string>

#include "common/guarded.hpp"
#include "common/signal.hpp"
#include "editors/live_values.hpp"
#include "runtime/link/known_controllers.hpp"
#include "workbench/controller_session.hpp"

namespace stile {

class Workbench;

/// The simulator or a controller from the user's list, and the latest word from it.
struct Target {
  /// The simulator has no address.
  KnownController known;
  /// Kept for reconnecting, and only in memory.
  std::string password;
  std::unique_ptr<ControllerSession> session;
  std::optional<ControllerStatus> status;
  std::optional<Outage> outage;
  /// What it runs, where that is known. Power flow is read by it.
  std::shared_ptr<const Build> program;
  /// The fingerprint whose source has been asked for.
  std::string uploaded;

  /// For the simulator, what it was started with.
  Reach reach = Reach::Nothing;

  /// It stands for a recording, and answers from that.
  bool is_recording = false;

  bool is_simulator() const { return known.address.empty(); }
  /// Another maker's, seen over Modbus.
  bool is_hardware() const { return !known.model.empty(); }
  bool connected() const { return session && status && !outage; }
  /// For a request that can be abandoned, as a download over a slow link can.
  std::int64_t seconds_waited() const {
    return session && !is_simulator() && !is_recording ? session->waited().count() : 0;
  }
  Credentials credentials() const { return {password.empty() ? "" : known.user, password, known.certificate}; }
};

/// The controllers that a workbench is online to, any number at once. The editors show the current one.
class Controllers {
 public:
  Controllers(Workbench& workbench, Post post);

  /// The simulator comes first. A target stays where it is until it is removed.
  const std::list<Target>& all() const { return targets_; }
  Target* find(std::string_view address);
  Target& current() const { return *current_; }
  const LiveValues& live() const { return live_; }

  /// Adds what is in the user's list. Throws Error.
  void read_list();
  /// Puts one into the list, or changes it there. Throws Error.
  Target& remember(KnownController known);
  /// The node with that number, by way of a controller on its network. Throws Error.
  Target& pass_through(const Target& first, std::uint32_t node);
  void forget(Target& target);

  /// Adds a target that lasts until it is closed, and makes it the current one.
  void show_recording(const std::string& name, ControllerSession::Opener open);
  /// If it is current, the controller with that address takes its place.
  void close_recording(const std::string& next);
  void choose(Target& target);
  /// Starts afresh if it is connected already.
  void connect(Target& target);
  void disconnect(Target& target);
  void disconnect_all();
  /// The project has been checked, or is another one.
  void follow_build(bool is_other_project);

  /// A controller wants a login or has an unknown certificate, as its outage says.
  Signal<Target&> needs_answer;

 private:
  ControllerSession::Listener listener_for(Target& target);
  void take_sample(Target& target, const SampleRequest& request, Sample sample);
  void take_outage(Target& target, const Outage& outage);
  void announce(const Target& target, const ControllerStatus& now);
  void find_program(Target& target);
  ControllerSession::Opener opener_for(const Target& target) const;

  Workbench& workbench_;
  Post post_;
  LiveValues live_;
  /// The latest build that succeeded, for the sessions' threads.
  std::shared_ptr<Guarded<std::shared_ptr<const Build>>> latest_ =
      std::make_shared<Guarded<std::shared_ptr<const Build>>>();
  std::list<Target> targets_;
  Target* current_;
};

}  // namespace stile
