#pragma once

#include <memory>
#include <string>

#include "runtime/controller/identity.hpp"
#include "runtime/link/transport.hpp"
#include "runtime/panel/service.hpp"

namespace stile {

/// The controller's end of one connection: who is there, what they may do, and the audit of what they did.
/// A bad message gets a refusal, never an exception.
std::unique_ptr<Correspondent> make_link_session(Station& station, PanelService& panels, const Identity& identity);

}  // namespace stile
