#pragma once

#include <string>
#include <vector>

#include "common/text.hpp"
#include "compiler/compiler.hpp"
#include "runtime/engine/machine.hpp"
#include "runtime/image/variables.hpp"
#include "tests/support/support.hpp"

namespace stile::test {

using Lines = std::vector<std::string>;

/// Tags are written `Name:TYPE`, then optionally ` @%R1`, ` =5` and ` retain`, in that order.
std::vector<Tag> tags_of(const Lines& declarations);
Project ladder(const Lines& rungs, const Lines& tags = {});
Project st(const std::string& text, const Lines& tags = {});
/// Adds programs, tasks and modules as the project file writes them.
Project with(Project project, const std::string& xml);

/// Each as "E206 Main, rung 1: message".
Lines problems_of(const Project& project);
/// The encoded image. Throws if the project has errors.
std::string image_of(const Project& project);

/// A project running on a virtual clock.
class Plc {
 public:
  explicit Plc(const Project& project);
  Plc(std::initializer_list<std::string> rungs, const Lines& tags = {}) : Plc(ladder(rungs, tags)) {}

  Duration period = 10 * millisecond;
  Duration now = 0;

  /// "A=1 B=2".
  Plc& set(const std::string& assignments);
  Plc& force(const std::string& assignments);
  Plc& scan(int count = 1);
  /// The values of the names, both with spaces between them.
  std::string operator[](const std::string& names) const;
  /// Gives a BOOL one digit a scan, and returns the first watched name's value after each.
  std::string play(const std::string& input, const std::string& digits, const std::string& watched,
                   const std::string& between = "");
  /// Empty unless it has faulted.
  std::string fault() const { return machine.fault() ? describe(*machine.fault(), machine.image()) : ""; }

  Machine machine;
  Variables variables;

 private:
  std::vector<Value> parse(const std::string& assignments) const;
};

}  // namespace stile::test
