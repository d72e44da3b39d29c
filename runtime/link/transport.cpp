#include "runtime/link/transport.hpp"

#include <thread>
#include <utility>

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/beast/core.hpp>
#include <boost/beast/http.hpp>
#include <boost/beast/websocket.hpp>

// Both ends share this file because Beast is slow to compile.

namespace stile {
namespace {

namespace asio = boost::asio;
namespace beast = boost::beast;
namespace http = beast::http;
namespace websocket = beast::websocket;
using Tcp = asio::ip::tcp;
using WebSocket = websocket::stream<Tcp::socket, false>;
using namespace std::chrono_literals;

constexpr auto patience = 15s;

/// One completion type for every step keeps the number of Beast instantiations down.
struct Step {
  std::function<void(beast::error_code)> next;

  void operator()(beast::error_code error, std::size_t /*bytes*/ = 0) const { next(error); }
};

class Conversation : public std::enable_shared_from_this<Conversation> {
 public:
  Conversation(Tcp::socket socket, const MessageServer::Handler& handler)
      : socket_(std::move(socket)), deadline_(socket_.get_executor(), patience), handler_(handler) {}

  void start() {
    deadline_.async_wait([weak = weak_from_this()](beast::error_code cancelled) {
      if (const auto self = weak.lock(); self && !cancelled) self->socket_.next_layer().close(cancelled);
    });
    http::async_read(socket_.next_layer(), buffer_, request_, then(&Conversation::route));
  }

 private:
  Step then(void (Conversation::*next)()) {
    return {[self = shared_from_this(), next](beast::error_code error) {
      if (!error && next) (*self.*next)();
    }};
  }

  void route() {
    const std::string_view target(request_.target().data(), request_.target().size());
    if (!websocket::is_upgrade(request_) || target != link_path) {
      return refuse("404 Not Found", "This is a Stile controller. It speaks its link protocol at /link.\n");
    }
    // Only browsers send an origin, and no web page may drive a controller.
    if (request_.count(http::field::origin) > 0) return refuse("403 Forbidden", "Web pages may not use the link.\n");
    deadline_.cancel();
    socket_.set_option(websocket::stream_base::timeout::suggested(beast::role_type::server));
    socket_.read_message_max(max_message_bytes);
    socket_.auto_fragment(false);
    socket_.async_accept(request_, then(&Conversation::listen));
  }

  void refuse(std::string_view status, std::string_view text) {
    reply_ = fmt::format("HTTP/1.1 {}\r\nContent-Type: text/plain\r\nContent-Length: {}\r\nConnection: close\r\n\r\n{}",
                         status, text.size(), text);
    asio::async_write(socket_.next_layer(), asio::buffer(reply_), then(nullptr));
  }

  void listen() {
    buffer_ = {};
    socket_.async_read(buffer_, then(&Conversation::answer));
  }

  void answer() {
    reply_ = handler_({static_cast<const char*>(buffer_.data().data()), buffer_.size()});
    socket_.async_write(asio::const_buffer(reply_.data(), reply_.size()), then(&Conversation::listen));
  }

  WebSocket socket_;
  asio::steady_timer deadline_;
  const MessageServer::Handler& handler_;
  beast::flat_buffer buffer_;
  http::request<http::empty_body> request_;
  std::string reply_;
};

Tcp::endpoint loopback_endpoint(const Endpoint& endpoint) {
  beast::error_code error;
  const asio::ip::address address = asio::ip::make_address(endpoint.host, error);
  if (error || !address.is_loopback()) {
    fail("cannot use {}: the link has no access control, so it is limited to loopback addresses such as 127.0.0.1",
         to_string(endpoint));
  }
  return {address, endpoint.port};
}

}  // namespace

class MessageServer::Listener {
 public:
  Listener(const Endpoint& endpoint, Handler handler) : handler_(std::move(handler)) {
    try {
      acceptor_ = Tcp::acceptor(io_, loopback_endpoint(endpoint));
    } catch (const boost::system::system_error& error) {
      fail("cannot listen on {}: {}", to_string(endpoint), error.code().message());
    }
    endpoint_ = {endpoint.host, acceptor_.local_endpoint().port()};
    accept();
    thread_ = std::jthread([this] { io_.run(); });
  }
  ~Listener() { io_.stop(); }

  const Endpoint& endpoint() const { return endpoint_; }

 private:
  void accept() {
    acceptor_.async_accept([this](beast::error_code error, Tcp::socket socket) {
      if (error) {
        // Out of descriptors, most likely: trying again at once would spin.
        retry_.expires_after(100ms);
        retry_.async_wait([this](beast::error_code) { accept(); });
        return;
      }
      socket.set_option(Tcp::no_delay(true), error);
      std::make_shared<Conversation>(std::move(socket), handler_)->start();
      accept();
    });
  }

  Handler handler_;
  asio::io_context io_;
  Tcp::acceptor acceptor_{io_};
  asio::steady_timer retry_{io_};
  Endpoint endpoint_;
  std::jthread thread_;
};

MessageServer::MessageServer(const Endpoint& endpoint, Handler handler)
    : listener_(std::make_unique<Listener>(endpoint, std::move(handler))) {}
MessageServer::~MessageServer() = default;
Endpoint MessageServer::endpoint() const { return listener_->endpoint(); }

class MessageClient::Socket {
 public:
  explicit Socket(const Endpoint& endpoint) : peer_(to_string(endpoint)) {
    socket_.next_layer().async_connect(loopback_endpoint(endpoint), step());
    finish();
    socket_.next_layer().set_option(Tcp::no_delay(true));
    socket_.read_message_max(max_message_bytes);
    socket_.async_handshake(peer_, std::string(link_path), step());
    finish();
  }

  std::string exchange(std::string_view message) {
    socket_.async_write(asio::const_buffer(message.data(), message.size()), step());
    finish();
    beast::flat_buffer reply;
    socket_.async_read(reply, step());
    finish();
    return beast::buffers_to_string(reply.data());
  }

 private:
  Step step() {
    return {[this](beast::error_code error) { result_ = error; }};
  }

  void finish() {
    io_.restart();
    io_.run_for(patience);
    if (!io_.stopped()) {
      socket_.next_layer().close(result_);
      io_.run();
      result_ = asio::error::timed_out;
    }
    if (result_) throw LinkLost(fmt::format("no link to the controller at {}: {}", peer_, result_.message()));
  }

  std::string peer_;
  asio::io_context io_;
  WebSocket socket_{io_};
  beast::error_code result_;
};

MessageClient::MessageClient(const Endpoint& endpoint) : socket_(std::make_unique<Socket>(endpoint)) {}
MessageClient::~MessageClient() = default;
std::string MessageClient::exchange(std::string_view message) { return socket_->exchange(message); }

}  // namespace stile
