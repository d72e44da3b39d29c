#pragma once

#include <chrono>
#include <memory>
#include <vector>

#include "runtime/link/panel_event.hpp"
#include "runtime/screens/frames.hpp"
#include "workbench/workbench.hpp"

namespace stile {

/// The current controller's panel, over the link. All the windows that show it share this.
class PanelFeed {
 public:
  explicit PanelFeed(Workbench& workbench) : workbench_(workbench) {}

  /// To be called several times a second while it shows, which also keeps held buttons held.
  void poll();
  /// Nothing is sent, then or later, unless it is live.
  void send(PanelEvent event);
  /// False until a frame has come, and when the link has gone quiet.
  bool is_live() const;
  Scene scene() const { return mirror_.scene(); }

  Signal<> changed;
  /// The name and the text of a file that the panel has exported.
  Signal<const std::string&, const std::string&> exported;

 private:
  using Clock = std::chrono::steady_clock;

  void ask(const std::vector<PanelEvent>& events);

  Workbench& workbench_;
  FrameMirror mirror_;
  /// Answers hold this weakly. It is made anew for each controller, so that none mixes with another's.
  std::shared_ptr<const Target*> source_;
  Clock::time_point asked_;
  Clock::time_point answered_;
};

}  // namespace stile
