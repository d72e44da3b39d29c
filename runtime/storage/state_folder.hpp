#pragma once

#include <filesystem>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

namespace stile {

/// The files in which one controller keeps its state, each replaced whole or not at all. With no path they
/// are kept in memory. Any thread may call it, and its members throw Error.
class StateFolder {
 public:
  /// Makes the folder if need be.
  explicit StateFolder(std::filesystem::path path);

  const std::filesystem::path& path() const { return path_; }
  std::optional<std::string> read(const std::string& name) const;
  void write(const std::string& name, std::string_view bytes);
  void remove(const std::string& name);
  /// Gives a damaged file another name, which it returns, so that nothing overwrites it.
  std::string set_aside(const std::string& name) const;

 private:
  std::filesystem::path path_;
  mutable std::mutex mutex_;
  std::map<std::string, std::string> in_memory_;
};

}  // namespace stile
