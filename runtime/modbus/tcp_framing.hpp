// Modbus over TCP.
#pragma once

#include <vector>

#include "runtime/modbus/transaction.hpp"

namespace stile::modbus {

struct TcpFrame {
  static constexpr std::size_t header_size = 7;

  std::uint16_t transaction = 0;
  std::uint8_t unit = 0;
  Pdu pdu;

  std::size_t size() const { return header_size + pdu.size(); }
};

/// False once the bytes start with a header that is not Modbus. There is no telling where the next frame would start.
bool may_start_tcp_frame(std::span<const std::uint8_t> bytes);
/// Nothing unless the bytes start with a whole one.
std::optional<TcpFrame> first_tcp_frame(std::span<const std::uint8_t> bytes);
void append_tcp_frame(std::vector<std::uint8_t>& bytes, const TcpFrame& frame);

}  // namespace stile::modbus
