#include "common/bytes.hpp"
#include "runtime/link/link.hpp"
#include "runtime/link/messages.hpp"

namespace stile {
namespace {

template <typename Result = Json>
Result ask(MessageClient& client, std::string_view op, Json request = Json::object()) {
  request["op"] = op;
  try {
    const Json reply = Json::parse(client.exchange(message_text(request)));
    if (!reply.at("ok").get<bool>()) throw Error(reply.at("error").get<std::string>());
    return reply.get<Result>();
  } catch (const Json::exception& error) {
    throw LinkLost(fmt::format("the controller's reply is malformed: {}", error.what()));
  }
}

}  // namespace

RemoteController::RemoteController(const Endpoint& endpoint) : client_(endpoint) {
  if (ask(client_, "hello")["link"] != link_version)
    throw LinkLost("the controller speaks another version of the link");
}

void RemoteController::download(std::string_view image) { ask(client_, "download", {{"image", to_base64(image)}}); }
void RemoteController::set_mode(Mode mode) { ask(client_, "mode", {{"mode", mode}}); }
void RemoteController::cold_restart() { ask(client_, "cold-restart"); }
void RemoteController::write(const std::vector<Assignment>& values) { ask(client_, "write", {{"values", values}}); }
void RemoteController::force(const Assignment& value) { ask(client_, "force", value); }
void RemoteController::release(const std::string& name) { ask(client_, "release", {{"name", name}}); }
void RemoteController::release_all() { ask(client_, "release-all"); }

Sample RemoteController::sample(const SampleRequest& request) {
  auto sample = ask<Sample>(client_, "sample", request);
  if (sample.readings.size() != request.names.size() || sample.probes.size() != request.probes.size()) {
    throw LinkLost("the controller's reply does not match the request");
  }
  return sample;
}

}  // namespace stile
