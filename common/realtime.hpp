#pragma once

namespace stile {

/// For the calling thread. False if it is not permitted.
bool use_realtime_priority(int priority);
/// Keeps the process out of swap. False if it is not permitted.
bool lock_memory();
/// Makes large blocks go back to the system when they are freed.
void keep_heap_small();

}  // namespace stile
