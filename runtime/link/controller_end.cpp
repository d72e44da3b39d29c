#include "common/bytes.hpp"
#include "common/installation.hpp"
#include "common/text.hpp"
#include "runtime/link/link.hpp"
#include "runtime/link/messages.hpp"

namespace stile {
namespace {

constexpr int max_message_depth = 8;
constexpr std::size_t max_message_items = 1'000'000;

Json parse_message(std::string_view message) {
  std::size_t items = 0;
  return Json::parse(message, [&](int depth, Json::parse_event_t /*event*/, Json& /*parsed*/) {
    if (depth > max_message_depth) fail("the message nests deeper than {} levels", max_message_depth);
    if (++items > max_message_items) fail("the message has more than {} items", max_message_items);
    return true;
  });
}

Json carry_out(ControllerApi& controller, const Json& request) {
  const auto op = request.at("op").get<std::string>();
  if (op == "hello") return {{"link", link_version}, {"version", version()}};
  if (op == "sample") return controller.sample(request.get<SampleRequest>());
  if (op == "download") {
    controller.download(from_base64(request.at("image").get_ref<const std::string&>()));
  } else if (op == "mode") {
    controller.set_mode(request.at("mode").get<Mode>());
  } else if (op == "cold-restart") {
    controller.cold_restart();
  } else if (op == "write") {
    controller.write(request.at("values").get<std::vector<Assignment>>());
  } else if (op == "force") {
    controller.force(request.get<Assignment>());
  } else if (op == "release") {
    controller.release(request.at("name").get<std::string>());
  } else if (op == "release-all") {
    controller.release_all();
  } else {
    fail("there is no operation '{}'", excerpt(op));
  }
  return Json::object();
}

}  // namespace

std::string answer_link_message(ControllerApi& controller, std::string_view message) {
  Json reply;
  try {
    reply = carry_out(controller, parse_message(message));
  } catch (const Json::exception& error) {
    reply = {{"error", "the message is malformed: " + std::string(error.what()).substr(0, 200)}};
  } catch (const std::exception& error) {
    reply = {{"error", error.what()}};
  }
  reply["ok"] = !reply.contains("error");
  return message_text(reply);
}

}  // namespace stile
