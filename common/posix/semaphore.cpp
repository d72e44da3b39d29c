#include "common/semaphore.hpp"

#include <semaphore.h>
#ifdef __SANITIZE_THREAD__
#include <sanitizer/tsan_interface.h>
#endif

#include <cerrno>
#include <ctime>

namespace stile {

struct Semaphore::Native {
  sem_t handle;
};

Semaphore::Semaphore() : native_(std::make_unique<Native>()) { ::sem_init(&native_->handle, 0, 0); }
Semaphore::~Semaphore() { ::sem_destroy(&native_->handle); }

void Semaphore::release() { ::sem_post(&native_->handle); }

void Semaphore::acquire() {
  while (::sem_wait(&native_->handle) != 0 && errno == EINTR) continue;
}

bool Semaphore::acquire_until(std::chrono::steady_clock::time_point deadline) {
  const auto nanoseconds = std::chrono::nanoseconds(deadline.time_since_epoch()).count();
  const timespec until{nanoseconds / 1'000'000'000, nanoseconds % 1'000'000'000};
  while (::sem_clockwait(&native_->handle, CLOCK_MONOTONIC, &until) != 0) {
    if (errno != EINTR) return false;
  }
#ifdef __SANITIZE_THREAD__
  // GCC 12's ThreadSanitizer knows sem_post, but not sem_clockwait.
  __tsan_acquire(&native_->handle);
#endif
  return true;
}

}  // namespace stile
