#pragma once

#include <memory>
#include <string>

#include "runtime/controller/station.hpp"
#include "runtime/link/transport.hpp"

namespace stile {

/// The controller's end of one connection: who is there, what they may do, and the audit of what they did.
/// A bad message gets a refusal, never an exception.
std::unique_ptr<Correspondent> make_link_session(Station& station, const std::string& address, bool trusts_loopback);

}  // namespace stile
