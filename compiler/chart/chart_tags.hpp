#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/outline.hpp"
#include "runtime/image/types.hpp"

// Steps, transitions and named actions are a chart's own tags, so they are watched, forced, kept through an online
// change and repeated in each instance as any tag is.

namespace stile {

/// Where things lie in a step. Users can name the first four.
enum class StepField : std::uint8_t {
  X = 0,
  Early = 1,
  Late = 2,
  /// X as the chart last saw it.
  Was = 3,
  Entered = 4,
  Left = 5,
  /// An initial step has had its chance to start.
  Started = 6,
  T = 8,
};

/// Where things lie in a transition, and in an action.
enum class FlagField : std::uint8_t {
  Q = 0,
  /// A transition: asks it to clear once. An action: it is set.
  Fire = 1,
  Stored = 1,
};

/// Null unless the name is that of a step, a transition or an action.
const Type* chart_type_named(std::string_view name);

/// What a member of one of those types means.
std::string_view chart_member_help(std::string_view type, std::string_view member);

/// A run of a chart's rungs, from a label that nothing jumps to up to the next such label.
struct RungSection {
  /// Empty for the rungs in front of the first label, which run before the chart evolves.
  std::string name;
  std::uint32_t first = 0;
  std::uint32_t end = 0;
  /// Its last rung that holds any logic. When the section is a condition, that rung's power is its value.
  std::optional<std::uint32_t> result;
};

std::vector<RungSection> rung_sections(const Program& program);

void add_chart_tags(const Program& program, std::uint32_t index, std::vector<OwnTag>& tags);

}  // namespace stile
