#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "common/files.hpp"
#include "runtime/engine/state.hpp"

namespace stile {

/// The folder where one controller keeps its retained data.
class StateFolder {
 public:
  /// Makes the folder if need be. Throws Error if it cannot, or if another controller is using it.
  explicit StateFolder(const std::filesystem::path& folder);

  /// Nothing on a first start. Throws FileError for a damaged file, which is left as it is.
  std::optional<SavedState> load() const;
  /// Writes only if the values have changed. Throws FileError.
  void save(const SavedState& state);

 private:
  std::filesystem::path file_;
  FileLock lock_;
  std::string saved_values_;
};

}  // namespace stile
