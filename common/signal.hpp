#pragma once

#include <functional>
#include <memory>
#include <utility>
#include <vector>

namespace stile {

/// A listener stays connected for as long as it holds this.
using Connection = std::shared_ptr<void>;

/// Calls listeners in the order they connected, on the caller's thread. Either side may go first.
template <typename... Arguments>
class Signal {
 public:
  using Listener = std::function<void(Arguments...)>;

  [[nodiscard]] Connection connect(Listener listener) {
    auto held = std::make_shared<Listener>(std::move(listener));
    std::erase_if(listeners_, [](const auto& weak) { return weak.expired(); });
    listeners_.push_back(held);
    return held;
  }

  void emit(Arguments... arguments) const {
    // A copy, because a listener may connect or drop others.
    for (const auto& weak : std::vector(listeners_)) {
      if (const auto listener = weak.lock()) (*listener)(arguments...);
    }
  }

 private:
  std::vector<std::weak_ptr<Listener>> listeners_;
};

}  // namespace stile
