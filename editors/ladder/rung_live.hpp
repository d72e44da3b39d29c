#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "editors/live_values.hpp"

namespace stile {

struct PinLive {
  std::size_t pin = 0;
  std::string text;
  bool forced = false;
  bool on = false;
};

struct ElementLive {
  /// Power left the element.
  bool powered = false;
  /// A contact was closed, or a coil's bit is on.
  bool active = false;
  std::vector<PinLive> pins;

  const PinLive* find_pin(std::size_t pin) const;
};

/// What the controller says about one rung.
struct RungLive {
  enum class State : std::uint8_t {
    Offline,
    /// The controller has no such rung.
    NotDownloaded,
    /// It has values but no power flow: the controller is not in RUN, or jumped over the rung.
    NotRun,
    Ran,
  };

  State state = State::Offline;
  bool stale = false;
  /// By element number.
  std::vector<ElementLive> elements;
};

/// Adds what `live_rung` will need to a request.
void request_rung(const LiveValues& live, const Rung& rung, SampleRequest& request);
RungLive live_rung(const LiveValues& live, const Rung& rung);

/// The name under which the controller knows a pin's operand; empty if it is not a variable there.
std::string online_name(const LiveValues& live, const Rung& rung, std::size_t element, std::size_t pin);

}  // namespace stile
