#pragma once

#include <cstdint>
#include <optional>

#include "compiler/problem.hpp"

namespace stile {

/// Something in a chart that can be selected.
struct ChartItem {
  enum class Kind : std::uint8_t { Step, Transition };

  Kind kind = Kind::Step;
  std::uint32_t index = 0;
  /// One of that step's actions.
  std::optional<std::uint32_t> action;

  static ChartItem step(std::size_t index) { return {Kind::Step, static_cast<std::uint32_t>(index)}; }
  static ChartItem transition(std::size_t index) { return {Kind::Transition, static_cast<std::uint32_t>(index)}; }
  static std::optional<ChartItem> at(const Place& place) {
    if (place.step) return ChartItem{Kind::Step, *place.step, place.action};
    return place.transition ? std::optional(transition(*place.transition)) : std::nullopt;
  }

  bool is_step() const { return kind == Kind::Step && !action; }
  bool is_transition() const { return kind == Kind::Transition; }
  bool is_in(const Chart& chart) const {
    if (is_transition()) return index < chart.transitions.size();
    return index < chart.steps.size() && (!action || *action < chart.steps[index].actions.size());
  }
  bool operator==(const ChartItem&) const = default;
};

}  // namespace stile
