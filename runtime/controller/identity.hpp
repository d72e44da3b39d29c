#pragma once

#include <optional>
#include <string>

#include "runtime/controller/station.hpp"
#include "runtime/panel/host.hpp"

namespace stile {

/// Who one connection has shown itself to be.
class Identity final : public Login {
 public:
  Identity(Station& station, std::string address, bool trusts_loopback);

  std::optional<User> identify() override;
  /// Throws LoginRefused.
  void log_in(const std::string& name, const std::string& password) override;
  void log_out() override { proof_.reset(); }
  const std::string& address() const override { return address_; }
  /// Takes it for that user, with no password.
  void become(const std::string& name);

 private:
  Station& station_;
  std::string address_;
  /// It may do everything for as long as the controller has no users.
  bool trusted_;
  /// The hash of the password that it logged in with.
  std::optional<std::string> proof_;
};

}  // namespace stile
