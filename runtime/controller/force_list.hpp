#pragma once

#include <string>
#include <vector>

#include "runtime/engine/machine.hpp"
#include "runtime/image/variables.hpp"
#include "runtime/link/controller_api.hpp"

namespace stile {

/// The forces in effect, under the names that users gave them.
class ForceList {
 public:
  static constexpr std::size_t limit = 1000;

  /// Throws Error.
  void add(const Assignment& wanted, const Variables& variables);
  void release(const Location& location);
  bool covers(const Location& location) const;

  /// The forces that still mean the same thing in another program. The rest are named in `dropped`.
  ForceList carried_to(const Variables& variables, std::vector<std::string>& dropped) const;

  std::vector<Force> forces() const;
  std::vector<Assignment> assignments() const;

 private:
  struct Entry {
    Assignment assignment;
    Force force;
  };
  std::vector<Entry> entries_;
};

}  // namespace stile
