#include "common/file_claim.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

namespace stile {

FileClaim try_claim(const std::filesystem::path& file) {
  const int descriptor = ::open(file.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
  if (descriptor < 0) return nullptr;
  const FileClaim open(new int(descriptor), [](const int* held) {
    ::close(*held);
    delete held;
  });
  return ::flock(descriptor, LOCK_EX | LOCK_NB) == 0 ? open : nullptr;
}

}  // namespace stile
