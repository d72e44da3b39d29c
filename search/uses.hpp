#pragma once

#include <functional>

#include "search/declared_names.hpp"
#include "search/script_strings.hpp"

namespace stile {

/// One place that names a variable, an address, a function or a type. It is good only while it is being visited.
struct UseSite {
  const Place& place;
  Access access;
  /// As it is written.
  std::string_view path;
  /// The instruction, the kind of object or the Lua function. Empty in a plain expression.
  std::string_view by;
  /// Null for an address, and for a name that is not declared.
  const Declared* declared;
  std::optional<MemorySpan> span;
};

/// Its channels, area by area. Empty if it has a fault.
std::vector<MemorySpan> spans_of(const IoModule& module);

using UseVisitor = std::function<void(const UseSite&)>;

/// Visits every read and write in logic, screens, alarms, recipes, scripts and connections, in the project's order.
void for_each_use(const Document& document, const DeclaredNames& declared, const UseVisitor& visit);

}  // namespace stile
