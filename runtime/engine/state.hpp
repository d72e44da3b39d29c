#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/image/image.hpp"

namespace stile {

/// A piece of state under an identity that outlasts the program: an address, or a name and a type.
struct StateSlot {
  enum class Kind : std::uint8_t {
    /// An area or a tag of several values, copied byte for byte.
    Bytes,
    /// One value, which may be packed differently at its new place.
    Value,
    /// An initial value inside a retained area. It takes effect the first time a controller sees it.
    Preset,
  };

  std::string identity;
  Kind kind = Kind::Bytes;
  Location location;
  std::uint32_t size = 0;
};
using StateLayout = std::vector<StateSlot>;

/// What outlasts a restart: the retained areas and the retained tags.
StateLayout retained_layout(const Image& image);

/// Carries state from one program's memory to another's, wherever the identities agree.
class StateTransfer {
 public:
  StateTransfer(const StateLayout& from, const StateLayout& to, const Image& new_image);
  /// Does not allocate.
  void run(const Memory& from, Memory& to) const;

 private:
  struct Move {
    StateSlot::Kind kind;
    Location from;
    Location to;
    std::uint32_t size;
  };

  static void carry(const Move& move, const Memory& from, Memory& to);

  std::vector<Move> moves_;
  Memory initial_;
};

/// State apart from any program, as it is kept on disk.
struct SavedState {
  StateLayout layout;
  Memory memory{0};
  /// The program's clock, which running timers refer to.
  Duration clock = 0;
};

std::string encode_state(const StateLayout& layout, const Memory& memory, Duration clock);
/// Throws Error.
SavedState decode_state(std::string_view bytes);

}  // namespace stile
