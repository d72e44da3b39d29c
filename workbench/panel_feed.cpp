#include "workbench/panel_feed.hpp"

namespace stile {
namespace {

constexpr std::chrono::milliseconds patience(1500);

}  // namespace

bool PanelFeed::is_live() const {
  return workbench_.connected() && source_ && *source_ == &workbench_.target() && Clock::now() - answered_ < patience;
}

void PanelFeed::poll() {
  if (!workbench_.connected()) return source_.reset();
  if (!source_ || asked_ <= answered_ || Clock::now() - asked_ > patience) ask({});
}

void PanelFeed::send(PanelEvent event) {
  event.view = mirror_.view();
  if (is_live()) ask({event});
}

void PanelFeed::ask(const std::vector<PanelEvent>& events) {
  const bool fresh = !source_ || *source_ != &workbench_.target();
  if (fresh) {
    source_ = std::make_shared<const Target*>(&workbench_.target());
    answered_ = {};
  }
  asked_ = Clock::now();
  workbench_.ask([this, events, fresh, asked = asked_, source = std::weak_ptr(source_)](RemoteController& controller) {
    // A press that has waited behind a download is no longer what the user means.
    const bool late = !events.empty() && Clock::now() - asked > patience;
    return [this, source, frame = controller.panel(late ? std::vector<PanelEvent>(1) : events, fresh)] {
      if (source.expired()) return;
      answered_ = Clock::now();
      try {
        mirror_.apply(frame);
      } catch (const Error& error) {
        workbench_.noticed.emit(Workbench::Tone::Trouble, error.what());
      }
      if (!frame.empty()) changed.emit();
      if (const auto [name, text] = mirror_.take_file(); !name.empty()) exported.emit(name, text);
    };
  });
}

}  // namespace stile
