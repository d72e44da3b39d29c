#include "runtime/firmware/slots.hpp"

#include "common/crypto.hpp"
#include "common/files.hpp"
#include "common/records.hpp"
#include "runtime/firmware/package.hpp"

namespace stile {

constexpr BinaryFormat slots_format{"STILESLT", 1, "a Stile firmware record"};

void fields(auto& io, Either<FirmwareSlots::Slot> auto& slot) { io(slot.name, slot.version, slot.checksum); }
void fields(auto& io, Either<FirmwareSlots::State> auto& state) {
  io(state.active, state.trial, state.trial_started, state.failure);
}

FirmwareSlots::State FirmwareSlots::read() const {
  if (!std::filesystem::exists(folder_ / "slots.bin")) return {};
  try {
    return decode_record<State>(slots_format, read_file(folder_ / "slots.bin"));
  } catch (const Error& error) {
    return {.failure = fmt::format("The firmware record cannot be read ({}), so the installed runtime is in use.",
                                   error.what())};
  }
}

void FirmwareSlots::write(const State& state) const {
  write_file_atomically(folder_ / "slots.bin", encode_record(slots_format, state), FileAccess::Private);
}

bool FirmwareSlots::is_whole(const Slot& slot) const {
  try {
    return sha256(read_file(program_in(slot))) == slot.checksum;
  } catch (const Error&) {
    return false;
  }
}

void FirmwareSlots::trust(std::string_view shared_key) const {
  // This throws unless it is a key.
  is_signed(shared_key, "", "");
  make_folder(folder_.parent_path());
  write_file_atomically(folder_.parent_path() / "owner.pub", shared_key, FileAccess::Private);
}

std::string FirmwareSlots::install(std::string_view bytes) const {
  const std::filesystem::path key = folder_.parent_path() / "owner.pub";
  if (!std::filesystem::exists(key)) fail("this controller has no owner's key; run 'stile firmware trust' on it first");
  const FirmwarePackage package = read_firmware(bytes);
  require_signed(package, read_file(key));
  require_model(package, own_model());
  State state = read();
  if (!state.trial.name.empty()) fail("firmware {} is still on trial", state.trial.version);
  state = {state.active, {state.active.name == "a" ? "b" : "a", package.version, sha256(package.runtime)}};
  write_file_atomically(program_in(state.trial), package.runtime, FileAccess::Executable);
  write(state);
  return package.version;
}

}  // namespace stile
