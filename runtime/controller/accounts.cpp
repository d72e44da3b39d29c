#include "runtime/controller/accounts.hpp"

#include <algorithm>

#include "common/crypto.hpp"
#include "common/encoding.hpp"
#include "common/records.hpp"
#include "common/text.hpp"

namespace stile {

void fields(auto& io, Either<Account> auto& account) {
  io(account.user.name, account.user.role, account.salt, account.rounds, account.hash);
}

namespace {

using namespace std::chrono_literals;

constexpr BinaryFormat users_format{"STILEUSR", 1, "a Stile controller's list of users"};

std::vector<Account>::iterator find(std::vector<Account>& accounts, const std::string& name) {
  return std::find_if(accounts.begin(), accounts.end(),
                      [&](const Account& account) { return same_name(account.user.name, name); });
}

}  // namespace

std::vector<Account> Accounts::decode(std::string_view bytes) {
  auto accounts = decode_record<std::vector<Account>>(users_format, bytes);
  const auto valid = [](const Account& account) {
    return account.user.role <= UserRole::Administrator && account.rounds > 0 && account.rounds <= max_password_rounds;
  };
  if (accounts.empty() || accounts.size() > limit || !std::all_of(accounts.begin(), accounts.end(), valid))
    fail("the list of users is invalid");
  return accounts;
}

std::vector<Account> Accounts::all() const {
  try {
    const std::optional<std::string> bytes = folder_.read(file);
    return bytes ? decode(*bytes) : std::vector<Account>();
  } catch (const Error& error) {
    fail("nobody can log in, because the controller's {} cannot be read: {}", file, error.what());
  }
}

std::vector<User> Accounts::users() const {
  std::vector<User> users;
  for (const Account& account : all()) users.push_back(account.user);
  return users;
}

void Accounts::store(const std::vector<Account>& accounts) {
  if (std::none_of(accounts.begin(), accounts.end(),
                   [](const Account& account) { return account.user.role == UserRole::Administrator; }))
    fail("a controller with users needs an administrator among them");
  if (accounts.size() > limit) fail("a controller has at most {} users", limit);
  folder_.write(file, encode_record(users_format, accounts));
}

void Accounts::change(const UserChange& change) {
  const std::string& name = change.name;
  if (name.empty() || excerpt(name) != name || trim(name) != name || !is_utf8(name))
    fail("a user's name is 1 to 60 characters, with no space at either end");
  const std::scoped_lock lock(changing_);
  std::vector<Account> accounts = all();
  auto account = find(accounts, name);
  if (account == accounts.end()) {
    if (!change.role || !change.password) fail("there is no user '{}'", name);
    account = accounts.insert(account, Account{.user = {name}});
  }
  account->user.role = change.role.value_or(account->user.role);
  if (change.password) {
    require_usable_password(*change.password);
    account->salt = random_bytes(16);
    account->rounds = password_rounds;
    account->hash = stretch_password(*change.password, account->salt, account->rounds);
  }
  store(accounts);
}

void Accounts::remove(const std::string& name) {
  const std::scoped_lock lock(changing_);
  std::vector<Account> accounts = all();
  const auto account = find(accounts, name);
  if (account == accounts.end()) fail("there is no user '{}'", excerpt(name));
  accounts.erase(account);
  store(accounts);
}

std::optional<Account> Accounts::check(const std::string& name, std::string_view password) const {
  std::vector<Account> accounts = all();
  const auto found = find(accounts, name);
  const Account account = found != accounts.end() ? *found : Account{.salt = "nobody", .rounds = password_rounds};
  return same_secret(stretch_password(password, account.salt, account.rounds), account.hash) ? std::optional(account)
                                                                                             : std::nullopt;
}

void LoginThrottle::attempt(const std::string& address, const std::string& name, Time now) {
  constexpr int free_attempts = 3;
  constexpr std::size_t most_remembered = 10'000;
  const std::scoped_lock lock(mutex_);
  for (auto* list : {&by_address_, &by_name_}) {
    std::erase_if(*list, [&](const auto& entry) {
      return now - entry.second.latest > (list->size() > most_remembered ? 1min : 60min);
    });
  }
  const auto wait = [&](const std::map<std::string, Failures>& list, const std::string& key,
                        std::chrono::seconds longest) {
    const auto found = list.find(key);
    if (found == list.end() || found->second.count < free_attempts) return 0s;
    const auto delay = std::min(1s * (1 << std::min(found->second.count - free_attempts, 20)), longest);
    return std::chrono::ceil<std::chrono::seconds>(found->second.latest + delay - now);
  };
  const std::string user = fold_case(excerpt(name));
  if (const auto left = std::max(wait(by_address_, address, 15min), wait(by_name_, user, 30s)); left > 0s)
    fail("too many failed logins; try again in {} s", left.count());
  for (Failures* failures : {&by_address_[address], &by_name_[user]}) *failures = {failures->count + 1, now};
}

void LoginThrottle::forgive(const std::string& address, const std::string& name) {
  const std::scoped_lock lock(mutex_);
  // Logging in as oneself must not wipe out one's guesses at another's password.
  const int own = by_name_[fold_case(excerpt(name))].count;
  by_address_[address].count = std::max(by_address_[address].count - own, 0);
  by_name_.erase(fold_case(excerpt(name)));
}

}  // namespace stile
