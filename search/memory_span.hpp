#pragma once

#include "runtime/memory/address.hpp"

namespace stile {

/// Some of the bits of one area.
struct MemorySpan {
  Area area = Area::R;
  std::uint64_t first = 0;
  std::uint64_t bits = 1;

  static MemorySpan from(const Address& address, std::uint64_t length) {
    return {address.area, std::uint64_t{address.index} * width_of(info(address.area).unit) + address.bit.value_or(0),
            length};
  }
  /// That many of the address's own type.
  static MemorySpan of(const Address& address, std::uint64_t count = 1) {
    return from(address, count * width_of(address.natural_type()));
  }

  std::uint64_t end() const { return first + bits; }
  bool overlaps(const MemorySpan& other) const {
    return area == other.area && first < other.end() && other.first < end();
  }
  bool holds(const MemorySpan& other) const {
    return area == other.area && first <= other.first && other.end() <= end();
  }

  /// The items of its area that it touches, from 0.
  std::uint32_t first_item() const { return static_cast<std::uint32_t>(first / width_of(info(area).unit)); }
  std::uint32_t last_item() const { return static_cast<std::uint32_t>((end() - 1) / width_of(info(area).unit)); }

  /// "%R10", "%R10.3" or "%R10..%R11".
  std::string text() const {
    const std::uint32_t unit = width_of(info(area).unit);
    if (bits == 1 && unit > 1) return to_string(Address{area, first_item(), static_cast<std::uint8_t>(first % unit)});
    return to_string(Address{area, first_item()}) +
           (last_item() > first_item() ? ".." + to_string(Address{area, last_item()}) : "");
  }

  bool operator==(const MemorySpan&) const = default;
};

}  // namespace stile
