#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace stile {

inline constexpr std::size_t max_file_bytes = std::size_t{64} << 20;

/// Throws FileError.
std::string read_file(const std::filesystem::path& path);

enum class FileAccess : std::uint8_t {
  Usual,
  /// Only its folder's owner may read it.
  Private,
  Executable,
};

/// Replaces the file whole or not at all, even across a power cut. Throws FileError.
void write_file_atomically(const std::filesystem::path& path, std::string_view bytes,
                           FileAccess access = FileAccess::Usual);
/// Works on a full disk, and lasts across a power cut. A missing file is no error. Throws FileError.
void remove_file(const std::filesystem::path& path);
/// Removes what writes that were cut off have left in a folder that no other process is writing to.
void remove_unfinished_writes(const std::filesystem::path& folder);
/// Throws Error.
void make_folder(const std::filesystem::path& folder);

/// Keeps other processes from locking the same file while it lives. Throws Error if one goes on holding it.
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
