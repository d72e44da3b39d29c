#pragma once

#include <initializer_list>
#include <random>
#include <string>

#include "project/project.hpp"

namespace stile::test {

/// Seeded makers of test data.
class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}

  std::size_t below(std::size_t limit) { return engine_() % limit; }
  bool one_in(std::size_t odds) { return below(odds) == 0; }
  std::string pick(std::initializer_list<const char*> choices) { return choices.begin()[below(choices.size())]; }

  /// Full of what XML, rung text and UTF-8 find awkward.
  std::string awkward_text();
  /// Parses, but need not compile.
  Series series(int depth = 3);
  Project project();
  /// A few bytes changed, dropped or repeated.
  std::string damaged(std::string bytes);

 private:
  Element element();

  std::mt19937 engine_;
};

}  // namespace stile::test
