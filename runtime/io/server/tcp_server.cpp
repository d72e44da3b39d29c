#include <algorithm>
#include <list>
#include <map>

#include "common/error.hpp"
#include "runtime/io/server/server.hpp"
#include "runtime/modbus/tcp_framing.hpp"

namespace stile {
namespace {

using modbus::Pdu;

struct Client {
  Channel channel;
  std::string host;
  Deadline heard;
  std::vector<std::uint8_t> input;
  std::vector<std::uint8_t> output;
  /// Since when its first request has been waiting for a scan.
  std::optional<Deadline> held_since;
};

class TcpServer final : public ModbusServer {
 public:
  TcpServer(const ServerSpec& server, Responder& responder)
      : ModbusServer(server),
        responder_(responder),
        allowed_(spec.allowed.begin(), spec.allowed.end()),
        counted_{to_string(spec.listen)} {
    status_.set(counted_);
  }

  void start() override {
    if (std::exchange(started_, true)) return;
    listen();
    status_.set(counted_);
    worker_.start("modbus server", [this] {
      while (!worker_.is_stopping()) serve();
    });
  }

 private:
  void listen() {
    try {
      listener_ = Channel::listen(spec.listen);
      counted_.place = to_string(Endpoint{spec.listen.host, local_endpoint(listener_->handle()).port});
      counted_.problem.clear();
    } catch (const Error& error) {
      counted_.problem = fmt::format("cannot listen: {}", error.what());
      resting_until_ = after(second);
    }
  }

  void serve() {
    const Deadline now = clock_now();
    const bool resting = now < resting_until_;
    if (!listener_ && !resting) listen();
    Deadline deadline = resting || !listener_ ? resting_until_ : Deadline::max();
    awaited_.assign({{}, {listener_ && !resting ? listener_->handle() : -1}});
    for (const Client& client : clients_) {
      // One that does not take its replies is not heard either, so nothing piles up.
      awaited_.push_back(
          {client.held_since ? -1 : client.channel.handle(), client.output.empty(), !client.output.empty()});
      if (client.held_since) deadline = after(millisecond, now);
    }
    counted_.clients = clients_.size();
    status_.change([this](ServerStatus& status) { status = counted_; });
    worker_.wait(awaited_, deadline);
    auto ready = awaited_.begin() + 2;
    clients_.remove_if([&](Client& client) { return (ready++->ready || client.held_since) && !talk(client); });
    if (awaited_[1].ready) admit();
  }

  void admit() {
    try {
      std::optional<std::pair<Channel, std::string>> caller = listener_->accept();
      if (!caller) return;
      const auto lists_it = [&](const AddressRange& range) { return range.contains(caller->second); };
      if (!allowed_.empty() && std::none_of(allowed_.begin(), allowed_.end(), lists_it)) {
        ++counted_.refused;
        return;
      }
      if (clients_.size() == max_modbus_clients) make_room();
      clients_.push_back({std::move(caller->first), caller->second, clock_now()});
    } catch (const Error&) {
      // Out of handles, most likely: trying again at once would spin.
      resting_until_ = after(100 * millisecond);
    }
  }

  /// The quietest client of the address with the most, so that one which leaks connections loses only its own.
  void make_room() {
    std::map<std::string, int> counts;
    for (const Client& client : clients_) ++counts[client.host];
    clients_.erase(std::min_element(clients_.begin(), clients_.end(), [&](const Client& a, const Client& b) {
      return std::pair(-counts[a.host], a.heard) < std::pair(-counts[b.host], b.heard);
    }));
  }

  /// False once it is to be dropped.
  bool talk(Client& client) {
    try {
      if (client.output.empty() && !client.held_since) {
        std::array<std::uint8_t, 520> bytes;
        client.input.insert(client.input.end(), bytes.begin(), bytes.begin() + client.channel.read(bytes));
        client.heard = clock_now();
      }
      const bool in_step = answer_all(client);
      if (!client.output.empty()) {
        const auto sent = static_cast<std::ptrdiff_t>(client.channel.write_some(client.output));
        client.output.erase(client.output.begin(), client.output.begin() + sent);
      }
      if (!in_step) ++counted_.bad_frames;
      return in_step;
    } catch (const Error&) {
      if (!client.input.empty()) ++counted_.bad_frames;
      return false;
    }
  }

  /// False if what has come is not Modbus.
  bool answer_all(Client& client) {
    std::vector<std::uint8_t>& input = client.input;
    while (const std::optional<modbus::TcpFrame> request = modbus::first_tcp_frame(input)) {
      const std::optional<Pdu> reply = answer(client, request->unit, request->pdu);
      if (!reply) break;
      modbus::append_tcp_frame(client.output, {request->transaction, request->unit, *reply});
      input.erase(input.begin(), input.begin() + static_cast<std::ptrdiff_t>(request->size()));
    }
    return modbus::may_start_tcp_frame(input);
  }

  std::optional<Pdu> answer(Client& client, std::uint8_t unit, const Pdu& request) {
    const bool is_ours = spec.unit == 0 || unit == spec.unit || unit == 0 || unit == UINT8_MAX;
    const bool may_wait = !client.held_since || clock_now() < after(longest_coil_wait, *client.held_since);
    const std::optional<Pdu> reply = is_ours ? responder_.answer(request, rights(), may_wait)
                                             : exception_reply(request, modbus::Exception::NoTarget);
    if (!reply) {
      if (!client.held_since) client.held_since = clock_now();
      return reply;
    }
    client.held_since.reset();
    ++counted_.requests;
    if ((reply->byte(0) & modbus::exception_flag) != 0) ++counted_.exceptions;
    return reply;
  }

  Responder& responder_;
  std::vector<AddressRange> allowed_;
  ServerStatus counted_;
  std::optional<Channel> listener_;
  std::list<Client> clients_;
  std::vector<Awaited> awaited_;
  Deadline resting_until_;
  bool started_ = false;
  Worker worker_;
};

}  // namespace

std::shared_ptr<ModbusServer> make_tcp_server(const ServerSpec& spec, Responder& responder) {
  return std::make_shared<TcpServer>(spec, responder);
}

}  // namespace stile
