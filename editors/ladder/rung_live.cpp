#include "editors/ladder/rung_live.hpp"

#include <algorithm>

#include "common/text.hpp"
#include "compiler/ladder/pins.hpp"
#include "runtime/blocks/catalogue.hpp"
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

// The controller knows nothing of an edited rung, but a force on one of its operands must still show.
template <typename Visitor>
void for_each_variable(const Element& element, Visitor visit) {
  const Block* block = find_block_use(element.name).block;
  if (!block) return;
  const PinOperands operands = match_pins(*block, element);
  for (std::size_t pin = 0; pin < block->pins.size(); ++pin) {
    const std::string_view text = operands.text(pin);
    if (text.starts_with('%') || name_length(text) > 0) visit(pin, std::string(text));
  }
}

RungLive with_forces_only(const LiveValues& live, const Rung& rung) {
  RungLive shown{rung.disabled ? RungLive::State::Offline : RungLive::State::NotDownloaded, live.stale()};
  for_each_element(rung.logic.series(), [&](const Element& element) {
    std::vector<PinLive>& pins = shown.elements.emplace_back().pins;
    for_each_variable(element, [&](std::size_t pin, const std::string& name) {
      const std::optional<PinLive> value = live_pin(live, {static_cast<std::uint32_t>(pin), name}, std::nullopt);
      if (value && value->forced) pins.push_back(*value);
    });
  });
  return shown;
}

}  // namespace

const PinLive* ElementLive::find_pin(std::size_t pin) const {
  const auto found = std::find_if(pins.begin(), pins.end(), [&](const PinLive& shown) { return shown.pin == pin; });
  return found == pins.end() ? nullptr : &*found;
}

void request_rung(const LiveValues& live, const Rung& rung, SampleRequest& request) {
  const RunningRung* running = live.find_rung(rung.logic);
  if (!running && !live.status().forces.empty()) {
    for_each_element(rung.logic.series(), [&](const Element& element) {
      for_each_variable(element, [&](std::size_t, const std::string& name) { request.names.push_back(name); });
    });
  }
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
  if (!running) return with_forces_only(live, rung);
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
