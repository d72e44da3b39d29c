#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "common/error.hpp"

namespace stile {

inline constexpr std::size_t max_message_bytes = std::size_t{96} << 20;
inline constexpr std::string_view link_path = "/link";

struct Endpoint {
  std::string host = "127.0.0.1";
  std::uint16_t port = 0;
};

/// `HOST:PORT`, with an IPv6 host in square brackets. Throws Error.
Endpoint parse_endpoint(std::string_view text);
std::string to_string(const Endpoint& endpoint);

/// The connection failed, as opposed to the controller refusing a request.
class LinkLost : public Error {
 public:
  using Error::Error;
};

/// Answers each WebSocket message on `link_path`, on a thread of its own.
class MessageServer {
 public:
  using Handler = std::function<std::string(std::string_view)>;

  /// Port 0 picks a free one. Throws Error, also for an address beyond loopback.
  MessageServer(const Endpoint& endpoint, Handler handler);
  ~MessageServer();

  Endpoint endpoint() const;

 private:
  class Listener;
  std::unique_ptr<Listener> listener_;
};

class MessageClient {
 public:
  /// Throws LinkLost.
  explicit MessageClient(const Endpoint& endpoint);
  ~MessageClient();

  /// Sends a message and waits for the answer. Throws LinkLost.
  std::string exchange(std::string_view message);

 private:
  class Socket;
  std::unique_ptr<Socket> socket_;
};

}  // namespace stile
