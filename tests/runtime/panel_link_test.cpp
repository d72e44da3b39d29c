#include "runtime/controller/panel_link.hpp"

#include "tests/support/panel_rig.hpp"

namespace stile::test {
namespace {

/// A script that reads a value waits here until it is let through.
class StallingHost final : public PanelHost {
 public:
  explicit StallingHost(stile::Station& station) : host_(station) {}

  void write(const std::vector<Assignment>& values) override { host_.write(values); }
  Sample sample(const SampleRequest& request) override {
    if (!request.names.empty()) eventually([this] { return lets_through.load(); });
    return host_.sample(request);
  }
  PanelCapture capture(const Image* known, Memory* mirror) override { return host_.capture(known, mirror); }
  void set_clock(Duration /*calendar*/) override {}
  void audit(LogEntry /*entry*/) override {}
  void set_diagnostic(const std::string& /*topic*/, std::string /*text*/) override {}

  std::atomic<bool> lets_through = false;

 private:
  StationPanelHost host_;
};

}  // namespace

TEST(SlowPanelWork, KeepsThePageAliveAndDropsPressesThatWaitedLong) {
  stile::Station station("");
  station.download({image_of(with_screen(ladder({}), R"xml(
      <button x="0" y="0" w="100" h="50" on-press="set('%R1', get('%R1') + 1)"/>
      <switch x="200" y="0" w="100" h="50" value="%M1" action="set"/>)xml"))},
                   Loading::Stop, "");
  station.set_mode(Mode::Run);
  StallingHost host(station);
  PanelService panels(host, station.folder());
  panels.tick(PanelService::present());
  const std::unique_ptr<Correspondent> page = make_browser_session(panels, {station, "127.0.0.1", true}, [] {});
  const auto press = [&](int x) {
    return page->answer(fmt::format(R"([{{"event":"down","x":{0},"y":9}},{{"event":"up","x":{0},"y":9}}])", x));
  };
  const auto value = [&](const char* name) { return station.sample({{name}}).readings[0].value; };
  ASSERT_THAT(page->news(), HasSubstr("layers"));

  EXPECT_EQ(press(9), "");
  EXPECT_EQ(press(209), "");
  int beats = 0;
  EXPECT_TRUE(eventually([&] { return (beats += page->news() == "{}") == 7; }));
  EXPECT_EQ(value("%R1"), "0");

  host.lets_through = true;
  EXPECT_TRUE(eventually([&] { return page->news().empty() && value("%R1") == "1"; }));
  EXPECT_EQ(value("%M1"), "FALSE");
  EXPECT_TRUE(eventually([&] { return press(209).empty() && value("%M1") == "TRUE"; }));
}

}  // namespace stile::test
