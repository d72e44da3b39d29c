#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace stile {

inline constexpr std::size_t max_file_bytes = std::size_t{64} << 20;

/// Throws FileError.
std::string read_file(const std::filesystem::path& path);

/// Replaces the file whole or not at all, even across a power cut. Throws FileError.
void write_file_atomically(const std::filesystem::path& path, std::string_view bytes);

/// Keeps other processes from locking the same file while it lives. Throws Error if one holds it.
class FileLock {
 public:
  explicit FileLock(const std::filesystem::path& path);
  ~FileLock();
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;

 private:
  int descriptor_;
};

}  // namespace stile
