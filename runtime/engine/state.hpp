#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/image/image.hpp"

namespace stile {

/// Whether it is marked as retained, or lies in a retained area.
bool is_retained(const Symbol& symbol, const MemoryMap& map);
/// What outlasts a restart, in order and without overlaps.
std::vector<ByteRange> retained_ranges(const Image& image);

/// Retained data as it is kept on disk.
struct SavedState {
  /// An image with no code, whose symbols are the retained ones and whose `initial` holds the values.
  Image data;
  /// The program's clock, which running timers refer to.
  Duration clock = 0;
};

/// `memory` need hold only the retained ranges, with zeros elsewhere.
std::string encode_state(const Image& image, const Memory& memory, Duration clock);
/// Throws Error.
SavedState decode_state(std::string_view bytes);

}  // namespace stile
