#pragma once

#include "project/document.hpp"
#include "runtime/memory/address.hpp"

namespace stile {

/// Moves `count` addresses, in tags, logic, screens, scripts, connections and watch lists; and the I/O modules that lie
/// wholly among them. Throws Error if they would land on memory that is in use, or if a value lies partly among them.
Edit move_addresses(const Document& document, const Address& from, std::uint32_t count, const Address& to);

}  // namespace stile
