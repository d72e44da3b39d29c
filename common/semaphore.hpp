#pragma once

#include <chrono>
#include <memory>

namespace stile {

/// Neither allocates nor takes a lock once made. GCC 12's std::counting_semaphore can miss a wake-up.
class Semaphore {
 public:
  Semaphore();
  ~Semaphore();
  Semaphore(const Semaphore&) = delete;
  Semaphore& operator=(const Semaphore&) = delete;

  void release();
  void acquire();
  /// False if the deadline came first.
  bool acquire_until(std::chrono::steady_clock::time_point deadline);

 private:
  struct Native;
  std::unique_ptr<Native> native_;
};

}  // namespace stile
