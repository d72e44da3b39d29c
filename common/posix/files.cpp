#include "common/files.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <system_error>
#include <thread>
#include <utility>

#include "common/problem_codes.hpp"

namespace stile {
namespace {

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  ~Descriptor() { close(); }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  int get() const { return number_; }
  bool is_open() const { return number_ >= 0; }
  bool close() { return !is_open() || ::close(std::exchange(number_, -1)) == 0; }

 private:
  int number_;
};

[[noreturn]] void refuse(const std::filesystem::path& path, std::string_view action, int error) {
  throw FileError(path.string(), 1, Code::FileAccess,
                  fmt::format("cannot {} the file: {}", action, std::generic_category().message(error)));
}

void flush_folder(const std::filesystem::path& path) {
  const Descriptor folder(::open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (folder.is_open()) ::fsync(folder.get());
}

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return true;
}

}  // namespace

std::string read_file(const std::filesystem::path& path) {
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file.is_open()) refuse(path, "read", errno);
  std::string bytes;
  std::array<char, 65536> buffer{};
  while (const ssize_t count = ::read(file.get(), buffer.data(), buffer.size())) {
    if (count < 0 && errno != EINTR) refuse(path, "read", errno);
    if (count > 0) bytes.append(buffer.data(), static_cast<std::size_t>(count));
    if (bytes.size() > max_file_bytes) {
      throw FileError(path.string(), 1, Code::TooLarge,
                      fmt::format("the file is larger than the limit of {} MiB", max_file_bytes >> 20));
    }
  }
  return bytes;
}

void write_file_atomically(const std::filesystem::path& path, std::string_view bytes, FileAccess access) {
  struct stat existing {};
  const bool exists = ::stat(path.c_str(), &existing) == 0;
  if (exists && !S_ISREG(existing.st_mode)) {
    // A device or a pipe must be written to, not replaced.
    const Descriptor stream(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (!stream.is_open() || !write_all(stream.get(), bytes)) refuse(path, "write", errno);
    return;
  }
  if (exists && ::access(path.c_str(), W_OK) != 0) refuse(path, "write", errno);

  // Renaming over a symbolic link would cut it, so replace what it points to.
  std::error_code failure;
  const auto target = exists ? std::filesystem::canonical(path, failure) : std::filesystem::absolute(path, failure);
  if (failure) refuse(path, "write", failure.value());
  static std::atomic<unsigned> serial;
  const auto temporary = target.parent_path() / fmt::format(".stile-{}-{}.tmp", ::getpid(), serial++);

  ::unlink(temporary.c_str());
  const mode_t mode = access == FileAccess::Usual ? 0666 : access == FileAccess::Private ? 0600 : 0700;
  Descriptor file(::open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode));
  if (!file.is_open()) refuse(path, "write", errno);
  if (access == FileAccess::Usual ? exists : ::stat(target.parent_path().c_str(), &existing) == 0) {
    // Best effort: some file systems have neither owners nor modes.
    [[maybe_unused]] const int owned = ::fchown(file.get(), existing.st_uid, existing.st_gid);
    if (access == FileAccess::Usual) ::fchmod(file.get(), existing.st_mode & 0777);
  }
  if (!write_all(file.get(), bytes) || ::fsync(file.get()) != 0 || !file.close() ||
      ::rename(temporary.c_str(), target.c_str()) != 0) {
    const int error = errno;
    ::unlink(temporary.c_str());
    refuse(path, "write", error);
  }
  flush_folder(target.parent_path());
}

void remove_file(const std::filesystem::path& path) {
  if (::unlink(path.c_str()) == 0) return flush_folder(path.parent_path());
  if (errno != ENOENT) refuse(path, "remove", errno);
}

void remove_unfinished_writes(const std::filesystem::path& folder) {
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    if (entry.path().filename().string().starts_with(".stile-") && entry.path().extension() == ".tmp")
      ::unlink(entry.path().c_str());
  }
}

void make_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) fail("cannot make the folder {}: {}", folder.string(), error.message());
}

FileLock::FileLock(const std::filesystem::path& path)
    : descriptor_(::open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) refuse(path, "write", errno);
  // A process that has just been killed takes a moment to let go.
  for (int tries = 0; ::flock(descriptor_, LOCK_EX | LOCK_NB) != 0; ++tries) {
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    if (tries < 100) continue;
    ::close(descriptor_);
    fail("{} is in use by another process", path.parent_path().string());
  }
}

FileLock::~FileLock() { ::close(descriptor_); }

}  // namespace stile
