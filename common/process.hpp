#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace stile {

std::filesystem::path executable_path();

/// Makes the calling thread give way to all others.
void lower_thread_priority();
/// Has this process killed when the one that started it ends.
void die_with_parent();
bool input_is_terminal();
/// A line from standard input, unseen if that is a terminal.
std::string read_secret(const std::string& prompt);

/// A program started by this one, with its standard input and output on pipes. It is stopped on destruction.
class ChildProcess {
 public:
  /// Throws Error if the program cannot be started.
  explicit ChildProcess(const std::vector<std::string>& command);
  ~ChildProcess();
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;

  /// The next line of output; nothing if the output ends or the time runs out first.
  std::optional<std::string> read_line(std::chrono::milliseconds patience);
  /// To its standard input. False if it has closed that.
  bool write(std::string_view bytes) const;
  /// Asks the program to end, kills it if it will not, and returns its exit status (128 + n for signal n).
  int stop();
  int kill();
  bool running();
  int id() const { return id_; }

 private:
  int id_ = -1;
  int input_ = -1;
  int output_ = -1;
  std::optional<int> status_;
  std::string unread_;
};

/// Notices a request to end this process. Make it before any thread, so that they all inherit its signal mask.
class StopRequest {
 public:
  /// With `on_end_of_input`, the closing of standard input counts too: a child then dies with its parent.
  explicit StopRequest(bool on_end_of_input);
  ~StopRequest();
  StopRequest(const StopRequest&) = delete;
  StopRequest& operator=(const StopRequest&) = delete;

  /// True once a stop has been asked for.
  bool wait(std::chrono::milliseconds patience) const;

 private:
  int signals_;
  bool on_end_of_input_;
};

}  // namespace stile
