#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "common/error.hpp"

namespace stile::test {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::StartsWith;

/// A folder that is removed with the object.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  std::string operator/(const std::string& name) const { return (folder_ / name).string(); }
  /// Returns the file's path.
  std::string write(const std::string& name, const std::string& content) const;

 private:
  std::filesystem::path folder_;
};

struct Finished {
  int status;
  std::string out;
  std::string err;
};
Finished run(const std::vector<std::string>& command);
/// Runs the `stile` program.
Finished stile_command(std::vector<std::string> arguments);

std::string source_file(const std::string& relative);

/// Waits for a condition. The limit is there only to end a test that has failed.
bool eventually(const std::function<bool()>& condition);

/// The message of the Error that `action` throws, or "no error".
std::string refusal(const std::function<void()>& action);

/// How many random cases to run: `usual`, times STILE_TEST_EFFORT.
unsigned cases(unsigned usual);

}  // namespace stile::test
