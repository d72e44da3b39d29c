#include "runtime/controller/state_folder.hpp"

#include "common/problem_codes.hpp"

namespace stile {
namespace {

const std::filesystem::path& made(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) fail("cannot make the state folder {}: {}", folder.string(), error.message());
  return folder;
}

}  // namespace

StateFolder::StateFolder(const std::filesystem::path& folder)
    : file_(made(folder) / "retained.bin"), lock_(folder / "lock") {}

std::optional<SavedState> StateFolder::load() const {
  if (!std::filesystem::exists(file_)) return std::nullopt;
  const std::string bytes = read_file(file_);
  try {
    return decode_state(bytes);
  } catch (const Error& error) {
    throw FileError(file_.string(), 1, Code::FileMalformed,
                    fmt::format("{}; move the file away to start without retained data", error.what()));
  }
}

void StateFolder::save(const SavedState& state) {
  std::string values = encode_state(state.layout, state.memory, 0);
  if (values == saved_values_) return;
  write_file_atomically(file_, encode_state(state.layout, state.memory, state.clock));
  saved_values_ = std::move(values);
}

}  // namespace stile
