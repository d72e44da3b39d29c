// The panel in real Chromium, served by a real controller.
#include "tests/support/browser.hpp"

#include <csignal>

#include "common/bytes.hpp"
#include "common/files.hpp"
#include "project/templates.hpp"
#include "tests/support/panel_rig.hpp"
#include "tests/support/runtime.hpp"

namespace stile::test {
namespace {

const std::string is_lost = "getComputedStyle(document.getElementById('link')).display === 'block'";

class InChromium : public testing::Test {
 protected:
  void open(const Project& project) {
    runtime.run(project);
    browser.open(runtime.link.panel_address());
  }
  std::string audit() {
    Lines lines;
    for (const LogEntry& entry : runtime.link.log(Log::Audit, 100)) lines.push_back(entry.user + " " + entry.text);
    return join(lines, "\n");
  }

  Scratch scratch;
  Runtime runtime{{"--state", scratch / "state"}};
  Browser browser{scratch / ""};
};

TEST_F(InChromium, PressesAButtonEntersASetPointAcknowledgesAnAlarmAndReadsATrend) {
  open(load_template("production-line"));
  browser.tap("Start");
  browser.find("Running");
  EXPECT_TRUE(runtime.comes_to("Start_Key", "FALSE"));

  browser.click("Settings");
  browser.click("500 ml");
  browser.find("100 to 1500 ml");
  for (const char* key : {"9", "9", "OK"}) browser.tap(key);
  browser.find("Give a whole number from 100 to 1500");
  EXPECT_EQ(runtime.values("Volume"), "500");
  browser.type("750");
  browser.key("Enter");
  browser.find("750 ml");
  EXPECT_EQ(runtime.values("Volume"), "750");

  runtime.link.write({{"Level", "150"}});
  browser.find("The tank is low");
  EXPECT_EQ(runtime.values("%SR181"), "1");
  browser.click("Acknowledge");
  EXPECT_TRUE(runtime.comes_to("%SR181", "0"));

  browser.resize(640, 480);
  browser.click("Trends");
  browser.find("Bottle volume: 750");
  browser.find("Tank level, %: 15");
  browser.click("CSV");
  ASSERT_TRUE(eventually([&] { return std::filesystem::exists(scratch / "history.csv"); }));
  EXPECT_THAT(read_file(scratch / "history.csv"),
              AllOf(HasSubstr("Z,INT_TO_REAL(Level) / 10.0,15\n"), HasSubstr("Z,Speed,60\n")));
  EXPECT_THAT(audit(), AllOf(HasSubstr("panel Overview: hold Start_Key"), HasSubstr("write Volume = 750"),
                             HasSubstr("acknowledge Low_Level")));
  EXPECT_THAT(runtime.stile({"log", "--alarms"}).out, HasSubstr("Low_Level acknowledged: The tank is low"));
  EXPECT_THAT(runtime.stile({"history", "speed", "--from", "1h"}).out,
              AllOf(StartsWith("time,name,value\n"), HasSubstr("Z,speed,60\n")));
  EXPECT_EQ(runtime.stile({"history", "Speed", "--to", "2001-01-01T12:00:00"}).out, "time,name,value\n");
  EXPECT_THAT(runtime.stile({"history", "Sped"}).err, HasSubstr("'Sped' has no history"));
}

TEST_F(InChromium, ShowsADeadLinkAndLetsGoOfItsButton) {
  open(with_screen(ladder({}), R"(<switch value="%M1" text="Jog"/>)"));
  const Point jog = browser.find("Jog");
  browser.mouse("mousePressed", jog);
  ASSERT_TRUE(runtime.comes_to("%M1", "TRUE"));
  EXPECT_EQ(browser.evaluate(is_lost), false);
  // A stopped process closes nothing, like a cable that has been pulled.
  ::kill(runtime.process.id(), SIGSTOP);
  browser.wait_for(is_lost);
  EXPECT_THAT(browser.evaluate("getComputedStyle(document.getElementById('stage')).filter").dump(),
              HasSubstr("grayscale(1)"));
  ::kill(runtime.process.id(), SIGCONT);
  EXPECT_TRUE(runtime.comes_to("%M1", "FALSE"));
  browser.mouse("mouseReleased", jog);
  browser.mouse("mousePressed", browser.find("Jog"));
  ASSERT_TRUE(runtime.comes_to("%M1", "TRUE"));
  browser.call("Page.navigate", {{"url", "about:blank"}});
  EXPECT_TRUE(runtime.comes_to("%M1", "FALSE"));
}

TEST_F(InChromium, ASecondFingerTakesOverFromTheFirst) {
  open(with_screen(ladder({}), R"(<switch value="%M1" text="Jog"/><switch value="%M2" text="Stop" x="300"/>)"));
  nlohmann::json fingers = nlohmann::json::array();
  for (const auto& [caption, bit] : {std::pair{"Jog", "%M1"}, {"Stop", "%M2"}}) {
    const Point at = browser.find(caption);
    fingers.push_back({{"x", at.x}, {"y", at.y}, {"id", fingers.size()}});
    browser.call("Input.dispatchTouchEvent", {{"type", "touchStart"}, {"touchPoints", fingers}});
    ASSERT_TRUE(runtime.comes_to(bit, "TRUE"));
  }
  EXPECT_EQ(runtime.values("%M1"), "FALSE");
}

TEST_F(InChromium, KeepsTextAndPicturesInert) {
  const std::string markup = "<img src=x onerror=window.hit=1>", written = "&lt;img src=x onerror=window.hit=1&gt;";
  const std::string svg =
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9" onload="top.hit=1"><script>top.hit=1</script></svg>)";
  open(with_screen(ladder({}, {"S:STRING ='" + markup + "'"}),
                   R"(<text-data value="S" w="800" h="80" legend=")" + written +
                       R"("/><alarm-banner y="100" w="800"/><image picture="P" y="200"/>)",
                   R"(<alarm name="A" value="ALW_ON" text=")" + written + R"("/><picture name="P">)" + to_base64(svg) +
                       "</picture>"));
  browser.wait_for(
      "[...document.querySelectorAll('text')].filter((each) => each.textContent.startsWith('<img')).length === 3");
  browser.evaluate("document.querySelector('image').decode()");
  EXPECT_EQ(browser.evaluate("[window.hit, document.querySelectorAll('img, svg script, svg svg').length]").dump(),
            "[null,0]");
}

TEST_F(InChromium, LogsInAndFollowsAnOnlineChange) {
  const auto project = [](const std::string& text) {
    return with_screen(ladder({}), R"(<switch value="%M1" action="set" text=")" + text + "\"/>");
  };
  runtime.run(project("Old"));
  runtime.link.change_user({"boss", UserRole::Administrator, "long enough"});
  runtime.link.change_user({"ann", UserRole::Operator, "her own word"});
  browser.open(runtime.link.panel_address());
  browser.click("Log in");
  for (const auto& [title, text] : {std::pair{"User name", "ann"}, {"Password", "her own word"}}) {
    browser.find(title);
    browser.type(text);
    browser.key("Enter");
  }
  browser.find("Old");
  runtime.link.download(package_of(project("New")), Loading::Online);
  browser.click("New");
  EXPECT_TRUE(runtime.comes_to("%M1", "TRUE"));
  runtime.link.remove_user("ann");
  browser.find("Log in");
  EXPECT_THAT(audit(), AllOf(HasSubstr("ann login"), HasSubstr("ann panel One: write %M1 = TRUE")));
}

TEST(PanelServer, TurnsAwayOtherSitesAndNames) {
  const Runtime runtime;
  const std::string own = to_string(runtime.endpoint);
  const auto status = [&](const std::string& path, const std::string& host, const std::string& origin) {
    Lines command{"curl",
                  "-s",
                  "--noproxy",
                  "*",
                  "-o",
                  "/dev/null",
                  "-m",
                  "2",
                  "-w",
                  "%{http_code}",
                  "-H",
                  "Host: " + host,
                  "http://" + own + path};
    for (const std::string& header :
         Lines{"Origin: " + origin, "Connection: Upgrade", "Upgrade: websocket", "Sec-WebSocket-Version: 13",
               "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA=="}) {
      if (!origin.empty()) command.insert(command.end(), {"-H", header});
    }
    return run(command).out;
  };
  EXPECT_EQ(status("/", own, "") + status("/panel.js?x", "localhost", "") + status("/users.bin", own, ""), "200200404");
  EXPECT_EQ(status("/panel", own, "http://" + own), "101");
  EXPECT_EQ(status("/panel", own, "http://other.example"), "403");
  EXPECT_EQ(status("/panel", "other.example", "http://other.example"), "403");
  EXPECT_EQ(status("/link", own, "http://" + own), "403");
}

TEST(PanelServer, UnacknowledgedAlarmsAndTheHistoryOutlastAKill) {
  const Scratch scratch;
  const Lines options{"--state", scratch / "state", "--retain-within", "20ms"};
  {
    Runtime runtime(options);
    runtime.run(with_screen(ladder({}), "", R"(<alarm name="Jam" value="%I1"/><log value="%R1" every="T#20ms"/>)"));
    for (const char* value : {"1", "0"}) runtime.link.write({{"%I1", value}});
    ASSERT_TRUE(eventually([&] { return runtime.link.log(Log::Alarms, 9).size() == 2; }));
    std::filesystem::remove(scratch / "state/retained.bin");
    runtime.link.write({{"%R1", "1"}});
    ASSERT_TRUE(eventually([&] { return std::filesystem::exists(scratch / "state/retained.bin"); }));
    runtime.process.kill();
  }
  Runtime runtime(options);
  EXPECT_TRUE(runtime.comes_to("%SR181", "1"));
  EXPECT_TRUE(eventually([&] { return runtime.stile({"history"}).out.find(",%R1,\n") != std::string::npos; }))
      << "the stop is marked";
  EXPECT_EQ(runtime.link.log(Log::Alarms, 9).size(), 2U);
}

}  // namespace
}  // namespace stile::test
