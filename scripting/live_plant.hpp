#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <string>
#include <thread>

#include "compiler/compiler.hpp"
#include "runtime/link/transport.hpp"

namespace stile {

/// Runs a project's plant models in real time against a controller, as one more client of its link. So no
/// script ever runs inside a controller.
class LivePlant {
 public:
  /// Called on the plant's thread with what it prints, and with the error that stops it.
  using Listener = std::function<void(const std::string& message, bool is_error)>;

  LivePlant(std::shared_ptr<const Build> build, const Endpoint& controller, Listener listener);
  ~LivePlant() { stopping_ = true; }
  LivePlant(const LivePlant&) = delete;
  LivePlant& operator=(const LivePlant&) = delete;

 private:
  void work(const Endpoint& controller);

  std::shared_ptr<const Build> build_;
  Listener listener_;
  std::atomic<bool> stopping_ = false;
  std::jthread thread_;
};

}  // namespace stile
