#pragma once

#include "runtime/debug/player.hpp"
#include "workbench/debug/errand.hpp"
#include "workbench/workbench.hpp"

namespace stile {

/// Shows a recording in place of the current controller. Whatever is slow happens on other threads.
class TimeTravel {
 public:
  using Receiver = std::function<void(const std::shared_ptr<const Recording>&)>;

  TimeTravel(Workbench& workbench, const Post& post);

  /// Whether the current controller has a past that this user may see.
  bool can_fetch() const;
  /// From the current controller, which runs on: a saved recording, or with 0 its recent past. Throws Error.
  void fetch(std::uint64_t number, const Receiver& receive, const std::function<void()>& give_up = {});
  /// Refuses a recording of another project.
  void open_file(const std::filesystem::path& file);
  void open(std::shared_ptr<const Recording> recording, std::optional<Instant> instant = std::nullopt);
  /// Goes back to the controller from before.
  void close();

  bool is_showing() const { return workbench_.target().is_recording; }
  /// Null if none is open.
  const std::shared_ptr<const Recording>& recording() const { return recording_; }
  Instant instant() const { return wanted_->get(); }
  bool is_busy() const { return fetching_.is_busy() || moving_.is_busy(); }
  void cancel() {
    fetching_.cancel();
    moving_.cancel();
    changed.emit();
  }

  /// These are for an open recording.
  void go_to(Instant instant);
  void step(Stride stride, bool backwards);
  void go_to_change(const std::string& name, bool backwards);

  Signal<> changed;

 private:
  void move(std::function<Instant(Player&)> find);
  void complain(const std::string& cause);

  Workbench& workbench_;
  std::shared_ptr<const Recording> recording_;
  std::shared_ptr<Guarded<Instant>> wanted_ = std::make_shared<Guarded<Instant>>();
  /// The address of the controller to go back to.
  std::string origin_;
  std::function<void()> on_failure_;
  std::vector<Connection> connections_;
  Errand fetching_;
  Errand moving_;
};

}  // namespace stile
