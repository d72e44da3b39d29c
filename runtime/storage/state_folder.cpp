#include "runtime/storage/state_folder.hpp"

#include <utility>

#include "common/error.hpp"
#include "common/files.hpp"

namespace stile {

StateFolder::StateFolder(std::filesystem::path path) : path_(std::move(path)) {
  if (!path_.empty()) make_folder(path_);
}

std::optional<std::string> StateFolder::read(const std::string& name) const {
  if (!path_.empty()) {
    // Only a file that is known to be absent counts as absent: no users means no logins.
    std::error_code error;
    const bool absent = std::filesystem::status(path_ / name, error).type() == std::filesystem::file_type::not_found;
    return absent ? std::nullopt : std::optional(read_file(path_ / name));
  }
  const std::scoped_lock lock(mutex_);
  const auto found = in_memory_.find(name);
  return found == in_memory_.end() ? std::nullopt : std::optional(found->second);
}

void StateFolder::write(const std::string& name, std::string_view bytes) {
  if (bytes.size() > max_file_bytes) fail("{} would be larger than the limit of {} MiB", name, max_file_bytes >> 20);
  if (!path_.empty()) return write_file_atomically(path_ / name, bytes, FileAccess::Private);
  const std::scoped_lock lock(mutex_);
  in_memory_[name] = bytes;
}

void StateFolder::remove(const std::string& name) {
  if (!path_.empty()) return remove_file(path_ / name);
  const std::scoped_lock lock(mutex_);
  in_memory_.erase(name);
}

std::string StateFolder::set_aside(const std::string& name) const {
  std::string other = name + ".damaged";
  for (int copy = 2; std::filesystem::exists(path_ / other); ++copy) other = fmt::format("{}.damaged-{}", name, copy);
  std::error_code error;
  std::filesystem::rename(path_ / name, path_ / other, error);
  if (error) fail("cannot move the damaged file {} aside: {}", (path_ / name).string(), error.message());
  return other;
}

}  // namespace stile
