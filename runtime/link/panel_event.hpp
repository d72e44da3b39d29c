#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace stile {

/// A touch or a key at a panel.
struct PanelEvent {
  /// Cancel lets go of everything, as when the window loses the pointer. Show goes to the screen that `key` names, and
  /// is for engineers.
  enum class Kind : std::uint8_t { Down, Move, Up, KeyDown, KeyUp, Cancel, Show };

  Kind kind = Kind::Cancel;
  /// In the screen's pixels.
  double x = 0;
  double y = 0;
  /// A character, or a name as a browser has it: "Enter", "ArrowLeft", "F1".
  std::string key;
  /// As the latest frame gave it. A press is dropped if the panel has moved on from that.
  std::optional<std::uint64_t> view;
};

inline constexpr std::size_t max_panel_events = 200;

}  // namespace stile
