#pragma once

#include <functional>
#include <string>
#include <vector>

#include "compiler/chart/condition.hpp"

namespace stile {

/// Pieces of rung text.
using Pieces = std::vector<std::string>;

/// Empty pieces are left out of both.
std::string in_series(const Pieces& pieces);
std::string in_parallel(Pieces legs);

/// Turns conditions into rung text.
struct ContactWriter {
  /// ST as the rung is to have it.
  std::function<std::string(std::string_view)> code;
  /// The name of a BOOL that follows an edge or a time condition which cannot be a contact itself.
  std::function<std::string(const Term&)> sensor_flag;
  /// Without this, a comparison stays an expression in a contact.
  bool compare_blocks = true;

  /// Contacts that pass power when the condition holds.
  std::string contacts(const Term& condition) const;
  std::string expression(const Term& term) const;

 private:
  std::string network(const Term& term, bool negated) const;
  std::string contact(const Term& term, bool negated) const;
};

/// A chart's condition as one rung of the same chart. Throws Error if it cannot be that.
std::string as_contacts(const std::string& condition);

}  // namespace stile
