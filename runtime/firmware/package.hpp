#pragma once

#include <string>
#include <string_view>

namespace stile {

struct FirmwarePackage {
  /// Such as "soft-plc-x86_64".
  std::string model;
  std::string version;
  /// The program that takes the place of stile-runtime.
  std::string runtime;
  /// Of the three above.
  std::string signature;
};

/// The model that this runtime is.
std::string own_model();

// These throw Error.

/// With no model, the one whose processor the runtime was built for.
std::string pack_firmware(FirmwarePackage package, std::string_view secret_key);
/// Does not look at the signature.
FirmwarePackage read_firmware(std::string_view bytes);
void require_signed(const FirmwarePackage& package, std::string_view owner_key);
void require_model(const FirmwarePackage& package, std::string_view model);

}  // namespace stile
