#pragma once

#include <map>

#include "project/document.hpp"
#include "runtime/memory/address.hpp"

namespace stile {

/// What a project does with one bit or register.
struct UsedItem {
  /// The tags and points that lie there.
  std::vector<std::string> names;
  bool is_read = false;
  bool is_written = false;
  /// Two of those share some of its bits.
  bool is_shared = false;
  /// An I/O module has it.
  bool is_wired = false;

  bool is_taken() const { return is_read || is_written || !names.empty(); }
};

struct UsedArea {
  Area area = Area::R;
  std::uint32_t size = 0;
  /// By index, from 0. Those that are free and not wired are left out.
  std::map<std::uint32_t, UsedItem> items;
};

/// The areas that the project uses, and always %I, %Q, %M and %R.
std::vector<UsedArea> memory_use(const Document& document);

}  // namespace stile
