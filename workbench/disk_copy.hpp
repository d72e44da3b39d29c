#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace stile {

/// Notices when a file is no longer as it was last read or written here.
class DiskCopy {
 public:
  enum class State : std::uint8_t { Same, Changed, Gone };

  DiskCopy() = default;
  /// With the SHA-256 of its bytes.
  DiskCopy(std::filesystem::path file, std::string digest) : file_(std::move(file)), digest_(std::move(digest)) {}

  const std::string& digest() const { return digest_; }
  /// It reads the file only if its time or size has changed, or if told to be sure.
  State check(bool to_be_sure = false);
  /// What is there now counts as known from here on.
  void accept();

 private:
  std::filesystem::path file_;
  /// Empty for a file that is not there.
  std::string digest_;
  std::string seen_digest_;
  std::optional<std::pair<std::filesystem::file_time_type, std::uintmax_t>> seen_;
};

}  // namespace stile
