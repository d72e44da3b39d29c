#pragma once

#include <atomic>

#include "common/error.hpp"

namespace stile {

class Cancelled : public Error {
 public:
  Cancelled() : Error("Cancelled.") {}
};

/// Between long work on one thread and whoever waits for it on another.
class Progress {
 public:
  /// From 0 to 1. Throws Cancelled once that has been asked for.
  void report(double done) {
    done_ = done;
    if (is_cancelled_) throw Cancelled();
  }
  /// Negative until the work has said.
  double done() const { return done_; }
  void cancel() { is_cancelled_ = true; }

 private:
  std::atomic<double> done_ = -1;
  std::atomic<bool> is_cancelled_ = false;
};

}  // namespace stile
