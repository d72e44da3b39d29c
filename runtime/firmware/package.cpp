#include "runtime/firmware/package.hpp"

#include <algorithm>

#include "common/crypto.hpp"
#include "common/records.hpp"
#include "common/text.hpp"

namespace stile {

void fields(auto& io, Either<FirmwarePackage> auto& package) {
  io(package.model, package.version, package.runtime, package.signature);
}

namespace {

constexpr BinaryFormat package_format{"STILEFMW", 1, "a Stile firmware package"};

std::string signed_part(const FirmwarePackage& package) {
  RecordWriter writer;
  writer(std::string(package_format.magic), package.model, package.version, package.runtime);
  return writer.bytes();
}

void require_label(std::string_view label, std::string_view what) {
  const auto fits = [](char c) {
    return is_digit(c) || is_ascii_letter(c) || std::string_view("._+~-").find(c) != std::string_view::npos;
  };
  if (label.empty() || label.size() > 60 || !std::all_of(label.begin(), label.end(), fits))
    fail("the {} '{}' must be up to 60 letters, digits, dots and dashes", what, excerpt(label));
}

std::string model_of(std::string_view runtime) {
  constexpr std::size_t machine_field = 18;
  const std::string_view machine =
      runtime.starts_with("\177ELF") && runtime.size() > 20 ? runtime.substr(machine_field, 1) : "";
  if (machine == "\x3E") return "soft-plc-x86_64";
  if (machine == "\xB7") return "soft-plc-aarch64";
  fail("the runtime is not a program for x86-64 or AArch64, so the model must be given");
}

}  // namespace

std::string own_model() {
#if defined(__x86_64__)
  return "soft-plc-x86_64";
#elif defined(__aarch64__)
  return "soft-plc-aarch64";
#else
  return "soft-plc-other";
#endif
}

std::string pack_firmware(FirmwarePackage package, std::string_view secret_key) {
  if (package.model.empty()) package.model = model_of(package.runtime);
  require_label(package.model, "model");
  require_label(package.version, "version");
  package.signature = sign(secret_key, signed_part(package));
  return encode_record(package_format, package);
}

FirmwarePackage read_firmware(std::string_view bytes) {
  auto package = decode_record<FirmwarePackage>(package_format, bytes);
  require_label(package.model, "model");
  require_label(package.version, "version");
  return package;
}

void require_signed(const FirmwarePackage& package, std::string_view owner_key) {
  if (package.signature.empty()) fail("the package is not signed");
  if (!is_signed(owner_key, signed_part(package), package.signature))
    fail("the package was altered, or was not signed with the owner's key");
}

void require_model(const FirmwarePackage& package, std::string_view model) {
  if (package.model != model) fail("the package is for the model {}, and the controller is a {}", package.model, model);
}

}  // namespace stile
