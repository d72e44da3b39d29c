// Measures the panel with a real controller and real Chromium: how soon a change shows, what 50 panels cost the
// scan thread, and how soon a trend over a million samples opens. Usage: bench-panel EMPTY-FOLDER
#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <numeric>
#include <random>
#include <thread>

#include "common/installation.hpp"
#include "compiler/compiler.hpp"
#include "project/project_file.hpp"
#include "runtime/link/remote_controller.hpp"
#include "runtime/panel/service.hpp"
#include "tests/support/browser.hpp"

namespace stile {
namespace {

using namespace std::chrono_literals;
using test::Browser;

constexpr std::int64_t sample_count = 1'000'000;

/// 200 objects, of which 198 change once a second; and three trends, whose spans take each way through the history.
Project bench_project() {
  std::string xml = R"(<project format="1" name="Bench"><program name="Main" language="ladder">)";
  for (int rung = 1; rung <= 198; ++rung)
    xml += fmt::format("<rung>RISE(T_1SEC) ADD(%R{0} MOD 100, 1, %R{0})</rung>", rung);
  xml +=
      R"(</program><panel><screen name="Values" number="1"><numeric value="%R500" x="700" y="440"/><text text="Values" y="440"/>)";
  for (int object = 0; object < 198; ++object) {
    xml +=
        fmt::format(R"(<{} value="%R{}" x="{}" y="{}" w="44" h="38" font-size="12"/>)",
                    std::array{"numeric", "bar", "tank"}[object % 3], object + 1, object % 18 * 44, object / 18 * 40);
  }
  xml += "</screen>";
  for (const auto& [number, name, span] : {std::tuple{2, "Slow", "T#12d"}, {3, "Fast", "T#6h"}, {4, "Fast", "T#45m"}}) {
    xml += fmt::format(
        R"(<screen name="T{0}" number="{0}"><trend kind="history" w="800" h="480" span="{2}"><pen value="{1}"/></trend></screen>)",
        number, name, span);
  }
  return parse_project(
      xml + R"(</panel><tags><tag name="Slow" type="REAL"/><tag name="Fast" type="REAL"/></tags></project>)", "bench");
}

void fill_history(const std::string& folder) {
  const StateFolder state(folder);
  History history(state);
  std::mt19937 random(1);
  const std::int64_t now = PanelService::present().wall;
  for (const auto& [name, every] : {std::pair{"Slow", 1000}, {"Fast", 20}}) {
    for (std::int64_t at = 0; at < sample_count; ++at)
      history.add_sample(name, {now - (sample_count - at) * every, 45 + 30 * std::sin(static_cast<double>(at) / 5e4) +
                                                                       static_cast<double>(random() % 1000) / 100});
    if (const std::string trouble = history.flush(); !trouble.empty()) fail("{}", trouble);
  }
}

void report(const std::string& what, std::vector<double> times) {
  std::sort(times.begin(), times.end());
  fmt::print("{:58}{:8.1f}{:8.1f}{:8.1f}\n", what, times[times.size() / 2], times[times.size() * 95 / 100],
             times.back());
}

/// From just before the write is sent until the page has painted a frame in which `condition` holds.
double time_to_show(Browser& browser, RemoteController& link, const Assignment& write, const std::string& condition) {
  browser.evaluate(
      fmt::format("window.shown = new Promise((done) => new MutationObserver((_, observer) => {{ if (!({})) return; "
                  "observer.disconnect();"
                  "requestAnimationFrame(() => setTimeout(() => done(Date.now()))); }}).observe(document.body, {{ "
                  "childList: true, subtree: true }})); 0",
                  condition));
  const std::int64_t start = PanelService::present().wall;
  link.write({write});
  return browser.evaluate("window.shown").get<double>() - static_cast<double>(start);
}

/// Panels that take their frames and answer as a page does, but draw nothing, since real ones are other computers.
class Crowd {
 public:
  Crowd(std::uint16_t port, std::size_t count) {
    const std::string request =
        "GET /panel HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n"
        "Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n";
    const sockaddr_in address{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
    while (sockets_.size() < count) {
      const int socket = sockets_.emplace_back(pollfd{::socket(AF_INET, SOCK_STREAM, 0), POLLIN}).fd;
      if (::connect(socket, reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0 ||
          ::write(socket, request.data(), request.size()) < 0)
        fail("a panel cannot connect");
    }
    thread_ = std::jthread([this](const std::stop_token& stop) { listen(stop); });
  }
  ~Crowd() {
    thread_ = {};
    for (const pollfd& each : sockets_) ::close(each.fd);
  }
  Crowd(const Crowd&) = delete;
  Crowd& operator=(const Crowd&) = delete;

  std::atomic<std::size_t> bytes = 0;

 private:
  void listen(const std::stop_token& stop) {
    constexpr std::string_view no_events("\x81\x82\0\0\0\0[]", 8);
    std::vector<char> buffer(1 << 16);
    while (!stop.stop_requested() && ::poll(sockets_.data(), sockets_.size(), 50) >= 0) {
      for (const pollfd& each : sockets_) {
        const ssize_t count = each.revents != 0 ? ::read(each.fd, buffer.data(), buffer.size()) : 0;
        if (count > 0 && ::send(each.fd, no_events.data(), no_events.size(), MSG_NOSIGNAL) > 0) bytes += count;
      }
    }
  }

  std::vector<pollfd> sockets_;
  std::jthread thread_;
};

/// In microseconds for each scan.
double scan_thread_time(int process, RemoteController& link) {
  const auto spent = [process] {
    for (const auto& task : std::filesystem::directory_iterator(fmt::format("/proc/{}/task", process))) {
      std::string name;
      double nanoseconds = 0;
      std::ifstream(task.path() / "comm") >> name;
      if (name == "scan" && std::ifstream(task.path() / "schedstat") >> nanoseconds) return nanoseconds / 1000;
    }
    fail("the scan thread's time is not to be had");
  };
  const std::uint64_t scans = link.status().scans;
  const double before = spent();
  std::this_thread::sleep_for(1s);
  const double after = spent();
  return (after - before) / static_cast<double>(link.status().scans - scans);
}

void measure_page(const std::string& folder, RemoteController& link) {
  Browser browser(folder);
  browser.open(link.panel_address());
  std::this_thread::sleep_for(3s);

  fmt::print("{:58}{:>8}{:>8}{:>8}\n", "", "median", "95 %", "worst");
  std::mt19937 random(1);
  std::vector<double> times;
  for (int value = 1; value <= 200; ++value) {
    std::this_thread::sleep_for(std::chrono::milliseconds(40 + random() % 40));
    times.push_back(time_to_show(browser, link, {"%R500", std::to_string(value)},
                                 fmt::format("document.querySelector('[data-layer=s0]').textContent === '{}'", value)));
  }
  report("ms from a write to the painted page, 200 objects", times);
  for (const auto& [screen, what] : {std::pair{"2", "a million samples, 1 s apart"},
                                     {"3", "a million samples, 20 ms apart"},
                                     {"4", "135,000 samples, read one by one"}}) {
    times.clear();
    for (int round = 0; round < 20; ++round) {
      times.push_back(
          time_to_show(browser, link, {"%SR1", screen},
                       "[...document.querySelectorAll('path')].some((each) => each.getAttribute('d').length > 5000)"));
      time_to_show(browser, link, {"%SR1", "1"}, "document.title.startsWith('Values')");
    }
    report(fmt::format("ms to open a trend over {}", what), times);
  }
}

void measure_crowd(int process, std::uint16_t port, RemoteController& link) {
  // The time varies from second to second by more than the panels add, so short rounds take turns.
  std::map<std::size_t, std::vector<double>> times;
  for (int round = 0; round < 60; ++round) {
    for (const std::size_t count : {0, 50}) {
      Crowd crowd(port, count);
      std::this_thread::sleep_for(200ms);
      crowd.bytes = 0;
      times[count].push_back(scan_thread_time(process, link));
      if (crowd.bytes < count * 10'000) fail("the panels were not served");
    }
  }
  report("us of the scan thread's CPU time a scan, with no panel", times[0]);
  report("the same with 50 panels", times[50]);
  fmt::print(
      "added over all rounds: {:.1f} %\n",
      100 * (std::reduce(times[50].begin(), times[50].end()) / std::reduce(times[0].begin(), times[0].end()) - 1));
}

void measure(const std::string& folder) {
  fill_history(folder + "/state");
  const Build build = compile(bench_project());
  if (!build.succeeded()) fail("{}", build.problems.at(0).message);
  ChildProcess runtime({sibling_program("stile-runtime").string(), "--attached", "--listen", "127.0.0.1:0", "--state",
                        folder + "/state"});
  const Endpoint endpoint = parse_endpoint(runtime.read_line(60s).value().substr(6));
  RemoteController link(endpoint);
  link.download({build.image});
  link.set_mode(Mode::Run);
  measure_page(folder, link);
  measure_crowd(runtime.id(), endpoint.port, link);
}

}  // namespace
}  // namespace stile

int main(int argc, char** argv) {
  try {
    if (argc != 2) stile::fail("usage: bench-panel EMPTY-FOLDER");
    stile::measure(std::filesystem::absolute(argv[1]).string());
    return 0;
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 2;
  }
}
