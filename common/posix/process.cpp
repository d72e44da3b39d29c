#include "common/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <iostream>
#include <system_error>
#include <thread>

#include "common/error.hpp"

namespace stile {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

std::filesystem::path executable_path() { return std::filesystem::read_symlink("/proc/self/exe"); }

void lower_thread_priority() { ::setpriority(PRIO_PROCESS, static_cast<id_t>(::gettid()), 10); }

void die_with_parent() { ::prctl(PR_SET_PDEATHSIG, SIGKILL); }

bool input_is_terminal() { return ::isatty(STDIN_FILENO) == 1; }

std::string read_secret(const std::string& prompt) {
  termios usual{};
  const bool terminal = ::tcgetattr(STDIN_FILENO, &usual) == 0;
  if (terminal) {
    termios quiet = usual;
    quiet.c_lflag = (quiet.c_lflag & ~tcflag_t{ECHO}) | ECHONL;
    ::tcsetattr(STDIN_FILENO, TCSANOW, &quiet);
    std::cerr << prompt << std::flush;
  }
  std::string line;
  std::getline(std::cin, line);
  if (terminal) ::tcsetattr(STDIN_FILENO, TCSANOW, &usual);
  if (line.ends_with('\r')) line.pop_back();
  return line;
}

ChildProcess::ChildProcess(const std::vector<std::string>& command) {
  std::array<int, 2> to_child{-1, -1}, from_child{-1, -1};
  int error = ::pipe2(to_child.data(), O_CLOEXEC) == 0 && ::pipe2(from_child.data(), O_CLOEXEC) == 0 ? 0 : errno;
  if (error == 0) {
    std::vector<char*> words;
    words.reserve(command.size() + 1);
    for (const std::string& word : command) words.push_back(const_cast<char*>(word.c_str()));
    words.push_back(nullptr);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, to_child[0], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, from_child[1], STDOUT_FILENO);
    error = ::posix_spawnp(&id_, words[0], &actions, nullptr, words.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
  }
  ::close(to_child[0]);
  ::close(from_child[1]);
  input_ = to_child[1];
  output_ = from_child[0];
  if (error != 0) {
    ::close(input_);
    ::close(output_);
    fail("cannot start {}: {}", command.front(), std::generic_category().message(error));
  }
}

ChildProcess::~ChildProcess() {
  stop();
  ::close(input_);
  ::close(output_);
}

std::optional<std::string> ChildProcess::read_line(std::chrono::milliseconds patience) {
  const auto deadline = Clock::now() + patience;
  while (unread_.find('\n') == std::string::npos) {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now());
    pollfd waiting{output_, POLLIN, 0};
    const int ready = left.count() > 0 ? ::poll(&waiting, 1, static_cast<int>(left.count())) : 0;
    if (ready < 0 && errno == EINTR) continue;
    std::array<char, 4096> buffer{};
    const ssize_t count = ready > 0 ? ::read(output_, buffer.data(), buffer.size()) : 0;
    if (count <= 0) return std::nullopt;
    unread_.append(buffer.data(), static_cast<std::size_t>(count));
  }
  std::string line = unread_.substr(0, unread_.find('\n'));
  unread_.erase(0, line.size() + 1);
  return line;
}

bool ChildProcess::running() {
  if (status_) return false;
  int status = 0;
  if (::waitpid(id_, &status, WNOHANG) == 0) return true;
  status_ = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
  return false;
}

bool ChildProcess::write(std::string_view bytes) const {
  std::signal(SIGPIPE, SIG_IGN);
  for (ssize_t count = 0; !bytes.empty(); bytes.remove_prefix(std::max<ssize_t>(count, 0))) {
    count = ::write(input_, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
  }
  return true;
}

int ChildProcess::kill() {
  if (running()) ::kill(id_, SIGKILL);
  return stop();
}

int ChildProcess::stop() {
  if (running()) ::kill(id_, SIGTERM);
  const auto deadline = Clock::now() + 5s;
  while (running()) {
    if (Clock::now() > deadline) ::kill(id_, SIGKILL);
    std::this_thread::sleep_for(2ms);
  }
  return *status_;
}

StopRequest::StopRequest(bool on_end_of_input) : on_end_of_input_(on_end_of_input) {
  sigset_t stopping;
  sigemptyset(&stopping);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&stopping, signal);
  ::pthread_sigmask(SIG_BLOCK, &stopping, nullptr);
  signals_ = ::signalfd(-1, &stopping, SFD_CLOEXEC);
  // A controller must outlive whoever was reading its output, and a limit on the size of its files.
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGPIPE, SIG_IGN);
}

StopRequest::~StopRequest() { ::close(signals_); }

bool StopRequest::wait(std::chrono::milliseconds patience) const {
  std::array<pollfd, 2> waiting{pollfd{signals_, POLLIN, 0}, pollfd{on_end_of_input_ ? STDIN_FILENO : -1, POLLIN, 0}};
  if (::poll(waiting.data(), waiting.size(), static_cast<int>(patience.count())) <= 0) return false;
  std::array<char, 256> ignored{};
  return waiting[0].revents != 0 || ::read(STDIN_FILENO, ignored.data(), ignored.size()) <= 0;
}

}  // namespace stile
