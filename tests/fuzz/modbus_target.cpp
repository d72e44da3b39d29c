// The input is what arrives over TCP, RTU and ASCII. It is also taken as one PDU, as if its checksum had been right.
#include <algorithm>

#include "runtime/io/server/responder.hpp"
#include "runtime/modbus/framing.hpp"
#include "runtime/modbus/tcp_framing.hpp"
#include "tests/fuzz/samples.hpp"
#include "tests/fuzz/target.hpp"

namespace stile::fuzz {
namespace {

using namespace modbus;
using Bytes = std::span<const std::uint8_t>;
using Expects = FrameReader::Expects;

constexpr std::array client_functions{
    Function::ReadCoils,          Function::ReadDiscreteInputs, Function::ReadHoldingRegisters,
    Function::ReadInputRegisters, Function::WriteCoil,          Function::WriteRegister,
    Function::WriteCoils,         Function::WriteRegisters,     Function::MaskRegister};

/// It lasts from one input to the next, since it is slow to make. What it holds decides nothing.
struct Server {
  Server() { responder.serve(memory); }

  Machine machine{std::make_shared<const Image>(decode_image(sample_file("connections-image-1.bin")))};
  std::shared_ptr<ServedMemory> memory = std::make_shared<ServedMemory>(machine.image());
  Responder responder;
};

std::vector<Pdu> read_line(Bytes bytes, Framing framing, Expects expects, std::size_t piece) {
  FrameReader reader(framing, expects);
  std::vector<Pdu> found;
  for (bool quiet = false; !quiet;) {
    quiet = bytes.empty();
    const std::size_t count = std::min(piece, bytes.size());
    reader.add(bytes.first(count));
    bytes = bytes.subspan(count);
    while (const std::optional<Frame> frame = reader.next(quiet)) found.push_back(frame->pdu);
  }
  require(!reader.is_in_frame(), "silence ends every frame");
  return found;
}

bool same(const Pdu& one, const Pdu& other) { return std::ranges::equal(one.bytes(), other.bytes()); }

/// True unless it gets an exception.
bool serve(const Pdu& request) {
  static Server server;
  const std::optional<Pdu> reply = server.responder.answer(request, {}, false);
  require(reply && (reply->byte(0) | exception_flag) == (request.byte(0) | exception_flag), "a request gets its reply");
  server.memory->apply_writes(server.machine);
  for (const Framing framing : {Framing::Rtu, Framing::Ascii}) {
    const std::vector<Pdu> heard = read_line(encode({1, *reply}, framing), framing, Expects::Replies, 7);
    require(heard.size() == 1 && same(heard[0], *reply), "a client reads a reply as it was sent");
  }
  return (reply->byte(0) & exception_flag) == 0;
}

void take_as_reply(const Pdu& reply) {
  const auto function = static_cast<Function>(reply.byte(0) & ~exception_flag);
  const unsigned fitting = !is_read(function)               ? reply.word(3)
                           : holds_bits(table_of(function)) ? reply.byte(1) * 8U
                                                            : reply.byte(1) / 2U;
  for (const unsigned count : {1U, fitting}) {
    Transaction asked{.function = function, .offset = reply.word(1), .count = static_cast<std::uint16_t>(count)};
    if (asked.is_valid()) require(!describe(take_reply(reply, asked)).empty(), "an outcome can be told");
  }
}

std::string run_modbus(std::string_view input) {
  const Bytes bytes(reinterpret_cast<const std::uint8_t*>(input.data()), input.size());
  if (bytes.empty()) return "nothing came";
  std::vector<Pdu> requests{Pdu(bytes)};
  take_as_reply(requests[0]);
  for (const Framing framing : {Framing::Rtu, Framing::Ascii}) {
    const std::size_t piece = 1 + bytes.back() % 32;
    std::ranges::copy(read_line(bytes, framing, Expects::Requests, piece), std::back_inserter(requests));
    std::ranges::for_each(read_line(bytes, framing, Expects::Replies, piece), take_as_reply);
  }
  Bytes rest = bytes;
  while (const std::optional<TcpFrame> frame = first_tcp_frame(rest)) {
    std::vector<std::uint8_t> written;
    append_tcp_frame(written, *frame);
    require(std::ranges::equal(written, rest.first(frame->size())), "a TCP frame is written as it was read");
    requests.push_back(frame->pdu);
    rest = rest.subspan(frame->size());
  }
  return std::ranges::count_if(requests, serve) > 0 ? std::string(accepted) : "no request was carried out";
}

Seeds modbus_seeds() {
  Seeds seeds{std::string("\x17\x1B\x58\0\2\x1B\x58\0\2\4abcd", 14), std::string("\3\2\0\7", 4), "\x83\2"};
  for (const Function function : client_functions) {
    const auto count = static_cast<std::uint16_t>(std::min(2U, most_items(function)));
    const Pdu request = request_of({.function = function, .offset = 7000, .count = count});
    std::vector<std::uint8_t> tcp;
    append_tcp_frame(tcp, {1, 1, request});
    for (const auto& bytes : {tcp, encode({1, request}, Framing::Rtu), encode({1, request}, Framing::Ascii)})
      seeds.emplace_back(bytes.begin(), bytes.end());
  }
  return seeds;
}

}  // namespace

const Target modbus_target{"modbus", run_modbus, modbus_seeds, false};

}  // namespace stile::fuzz
