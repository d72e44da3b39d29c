#include <charconv>

#include "common/text.hpp"
#include "runtime/link/transport.hpp"

namespace stile {

Endpoint parse_endpoint(std::string_view text) {
  const std::size_t colon = text.ends_with(']') ? std::string_view::npos : text.rfind(':');
  const std::string usual = std::to_string(usual_port);
  std::string_view host = text.substr(0, colon);
  const std::string_view port = colon == std::string_view::npos ? usual : text.substr(colon + 1);
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  Endpoint endpoint{same_name(host, "localhost") ? "127.0.0.1" : std::string(host)};
  const auto [end, error] = std::from_chars(port.data(), port.data() + port.size(), endpoint.port);
  if (host.empty() || host.find_first_of(" /") != std::string_view::npos || error != std::errc() ||
      end != port.data() + port.size()) {
    fail("'{}' is not an address; write HOST:PORT, as in 127.0.0.1:8460", excerpt(text));
  }
  return endpoint;
}

std::string to_string(const Endpoint& endpoint) {
  const bool ipv6 = endpoint.host.find(':') != std::string::npos;
  return fmt::format("{}:{}", ipv6 ? "[" + endpoint.host + "]" : endpoint.host, endpoint.port);
}

}  // namespace stile
