#pragma once

#include <condition_variable>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>
#include <utility>

#include "compiler/compiler.hpp"

namespace stile {

/// Compiles on a thread of its own. A request that is still waiting gives way to a newer one.
class BackgroundCompiler {
 public:
  /// Called on the compiler's thread, with the number that the request was given.
  using Receiver = std::function<void(std::shared_ptr<const Build>, std::uint64_t)>;

  using Compile = Build (*)(Project);

  BackgroundCompiler(Compile compile, Receiver receiver);

  void request(Project project, std::uint64_t number);

 private:
  void work(const std::stop_token& stop);

  Compile compile_;
  Receiver receiver_;
  std::mutex mutex_;
  std::condition_variable_any wake_;
  std::optional<std::pair<Project, std::uint64_t>> waiting_;
  std::jthread thread_;
};

}  // namespace stile
