#pragma once

#include <optional>

#include "project/network.hpp"

// Changes to a rung's tree. Spans must lie in the tree. Each returns where the selection should be afterwards.

namespace stile {

/// Where parts can be put: into the gap if the span is empty, otherwise in parallel with the span.
using Destination = Span;

Series copy_parts(const Series& root, const Span& span);

/// With a span that is a whole leg or a whole branch, adds a leg to that branch rather than nest another.
Span put_parts(Series& root, const Destination& destination, Series parts);

/// A leg that loses its last part goes too, and so does an empty leg that the span lies in. Leaving it
/// would short the branch.
Span erase_parts(Series& root, const Span& span);

/// Nothing if the destination lies in or around what is moved.
std::optional<Span> move_parts(Series& root, const Span& source, const Destination& destination);
bool can_move(const Span& source, const Destination& destination);

/// The smallest span that holds both.
Span covering(const Span& one, const Span& other);

}  // namespace stile
