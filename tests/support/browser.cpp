#include "tests/support/browser.hpp"

#include <unistd.h>

#include <thread>

#include "common/bytes.hpp"
#include "common/error.hpp"

namespace stile::test {
namespace {

using Json = nlohmann::json;
using namespace std::chrono_literals;

std::vector<std::string> command_for(const std::string& folder) {
  // Chromium reads descriptor 3 and writes 4, and ends each message with a zero.
  std::vector<std::string> command{
      "bash",
      "-c",
      R"(HOME=$0 exec chromium "$@" 3<&0 4> >(stdbuf -o0 tr '\0' '\n') </dev/null >/dev/null 2>&1)",
      folder,
      "--headless",
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      "--remote-debugging-pipe",
      "--user-data-dir=" + folder + "/profile"};
  if (::geteuid() == 0) command.emplace_back("--no-sandbox");
  command.emplace_back("about:blank");
  return command;
}

std::string locating(const std::string& text) {
  return fmt::format(
      "(() => {{ const found = [...document.querySelectorAll('body:not(.lost) text')].findLast((each) => "
      "each.textContent === {});"
      "const box = found?.getBoundingClientRect(); return box && [box.x + box.width / 2, box.y + box.height / 2]; "
      "}})()",
      Json(text).dump());
}

}  // namespace

Browser::Browser(const std::string& folder) : process_(command_for(folder)) {
  call("Browser.setDownloadBehavior", {{"behavior", "allow"}, {"downloadPath", folder}});
  const Json target = call("Target.createTarget", {{"url", "about:blank"}});
  session_ = call("Target.attachToTarget", {{"targetId", target["targetId"]}, {"flatten", true}})["sessionId"];
  resize(1000, 600);
}

Browser::~Browser() {
  // Its helpers go on writing to the profile unless it ends them itself.
  process_.write(std::string(R"({"id":0,"method":"Browser.close"})") + '\0');
  while (process_.read_line(20s)) continue;
}

Json Browser::call(const std::string& method, const Json& parameters) {
  Json request{{"id", next_id_++}, {"method", method}, {"params", parameters}};
  if (!session_.empty()) request["sessionId"] = session_;
  process_.write(request.dump() + '\0');
  while (const std::optional<std::string> line = process_.read_line(120s)) {
    const Json reply = Json::parse(*line);
    if (reply.value("id", 0) != request["id"]) continue;
    if (reply.contains("error")) fail("{}: {}", method, reply["error"].dump());
    return reply["result"];
  }
  fail("Chromium did not answer {}", method);
}

void Browser::open(const std::string& address) {
  call("Page.navigate", {{"url", address}});
  wait_for("document.querySelector('body:not(.lost) svg g') !== null");
}

void Browser::resize(int width, int height) {
  call("Emulation.setDeviceMetricsOverride",
       {{"width", width}, {"height", height}, {"deviceScaleFactor", 1}, {"mobile", false}});
}

Json Browser::evaluate(const std::string& script) {
  const Json result =
      call("Runtime.evaluate", {{"expression", script}, {"returnByValue", true}, {"awaitPromise", true}});
  if (result.contains("exceptionDetails")) fail("{}: {}", script, result["exceptionDetails"].dump());
  return result["result"].value("value", Json());
}

Json Browser::wait_for(const std::string& script) {
  for (const auto deadline = std::chrono::steady_clock::now() + 60s; std::chrono::steady_clock::now() < deadline;
       std::this_thread::sleep_for(10ms)) {
    if (Json value = evaluate(script); !value.is_null() && value != false && value != 0) return value;
  }
  fail("this never held: {}\nThe page has: {}", script,
       evaluate("[...document.querySelectorAll('text')].map((each) => each.textContent).join('|')").dump());
}

Point Browser::find(const std::string& text) {
  const Json place = wait_for(locating(text));
  return {place[0], place[1]};
}

bool Browser::shows(const std::string& text) { return !evaluate(locating(text)).is_null(); }

void Browser::mouse(const std::string& type, Point at) {
  call("Input.dispatchMouseEvent", {{"type", type},
                                    {"x", at.x},
                                    {"y", at.y},
                                    {"button", "left"},
                                    {"buttons", type == "mouseReleased" ? 0 : 1},
                                    {"clickCount", 1}});
}

void Browser::click(Point at) {
  for (const char* type : {"mousePressed", "mouseReleased"}) mouse(type, at);
}

void Browser::tap(const std::string& text) {
  const Point at = find(text);
  call("Input.dispatchTouchEvent",
       {{"type", "touchStart"}, {"touchPoints", Json::array({{{"x", at.x}, {"y", at.y}}})}});
  call("Input.dispatchTouchEvent", {{"type", "touchEnd"}, {"touchPoints", Json::array()}});
}

void Browser::key(const std::string& name) {
  for (const char* type : {"keyDown", "keyUp"}) call("Input.dispatchKeyEvent", {{"type", type}, {"key", name}});
}

void Browser::type(const std::string& text) {
  for (const char character : text) key(std::string(1, character));
}

std::string Browser::screenshot() { return from_base64(call("Page.captureScreenshot")["data"].get<std::string>()); }

}  // namespace stile::test
