#include "tests/support/support.hpp"

#include <sys/wait.h>

#include <chrono>
#include <cstdlib>
#include <thread>

#include "common/files.hpp"
#include "common/installation.hpp"
#include "common/text.hpp"

namespace stile::test {

Scratch::Scratch() {
  std::string name = (std::filesystem::temp_directory_path() / "stile-test-XXXXXX").string();
  if (!::mkdtemp(name.data())) fail("cannot make a scratch folder");
  folder_ = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string Scratch::write(const std::string& name, const std::string& content) const {
  write_file_atomically(folder_ / name, content);
  return *this / name;
}

Finished run(const std::vector<std::string>& command) {
  const Scratch scratch;
  const auto quoted = [](const std::string& word) { return "'" + join(split(word, '\''), "'\\''") + "' "; };
  std::string line;
  for (const std::string& word : command) line += quoted(word);
  const int status =
      std::system((line + "</dev/null >" + quoted(scratch / "out") + "2>" + quoted(scratch / "err")).c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_file(scratch / "out"), read_file(scratch / "err")};
}

Finished stile_command(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), sibling_program("stile").string());
  return run(arguments);
}

std::string source_file(const std::string& relative) { return (data_folder("source") / relative).string(); }

bool eventually(const std::function<bool()>& condition) {
  const auto limit = std::chrono::steady_clock::now() + std::chrono::seconds(30);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > limit) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  return true;
}

std::string refusal(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

unsigned cases(unsigned usual) {
  const char* effort = std::getenv("STILE_TEST_EFFORT");
  return usual * (effort ? static_cast<unsigned>(std::stoi(effort)) : 1);
}

}  // namespace stile::test
