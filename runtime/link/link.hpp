#pragma once

#include <string>
#include <string_view>

#include "runtime/link/controller_api.hpp"
#include "runtime/link/transport.hpp"

namespace stile {

inline constexpr int link_version = 1;

/// Carries out one link message and returns the reply. A bad message gets a refusal, never an exception.
std::string answer_link_message(ControllerApi& controller, std::string_view message);

/// A controller at the other end of the link. Besides refusals, any call may throw LinkLost.
class RemoteController final : public ControllerApi {
 public:
  explicit RemoteController(const Endpoint& endpoint);

  void download(std::string_view image) override;
  void set_mode(Mode mode) override;
  void cold_restart() override;
  void write(const std::vector<Assignment>& values) override;
  void force(const Assignment& value) override;
  void release(const std::string& name) override;
  void release_all() override;
  Sample sample(const SampleRequest& request) override;

 private:
  MessageClient client_;
};

}  // namespace stile
