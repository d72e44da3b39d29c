#pragma once

#include <cstdint>
#include <string>

#include "compiler/storage.hpp"

namespace stile {

struct Witness {
  enum class Verdict : std::uint8_t { Found, None, GaveUp };

  Verdict verdict = Verdict::GaveUp;
  /// Such as "Level = 81, Auto = TRUE". Empty if the formula holds whatever the values are.
  std::string values;
};

/// Looks for values that make a BOOL formula true, among those at and beside the constants in it. What it cannot
/// work out, such as a call, counts as one more variable. `given` are variables that are known to be TRUE.
Witness find_witness(const Expr& formula, const std::vector<Expr>& given, const Storage& storage,
                     std::int64_t& effort_left);

}  // namespace stile
