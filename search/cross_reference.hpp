#pragma once

#include "search/uses.hpp"

namespace stile {

struct Mention {
  Place place;
  Access access = Access::Read;
  std::string path;
  std::string by;
};

/// "read", "write", "read, write" or "named".
std::string_view name_of(Access access);

/// A tag, a point, a step, a definition or a bare address, with the places that name it.
struct Referenced {
  std::string name;
  /// Nothing for a bare address.
  std::optional<Declared> declared;
  std::optional<MemorySpan> span;
  std::vector<Mention> mentions;

  std::size_t reads() const;
  std::size_t writes() const;
  /// Whether it is a tag that nothing names. A step is used by its chart, and a point by its device.
  bool is_unused() const { return mentions.empty() && declared && declared->kind == Declared::Kind::Tag; }
};

/// Whatever is declared, by name; then the addresses that are used bare, in order.
std::vector<Referenced> cross_reference(const Document& document);

/// The uses of what `path` means in that program, and of whatever else lies in the same memory. Throws Error if it
/// means nothing.
Referenced uses_of(const Document& document, TagOwner program, std::string_view path);

}  // namespace stile
