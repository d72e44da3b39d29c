#pragma once

#include <filesystem>
#include <memory>

namespace stile {

/// Holds a file against every other claim, here or in another process, until it goes or its process dies.
using FileClaim = std::shared_ptr<void>;

/// Null if it is held already, or cannot be made. It does not wait.
FileClaim try_claim(const std::filesystem::path& file);

}  // namespace stile
