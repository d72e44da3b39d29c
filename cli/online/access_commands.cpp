#include <algorithm>
#include <iostream>

#include "cli/online/commands.hpp"
#include "common/text.hpp"
#include "runtime/controller/accounts.hpp"

namespace stile {
namespace {

/// A controller's users, in its folder or across the link.
class UserList {
 public:
  UserList(const LinkOptions& link, const std::string& state_folder) : folder_(state_folder) {
    if (state_folder.empty()) remote_.emplace(link);
  }

  std::vector<User> all() const { return remote_ ? (*remote_)->users() : local_.users(); }
  void change(const UserChange& change) { remote_ ? (*remote_)->change_user(change) : local_.change(change); }
  void remove(const std::string& name) { remote_ ? (*remote_)->remove_user(name) : local_.remove(name); }

 private:
  StateFolder folder_;
  Accounts local_{folder_};
  std::optional<OpenLink> remote_;
};

}  // namespace

void log_command(const LinkOptions& link, Log which, std::size_t count) {
  const std::vector<LogEntry> entries = OpenLink(link)->log(which, count);
  if (link.json) return print_json(entries);
  for (const LogEntry& entry : entries) {
    const std::string who = which != Log::Faults && !(entry.user + entry.address).empty()
                                ? std::string(trim(entry.user + " " + entry.address)) + "  "
                                : "";
    std::cout << printable(entry.time + "  " + who + entry.text) << '\n';
  }
}

void list_users_command(const LinkOptions& link, const UserOptions& options) {
  const std::vector<User> users = UserList(link, options.state_folder).all();
  if (link.json) return print_json(users);
  for (const User& user : users) std::cout << fmt::format("{:15}{}\n", name_of(user.role), printable(user.name));
  if (users.empty())
    std::cout << "There are no users, so the controller serves only loopback, and anyone there may do anything\n";
}

void change_user_command(const LinkOptions& link, const UserOptions& options, bool is_new, bool sets_password) {
  UserChange change{options.name, options.role.empty() ? std::nullopt : std::optional(user_role_named(options.role))};
  UserList list(link, options.state_folder);
  for (const User& user : is_new ? list.all() : std::vector<User>()) {
    if (same_name(user.name, options.name)) fail("there is already a user '{}'", user.name);
  }
  if (sets_password) change.password = ask_password("STILE_NEW_PASSWORD", "New password of " + options.name, true);
  list.change(change);
}

void remove_user_command(const LinkOptions& link, const UserOptions& options) {
  UserList(link, options.state_folder).remove(options.name);
}

}  // namespace stile
