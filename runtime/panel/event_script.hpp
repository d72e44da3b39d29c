#pragma once

#include <string>

#include "runtime/image/variables.hpp"
#include "runtime/screens/operator.hpp"

namespace stile {

/// What a script asks for. None of it happens unless the script ends well.
struct ScriptOutcome {
  Writes writes;
  /// A screen's name or number.
  std::string screen;
  std::string popup;
  std::string message;
};

/// Runs the Lua of an event, in a sandbox of its own. Throws Error, naming the line.
ScriptOutcome run_event_script(const std::string& script, const Variables& variables, ControllerApi& controller,
                               const User& user);

}  // namespace stile
