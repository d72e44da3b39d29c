// Measures the panel with a real controller and real Chromium: how soon a change shows, what 50 panels cost the
// scan thread, and how soon a trend over a million samples opens. Usage: bench-panel EMPTY-FOLDER
#include <algorithm>
#include <cmath>
#include <fstream>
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
  std::this_thread::sleep_for(4s);
  const double after = spent();
  return (after - before) / static_cast<double>(link.status().scans - scans);
}

void measure(const std::string& folder) {
  fill_history(folder + "/state");
  const Build build = compile(bench_project());
  if (!build.succeeded()) fail("{}", build.problems.at(0).message);
  ChildProcess runtime({sibling_program("stile-runtime").string(), "--attached", "--listen", "127.0.0.1:0", "--state",
                        folder + "/state"});
  RemoteController link(parse_endpoint(runtime.read_line(60s).value().substr(6)));
  link.download({build.image});
  link.set_mode(Mode::Run);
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

  // The 50 are connections from one page that is not drawn, so that Chromium's painting stays out of the figure.

  browser.call("Page.navigate", {{"url", link.panel_address() + "panel.css"}});
  browser.wait_for("document.contentType === 'text/css' && document.readyState === 'complete'");
  std::vector<double> alone, crowded, added;
  for (int round = 0; round < 9; ++round) {
    std::this_thread::sleep_for(1s);
    alone.push_back(scan_thread_time(runtime.id(), link));
    browser.evaluate(
        "window.frames_seen = 0; window.sockets = Array.from({ length: 50 }, () => new "
        "WebSocket(`ws://${location.host}/panel`));"
        "for (const each of sockets) each.onmessage = () => { ++frames_seen; each.send('[]'); }; 0");
    browser.wait_for("sockets.every((each) => each.readyState === 1)");
    std::this_thread::sleep_for(1s);
    crowded.push_back(scan_thread_time(runtime.id(), link));
    if (browser.evaluate("sockets.forEach((each) => each.close()); frames_seen") < 500)
      fail("the panels were not served");
    added.push_back(100 * (crowded.back() / alone.back() - 1));
  }
  report("us of the scan thread's CPU time a scan, with no panel", alone);
  report("the same with 50 panels", crowded);
  report("per cent added, round by round", added);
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
