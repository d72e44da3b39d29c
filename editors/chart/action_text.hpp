#pragma once

#include <string>
#include <string_view>

#include "project/chart.hpp"

namespace stile {

/// An action as it is typed:
///
///     SFC      Motor      L T#2s Valve      P1 n := n + 1;
///     GRAFCET  Motor      Valve when 2s/Fill      on RISE(Eye): n := n + 1;      G2{INIT}
std::string action_text(const StepAction& action);

/// `action` with what the text says. Any text is some action, so nothing that was typed is lost.
StepAction with_text(StepAction action, std::string_view text, bool grafcet);

}  // namespace stile
