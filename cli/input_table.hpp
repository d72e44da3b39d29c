#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "runtime/engine/machine.hpp"
#include "runtime/image/variables.hpp"

namespace stile {

/// The writes that an `--inputs` file asks for.
class InputTable {
 public:
  InputTable() = default;
  /// Checks the whole file first. Throws FileError, naming `file`.
  InputTable(std::string_view bytes, std::string_view file, const Variables& variables);

  /// To be called for each scan in turn.
  void write_before(std::int64_t scan, Machine& machine);

 private:
  struct Write {
    std::int64_t scan;
    Value value;
  };

  std::vector<Write> writes_;
  std::size_t next_ = 0;
};

}  // namespace stile
