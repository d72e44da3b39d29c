#pragma once

#include <chrono>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "runtime/link/administration.hpp"
#include "runtime/storage/state_folder.hpp"

namespace stile {

struct Account {
  User user;
  std::string salt;
  std::uint32_t rounds = 0;
  std::string hash;
};

/// A controller's users. The file is read afresh each time, so that a change made locally counts at once.
/// Any thread may call it, and its members throw Error.
class Accounts {
 public:
  static constexpr const char* file = "users.bin";
  static constexpr std::size_t limit = 500;

  explicit Accounts(StateFolder& folder) : folder_(folder) {}

  static std::vector<Account> decode(std::string_view bytes);
  std::vector<Account> all() const;
  std::vector<User> users() const;
  /// There is always an administrator, so the first user must be one.
  void change(const UserChange& change);
  void remove(const std::string& name);
  /// Nothing for a wrong name or password, which take as long as each other.
  std::optional<Account> check(const std::string& name, std::string_view password) const;

 private:
  void store(const std::vector<Account>& accounts);

  StateFolder& folder_;
  std::mutex changing_;
};

/// Slows down guessing. After a few failures an address must wait twice as long each time, up to a quarter of
/// an hour. So must a name, but only up to half a minute, or a stranger could keep its owner out.
class LoginThrottle {
 public:
  using Time = std::chrono::steady_clock::time_point;

  /// Counts the attempt as a failure until `forgive`. Throws Error if it comes too soon.
  void attempt(const std::string& address, const std::string& name, Time now);
  void forgive(const std::string& address, const std::string& name);

 private:
  struct Failures {
    int count = 0;
    Time latest;
  };

  std::mutex mutex_;
  std::map<std::string, Failures> by_address_;
  std::map<std::string, Failures> by_name_;
};

}  // namespace stile
