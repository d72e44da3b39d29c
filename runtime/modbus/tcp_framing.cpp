#include "runtime/modbus/tcp_framing.hpp"

namespace stile::modbus {
namespace {

using Bytes = std::span<const std::uint8_t>;

constexpr std::size_t protocol_at = 2, length_at = 4, unit_at = 6;

std::uint16_t word(Bytes bytes, std::size_t at) { return static_cast<std::uint16_t>(bytes[at] << 8 | bytes[at + 1]); }

}  // namespace

bool may_start_tcp_frame(Bytes bytes) {
  if (bytes.size() < TcpFrame::header_size) return true;
  const std::size_t length = word(bytes, length_at);
  return word(bytes, protocol_at) == 0 && length >= 2 && length <= Pdu::max_size + 1;
}

std::optional<TcpFrame> first_tcp_frame(Bytes bytes) {
  if (bytes.size() < TcpFrame::header_size || !may_start_tcp_frame(bytes)) return std::nullopt;
  // The length counts the unit too.
  const std::size_t pdu_size = word(bytes, length_at) - 1U;
  if (bytes.size() < TcpFrame::header_size + pdu_size) return std::nullopt;
  return TcpFrame{word(bytes, 0), bytes[unit_at], Pdu(bytes.subspan(TcpFrame::header_size, pdu_size))};
}

void append_tcp_frame(std::vector<std::uint8_t>& bytes, const TcpFrame& frame) {
  const std::array<std::uint8_t, TcpFrame::header_size> header{static_cast<std::uint8_t>(frame.transaction >> 8),
                                                               static_cast<std::uint8_t>(frame.transaction),
                                                               0,
                                                               0,
                                                               0,
                                                               static_cast<std::uint8_t>(frame.pdu.size() + 1),
                                                               frame.unit};
  bytes.insert(bytes.end(), header.begin(), header.end());
  bytes.insert(bytes.end(), frame.pdu.bytes().begin(), frame.pdu.bytes().end());
}

}  // namespace stile::modbus
