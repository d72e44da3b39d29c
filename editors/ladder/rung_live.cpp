#include "editors/ladder/rung_live.hpp"

#include <algorithm>

#include "runtime/memory/scalar_text.hpp"

namespace stile {
namespace {

std::optional<PinLive> live_pin(const LiveValues& live, const PinProbe& pin, std::optional<Bits> as_seen) {
  const Reading* reading = pin.variable.empty() ? nullptr : live.reading(pin.variable);
  if (reading && !reading->error.empty()) reading = nullptr;
  const bool forced = reading && reading->forced;
  if (as_seen) {
    return PinLive{pin.pin, display_value(name_of(pin.type), format_literal(pin.type, *as_seen)), forced,
                   pin.type == Scalar::Bool && *as_seen != 0};
  }
  if (!reading) return std::nullopt;
  return PinLive{pin.pin, display_value(reading->type, reading->value), forced, reading->is_on()};
}

}  // namespace

const PinLive* ElementLive::find_pin(std::size_t pin) const {
  const auto found = std::find_if(pins.begin(), pins.end(), [&](const PinLive& shown) { return shown.pin == pin; });
  return found == pins.end() ? nullptr : &*found;
}

void request_rung(const LiveValues& live, const Rung& rung, SampleRequest& request) {
  const RunningRung* running = live.find_rung(rung.logic);
  if (!running || running->range.count == 0) return;
  request.probes.push_back(running->range);
  for (const ElementProbes& element : running->probes->elements) {
    for (const PinProbe& pin : element.pins) {
      if (!pin.variable.empty()) request.names.push_back(pin.variable);
    }
  }
}

RungLive live_rung(const LiveValues& live, const Rung& rung) {
  using State = RungLive::State;
  if (!live.online() || rung.logic.text().empty()) return {};
  const RunningRung* running = live.find_rung(rung.logic);
  if (!running) return {rung.disabled ? State::Offline : State::NotDownloaded};
  // A rung that has just scrolled into view has not been asked for yet.
  const ProbeValues* values = live.probe_values(running->range);
  if (!values) return {};

  RungLive shown{State::NotRun, live.stale()};
  const auto probe = [&](std::uint32_t number) { return (*values)[number - running->range.first]; };
  for (const ElementProbes& probes : running->probes->elements) {
    const std::optional<Bits> flow = probe(probes.flow);
    if (flow) shown.state = State::Ran;
    ElementLive& element =
        shown.elements.emplace_back(ElementLive{(flow.value_or(0) & 1) != 0, (flow.value_or(0) & 2) != 0});
    for (const PinProbe& pin : probes.pins) {
      if (auto value = live_pin(live, pin, pin.probe ? probe(*pin.probe) : std::nullopt))
        element.pins.push_back(std::move(*value));
    }
  }
  return shown;
}

std::string online_name(const LiveValues& live, const Rung& rung, std::size_t element, std::size_t pin) {
  const RunningRung* running = live.find_rung(rung.logic);
  if (!running || element >= running->probes->elements.size()) return "";
  for (const PinProbe& probe : running->probes->elements[element].pins) {
    if (probe.pin == pin) return probe.variable;
  }
  return "";
}

}  // namespace stile
