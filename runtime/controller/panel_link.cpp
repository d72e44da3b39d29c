#include "runtime/controller/panel_link.hpp"

#include <algorithm>
#include <future>

#include "runtime/link/messages.hpp"

namespace stile {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

class BrowserSession final : public Correspondent {
 public:
  BrowserSession(PanelService& panels, const Identity& identity, std::function<void()> wake)
      : session_(panels, std::make_unique<Identity>(identity), std::move(wake)) {}

  bool admitted() const override { return true; }
  std::size_t message_limit() const override { return 16 << 10; }

  std::string answer(std::string_view message) override {
    return reporting_errors([&] {
      const std::vector<PanelEvent> events = panel_events(parse_message(message));
      if (is_free()) return start(events);
      waiting_.insert(waiting_.end(), events.begin(), events.end());
      if (waiting_.size() > max_panel_events) waiting_ = {cancel};
    });
  }

  std::string news() override {
    bool can_draw = false;
    if (std::string error = reporting_errors([&] { can_draw = is_free(); }); !error.empty()) return error;
    if (can_draw) return session_.frame();
    if (Clock::now() < next_beat_) return "";
    next_beat_ = Clock::now() + beat;
    return "{}";
  }

 private:
  static std::string reporting_errors(const std::function<void()>& action) {
    try {
      action();
      return "";
    } catch (const std::exception& error) {
      return message_text({{"error", "the message is malformed: " + std::string(error.what()).substr(0, 200)}});
    }
  }

  /// On a small computer, a login or an export takes longer than a page waits for a frame. So a press gets a thread.
  void start(const std::vector<PanelEvent>& events) {
    const auto is_move = [](const PanelEvent& event) { return event.kind == PanelEvent::Kind::Move; };
    if (std::all_of(events.begin(), events.end(), is_move)) return session_.take(events);
    started_ = Clock::now();
    work_ = std::async(std::launch::async, [this, events] { session_.take(events); });
    if (work_.wait_for(beat) == std::future_status::ready) work_.get();
  }

  /// Moves on to what has been waiting, if it can.
  bool is_free() {
    if (!work_.valid()) return true;
    if (work_.wait_for(0s) != std::future_status::ready) return false;
    std::vector<PanelEvent> events = std::exchange(waiting_, {});
    work_.get();
    // A press must not act long after it was made.
    if (!events.empty() && Clock::now() - started_ > std::chrono::milliseconds(PanelService::silence_limit))
      events = {cancel};
    start(events);
    return !work_.valid();
  }

  static constexpr auto beat = 300ms;
  static inline const PanelEvent cancel{PanelEvent::Kind::Cancel};

  PanelSession session_;
  std::vector<PanelEvent> waiting_;
  Clock::time_point started_;
  Clock::time_point next_beat_;
  /// While it is valid, the session is its alone. It comes last, so that it ends first.
  std::future<void> work_;
};

}  // namespace

std::unique_ptr<Correspondent> make_browser_session(PanelService& panels, const Identity& identity,
                                                    std::function<void()> wake) {
  return std::make_unique<BrowserSession>(panels, identity, std::move(wake));
}

}  // namespace stile
