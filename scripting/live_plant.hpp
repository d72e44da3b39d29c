#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <string>
#include <thread>

#include "compiler/compiler.hpp"
#include "runtime/link/controller_api.hpp"

namespace stile {

/// Runs a project's plant models in real time against a controller, on a thread of their own. So no script
/// ever runs inside a scan.
class LivePlant {
 public:
  /// Called on the plant's thread with what it prints, and with the error that stops it.
  using Listener = std::function<void(const std::string& message, bool is_error)>;

  LivePlant(std::shared_ptr<const Build> build, std::shared_ptr<ControllerApi> controller, Listener listener);
  ~LivePlant() { stopping_ = true; }
  LivePlant(const LivePlant&) = delete;
  LivePlant& operator=(const LivePlant&) = delete;

 private:
  void work(ControllerApi& controller);

  std::shared_ptr<const Build> build_;
  Listener listener_;
  std::atomic<bool> stopping_ = false;
  std::jthread thread_;
};

}  // namespace stile
