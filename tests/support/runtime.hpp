#pragma once

#include "common/process.hpp"
#include "runtime/link/remote_controller.hpp"
#include "tests/support/plc.hpp"

namespace stile::test {

ProgramPackage package_of(const Project& project);

/// A real stile-runtime process on loopback, and a link to it.
struct Runtime {
  explicit Runtime(const Lines& options = {}, const Credentials& credentials = {});
  /// A later `--listen` or `--priority` replaces the usual one.
  static Lines command(Lines options);

  void run(const Project& project);
  Reading read(const std::string& name) { return link.sample({{name}}).readings[0]; }
  /// From between the same two scans, with spaces between them.
  std::string values(const std::string& names);
  bool comes_to(const std::string& name, const std::string& value);
  /// Runs `stile` on it, as a user whose home is `home`. Leading words with `=` go into the environment.
  Finished stile(Lines arguments) const;

  Scratch home;
  ChildProcess process;
  Endpoint endpoint;
  RemoteController link;
};

/// Makes the owner's keys in `scratch`, and has the controller in its folder "state" trust them.
void trust_new_key(const Scratch& scratch);
/// A copy in `scratch`. With its symbols, a sanitized one is larger than firmware may be.
std::string stripped_runtime(const Scratch& scratch);
/// Signs a program with that key, and returns the package's file.
std::string pack(const Scratch& scratch, const std::string& program, const std::string& version,
                 const Lines& options = {});

}  // namespace stile::test
