#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "drawing/geometry.hpp"

namespace stile {

/// One panel's user screen, and the way back.
class ScreenStack {
 public:
  static constexpr std::size_t depth = 16;

  std::int64_t current() const { return current_; }
  /// Logic has chosen a screen.
  void follow(std::int64_t screen);
  /// A full stack forgets its oldest.
  void go_to(std::int64_t screen, bool push);
  /// Nothing if the stack is empty.
  std::optional<std::int64_t> pop();
  /// The one that showed before this.
  std::int64_t previous() const { return previous_; }

 private:
  std::int64_t current_ = 0;
  std::int64_t previous_ = 0;
  std::vector<std::int64_t> stack_;
};

/// One step for an arrow key; nothing for any other.
std::optional<Point> direction_of(std::string_view key);
/// The nearest whose centre lies within 45° of the direction. With no place to start from, the top left one.
std::optional<Rect> next_place(const std::vector<Rect>& places, const std::optional<Rect>& from, Point direction);

}  // namespace stile
