#include "scripting/coverage.hpp"

#include <algorithm>

namespace stile {

void Coverage::add(const Machine& machine) {
  const std::vector<Unit>& units = machine.image().units;
  for (std::uint32_t unit = 0; unit < units.size(); ++unit) {
    const std::optional<std::size_t> program = find_named(build_.project.programs, units[unit].name);
    if (!program) continue;
    std::vector<Seen>& seen = seen_[*program];
    seen.resize(units[unit].probe_count);
    for (std::size_t probe = 0; probe < seen.size(); ++probe) {
      seen[probe].reached |= machine.engine().ever_reached(unit, probe);
      seen[probe].powered |= machine.engine().ever_powered(unit, probe);
    }
  }
}

std::size_t Coverage::rung_count() const {
  std::size_t count = 0;
  for (const ProgramProbes& program : build_.probes) {
    count += std::count_if(program.rungs.begin(), program.rungs.end(),
                           [](const RungProbes& rung) { return !rung.elements.empty(); });
  }
  return count;
}

std::size_t Coverage::transition_count() const {
  std::size_t count = 0;
  for (const ProgramProbes& program : build_.probes) count += program.transitions.size();
  return count;
}

std::vector<Place> Coverage::uncleared() const {
  std::vector<Place> places;
  for (std::uint32_t program = 0; program < build_.probes.size(); ++program) {
    const std::vector<TransitionProbes>& transitions = build_.probes[program].transitions;
    for (std::uint32_t at = 0; at < transitions.size(); ++at) {
      if (seen_[program].empty() || !seen_[program][transitions[at].first + transitions[at].leaves].powered)
        places.push_back({.program = program, .transition = at});
    }
  }
  return places;
}

std::vector<Place> Coverage::unreached() const {
  std::vector<Place> places;
  for (std::uint32_t program = 0; program < build_.probes.size(); ++program) {
    for (std::uint32_t rung = 0; rung < build_.probes[program].rungs.size(); ++rung) {
      auto element = build_.probes[program].rungs[rung].elements.begin();
      if (element == build_.probes[program].rungs[rung].elements.end()) continue;
      bool reached = true;
      const auto follow = [&](const auto& self, const Series& series, bool powered) -> bool {
        for (const Part& part : series) {
          bool any_leg = false;
          for (const Series& leg : part.legs) any_leg = self(self, leg, powered) || any_leg;
          const Seen seen = part.is_branch() || seen_[program].empty() ? Seen{} : seen_[program][element->flow];
          if (!part.is_branch()) reached = reached && seen.reached && (powered || !element->acts);
          if (!part.is_branch()) ++element;
          powered = part.is_branch() ? any_leg : seen.powered;
        }
        return powered;
      };
      follow(follow, build_.project.programs[program].rungs[rung].logic.series(), true);
      if (!reached) places.push_back({.program = program, .rung = rung});
    }
  }
  return places;
}

}  // namespace stile
