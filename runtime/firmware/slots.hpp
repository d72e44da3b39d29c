#pragma once

#include <filesystem>
#include <string>

namespace stile {

/// Which runtime a controller starts: one of two slots in its state folder, or else the installed one.
/// Members throw Error.
class FirmwareSlots {
 public:
  struct Slot {
    /// "a" or "b"; empty for none.
    std::string name;
    std::string version;
    std::string checksum;
  };

  struct State {
    Slot active;
    /// It has been installed, and is not yet known to be healthy.
    Slot trial;
    bool trial_started = false;
    /// Why the latest firmware was given up.
    std::string failure;
  };

  explicit FirmwareSlots(const std::filesystem::path& state_folder) : folder_(state_folder / "firmware") {}

  const std::filesystem::path& folder() const { return folder_; }
  State read() const;
  void write(const State& state) const;
  std::filesystem::path program_in(const Slot& slot) const { return folder_ / ("stile-runtime-" + slot.name); }
  bool is_whole(const Slot& slot) const;

  /// Makes this the owner's key, whose packages alone are taken.
  void trust(std::string_view shared_key) const;
  /// Checks a package and puts it on trial in the slot that is not in use. Returns its version.
  std::string install(std::string_view bytes) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace stile
