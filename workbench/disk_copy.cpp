#include "workbench/disk_copy.hpp"

#include "common/bytes.hpp"
#include "common/files.hpp"
#include "common/problem_codes.hpp"

namespace stile {

DiskCopy::State DiskCopy::check(bool to_be_sure) {
  if (file_.empty()) return State::Same;
  std::error_code missing;
  const std::pair now{std::filesystem::last_write_time(file_, missing), std::filesystem::file_size(file_, missing)};
  if (std::exchange(seen_, now) != now || to_be_sure) {
    try {
      seen_digest_ = missing ? "" : sha256(read_file(file_));
    } catch (const FileError&) {
      seen_digest_.clear();
    }
  }
  return seen_digest_ == digest_ ? State::Same : seen_digest_.empty() ? State::Gone : State::Changed;
}

void DiskCopy::accept() { digest_ = seen_digest_; }

}  // namespace stile
