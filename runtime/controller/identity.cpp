#include "runtime/controller/identity.hpp"

#include "common/text.hpp"
#include "runtime/link/remote_controller.hpp"

namespace stile {

Identity::Identity(Station& station, std::string address, bool trusts_loopback)
    : station_(station), address_(std::move(address)), trusted_(trusts_loopback && Endpoint{address_}.is_loopback()) {}

std::optional<User> Identity::identify() {
  const std::vector<Account> accounts = station_.accounts().all();
  if (accounts.empty() && trusted_) return User{"", UserRole::Administrator};
  for (const Account& account : accounts) {
    if (account.hash == proof_) return account.user;
  }
  return std::nullopt;
}

void Identity::log_in(const std::string& name, const std::string& password) {
  try {
    station_.throttle().attempt(address_, name, std::chrono::steady_clock::now());
  } catch (const Error& error) {
    throw LoginRefused(error.what());
  }
  const std::optional<Account> account = station_.accounts().check(name, password);
  station_.journal().add(Log::Audit, {"", excerpt(name), address_, account ? "login" : "login: refused"});
  if (!account) throw LoginRefused("the user name or the password is wrong");
  station_.throttle().forgive(address_, name);
  proof_ = account->hash;
}

void Identity::become(const std::string& name) {
  for (const Account& account : station_.accounts().all()) {
    if (same_name(account.user.name, name)) proof_ = account.hash;
  }
}

}  // namespace stile
