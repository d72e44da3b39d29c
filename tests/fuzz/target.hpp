// What a fuzzer runs. A target opens no socket, port or file that its input names.
#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace stile::fuzz {

using Seeds = std::vector<std::string>;

struct Target {
  std::string_view name;
  /// Returns what became of the input, such as the refusal. It throws only where Stile is at fault.
  std::string (*run)(std::string_view input);
  Seeds (*seeds)();
  bool takes_text = true;
};

/// Only then may a target keep threads from one input to the next.
inline bool is_fuzzing = false;

/// How the outcome starts if nothing was wrong with the input.
inline constexpr std::string_view accepted = "accepted";

/// For what must hold whatever the input. What it throws is no Error, so nothing takes it for a refusal.
inline void require(bool holds, std::string_view rule, std::string_view evidence = "") {
  if (!holds) throw std::logic_error("this does not hold: " + std::string(rule) + "\n" + std::string(evidence));
}

extern const Target rung_target, st_target, il_target, project_target, plcopen_target, iec_text_target, csv_target,
    image_target, link_target, modbus_target, recording_target, node_target, retained_target, locked_target;

std::span<const Target* const> targets();
/// Null if there is none.
const Target* find_target(std::string_view name);

}  // namespace stile::fuzz
