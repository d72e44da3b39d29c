#include "common/files.hpp"
#include "tests/support/panel_rig.hpp"

namespace stile::test {
namespace {

Project alarms(const std::string& xml) {
  return with_screen(ladder({}, {"X:REAL", "U:UINT"}), R"(<alarm-summary w="800" h="300" shelve-for="T#10s"/>)", xml);
}

Lines events_of(PanelRig& rig) {
  rig.run(20);
  Lines lines;
  for (const AlarmRow& row : rig.service->history().events(0, 100))
    lines.insert(lines.begin(),
                 fmt::format("{} {}{}{}", row.name, row.event, row.count > 1 ? " " + std::to_string(row.count) : "",
                             row.user.empty() ? "" : " " + row.user));
  return lines;
}

std::string play(Plc& plc, const std::string& name, const std::string& values) {
  std::string active;
  for (const std::string& value : split(values, ' '))
    active += plc.set(fmt::format("{}={}", name, value)).scan()["_Alarm.A.Active"];
  return active;
}

TEST(Alarms, LimitsHaveADeadbandAndADelay) {
  Plc both(alarms(R"(<alarm name="A" value="X" above="80" below="0.1" deadband="5"/>)"));
  EXPECT_EQ(play(both, "X", "80 80.1 76 75 0.1 0 5 5.2 nan 50"), "0110011010");
  Plc narrow(alarms(R"(<alarm name="A" value="U" above="2" deadband="5"/>)"));
  EXPECT_EQ(play(narrow, "U", "2 3 0"), "011") << "an unsigned limit must not wrap";
  Plc delayed(alarms(R"(<alarm name="A" value="%I1" delay="T#20ms"/>)"));
  EXPECT_EQ(play(delayed, "%I1", "1 1 0 1 1 1 1 0"), "00000110");
}

TEST(Alarms, OneScanIsCaughtWithNoPanelOpenInAnyTask) {
  Project project = with(alarms(R"(<alarm name="A" value="%T1" group="16"/>)"), R"(<task name="Fast" interval="T#10ms"/>
      <program name="Raise" language="st" task="Fast">%T1 := %I1;</program><program name="Clear" language="st">%T1 := FALSE;</program>)");
  PanelRig rig(project);
  rig.plc.play("%I1", "1010", "%T1");
  EXPECT_THAT(events_of(rig), ElementsAre("A raised 2", "A returned"));
  EXPECT_EQ(rig.plc["%SR181:WORD %SR182"], "32768 0");
}

TEST(Alarms, FollowTheStatesOfIsa182) {
  PanelRig rig(
      alarms(R"(<alarm name="A" value="%I1" text="Jam"/><alarm name="B" value="%I2" priority="high" group="2"/>)"));
  Viewer panel(rig);
  rig.plc.set("%I1=1 %I2=1");
  EXPECT_THAT(panel.texts(), StartsWith("1|00:00:00|B|new|2|00:00:00|Jam|new"));
  panel.click({"Jam", "Acknowledge"});
  EXPECT_THAT(panel.texts(), HasSubstr("Jam|acknowledged"));
  EXPECT_EQ(rig.plc["%SR181 %SR182"], "2 3");
  rig.plc.set("%I1=0 %I2=0");
  EXPECT_THAT(panel.texts(), AllOf(HasSubstr("B|returned"), Not(HasSubstr("Jam"))));
  panel.click("Acknowledge page");
  EXPECT_TRUE(panel.shows("No alarms"));
  EXPECT_THAT(events_of(rig), ElementsAre("A raised", "B raised", "A acknowledged operator", "A returned", "B returned",
                                          "B acknowledged operator"));
}

TEST(Alarms, AShelvedOneComesBackUnacknowledged) {
  PanelRig rig(alarms(R"(<alarm name="A" value="%I1"/>)"));
  Viewer panel(rig), visitor(rig, UserRole::Viewer);
  rig.plc.set("%I1=1");
  visitor.click({"A", "Shelve"});
  EXPECT_EQ(rig.plc["%SR181 %SR182"], "1 1");
  panel.click({"A", "Shelve"});
  rig.run(9900);
  EXPECT_TRUE(panel.shows("shelved"));
  EXPECT_EQ(rig.plc["%SR181 %SR182"], "0 0");
  rig.run(200);
  EXPECT_TRUE(panel.shows("new"));
  panel.click({"Shelve", "Unshelve"});
  EXPECT_TRUE(panel.shows("new"));
  EXPECT_THAT(events_of(rig), ElementsAre("A raised", "A shelved operator", "A unshelved", "A shelved operator",
                                          "A unshelved operator"));
}

/// The lines of a trend's pens, and its dashed uprights.
struct Plot {
  explicit Plot(const Scene& scene) {
    for (const Shape& shape : scene.shapes()) {
      const auto* path = std::get_if<Path>(&shape);
      if (path && path->stroke.ink == hue::blue && path->stroke.width < 2) lines.push_back(path->points);
      if (path && path->stroke.dashed) ++stops;
    }
  }
  double width() const { return lines.empty() ? 0 : lines.back().back().x - lines.front().front().x; }

  std::vector<std::vector<Point>> lines;
  int stops = 0;
};

/// Its plot is 400 wide, for four seconds.
Project trend(const std::string& attributes) {
  return with_screen(ladder({"ADD(%R1, 1, %R1)"}), "",
                     R"(<screen name="T" number="2"><trend w="443" h="300" span="T#4s" every="T#100ms" max="2000" )" +
                         attributes + R"(><pen value="%R1"/></trend></screen>)");
}

double width_after(PanelRig& rig, Viewer& panel, std::int64_t time) {
  panel.scene();
  rig.run(time);
  return Plot(panel.scene()).width();
}

TEST(Trends, EachKindRecordsWhenItShould) {
  for (const auto& [kind, first, later] :
       {std::tuple{"snapshot", 100, 400}, {"continuous", 100, 400}, {"standard", 300, 400}}) {
    PanelRig rig(trend(fmt::format("kind=\"{}\"", kind)));
    Viewer panel(rig);
    rig.run(2000);
    rig.plc.set("%SR1=2");
    EXPECT_NEAR(width_after(rig, panel, 1000), first, 12) << kind;
    EXPECT_NEAR(width_after(rig, panel, 4000), later, 12) << kind;
    const std::string before = panel.texts();
    rig.run(500);
    EXPECT_EQ(panel.texts() == before, kind == std::string("snapshot")) << "only a snapshot stops when it is full";
  }
}

TEST(Trends, ATriggerPausesAndClearsAndAStopIsMarked) {
  PanelRig rig(trend(R"(trigger="%I1")"));
  Viewer panel(rig);
  rig.plc.set("%SR1=2 %I1=1");
  EXPECT_NEAR(width_after(rig, panel, 2000), 200, 12);
  rig.plc.set("%I1=0");
  EXPECT_NEAR(width_after(rig, panel, 2000), 200, 12);
  rig.plc.set("%I1=1");
  EXPECT_NEAR(width_after(rig, panel, 1000), 100, 12);
  rig.plc.machine.set_mode(Mode::DoIo);
  rig.run(60'000);
  rig.plc.machine.set_mode(Mode::Run);
  EXPECT_NEAR(width_after(rig, panel, 1000), 210, 22);
  EXPECT_EQ(Plot(panel.scene()).stops, 1);
}

TEST(Trends, ARetainedOneSurvivesARestart) {
  const Scratch scratch;
  const Project project = trend(R"(kind="retained" trigger="ALW_ON")");
  PanelRig(project, scratch / "state").run(2000);
  PanelRig rig(project, scratch / "state", 3'600'000);
  Viewer panel(rig);
  rig.plc.set("%SR1=2");
  EXPECT_NEAR(width_after(rig, panel, 1000), 310, 22);
  EXPECT_EQ(Plot(panel.scene()).stops, 1);
}

TEST(Trends, AnXyGraphPlotsItsRegistersAtItsTrigger) {
  PanelRig rig(
      with_screen(ladder({}), R"(<xy-graph w="400" h="300" trigger="%T1" count="3"><plot value="%R5"/></xy-graph>)"));
  Viewer panel(rig);
  EXPECT_THAT(Plot(panel.scene()).lines, IsEmpty());
  rig.plc.set("%R5=0 %R6=100 %R7=50 %T1=1").scan().set("%T1=0");
  rig.run(20);
  rig.plc.set("%R6=0");
  rig.run(200);
  const std::vector<Point> line = Plot(panel.scene()).lines.at(0);
  ASSERT_EQ(line.size(), 3U);
  EXPECT_GT(line[0].y - line[1].y, 200);
  EXPECT_NEAR(line[2].y, (line[0].y + line[1].y) / 2, 0.2);
}

TEST(History, ATrendPansZoomsReadsAndExports) {
  PanelRig rig(with_screen(
      ladder({}), R"(<trend kind="history" w="800" h="400" span="T#20s"><pen value="-%R1 + 1" legend="V"/></trend>)",
      R"(<log value="-%R1 + 1" every="T#1s"/>)"));
  for (const char* value : {"%R1=-9", "%R1=-19", "%R1=-29"}) {
    rig.plc.set(value);
    rig.run(20'000);
  }
  Viewer panel(rig);
  EXPECT_TRUE(panel.shows("V: 30"));
  panel.click({"\u2190", "\u2190", "\u2190"});
  EXPECT_TRUE(panel.shows("V: 20"));
  panel.click(Point{100, 100});
  EXPECT_THAT(panel.texts(), AllOf(HasSubstr("V: 10"), HasSubstr("2000-01-01 00:00:11")));
  panel.click({"+", "+", "+", "CSV"});
  panel.look();
  EXPECT_EQ(panel.mirror.take_file().second,
            "time,name,value\n2000-01-01T00:00:11.000Z,'-%R1 + 1,10\n2000-01-01T00:00:12.000Z,'-%R1 + 1,10\n");
  panel.click("Live");
  EXPECT_TRUE(panel.shows("V: 30"));
}

TEST(History, AnOutlineKeepsEverySpikeAtAnyZoom) {
  const StateFolder folder("");
  History history(folder);
  for (std::int64_t at = 0; at < 50'000; ++at)
    history.add_sample("X", {1000 * at, at == 31'234 ? 99.0 : at == 777 ? -99.0 : at == 40'000 ? NAN : 0.0});
  ASSERT_EQ(history.flush(), "");
  for (const std::int64_t to : {50'000'000, 500'000'000}) {
    for (const int columns : {100, 20'000}) {
      const std::vector<TrendPoint> points = history.outline("x", 0, to, columns);
      EXPECT_LE(points.size(), 20U);
      for (const double value : {99.0, -99.0})
        EXPECT_THAT(points, testing::Contains(testing::Field(&TrendPoint::value, value)));
      EXPECT_THAT(points, testing::Contains(testing::Field(&TrendPoint::value, testing::IsNan())));
    }
  }
}

TEST(History, TheOldestSamplesMakeWayAtItsSize) {
  const Scratch scratch;
  const StateFolder folder(scratch / "state");
  {
    History history(folder);
    history.set_size_limit(1 << 20);
    for (std::int64_t at = 1; at <= 100'000; ++at) {
      history.add_sample(at % 2 == 0 ? "A" : "B", {500 * at, static_cast<double>(at) / 3});
      if (at % 10'000 == 0) history.flush();
    }
    const std::vector<TrendPoint> kept = history.samples("A", 0, INT64_MAX, 100'000);
    EXPECT_THAT(kept.size(), AllOf(testing::Gt(10'000U), testing::Lt(25'000U)));
    EXPECT_EQ(kept.back().time, 50'000'000);
    EXPECT_EQ(kept.back().time - kept.front().time, 1000 * (std::ssize(kept) - 1));
  }
  EXPECT_LE(std::filesystem::file_size(scratch / "state/history.sqlite"), 1U << 20);
}

TEST(History, ADamagedFileIsKeptAndLoggingGoesOn) {
  const Scratch scratch;
  const StateFolder folder(scratch / "state");
  scratch.write("state/history.sqlite", std::string(5000, 'x'));
  History history(folder);
  history.add_sample("A", {1, 2});
  EXPECT_THAT(history.flush(), HasSubstr("is kept as history.sqlite.damaged"));
  EXPECT_EQ(history.samples("A", 0, 9, 9).size(), 1U);
  EXPECT_EQ(read_file(scratch / "state/history.sqlite.damaged").size(), 5000U);
}

TEST(History, AVersionOneSampleStillReads) {
  const Scratch scratch;
  const StateFolder folder(scratch / "state");
  std::filesystem::copy(source_file("tests/samples/state-1/history.sqlite"), scratch / "state");
  History history(folder);
  EXPECT_EQ(history.samples("Total", 0, INT64_MAX, 1).at(0).value, 41);
  EXPECT_EQ(history.events(0, 1).at(0).text, "The lamp is on");
}

}  // namespace
}  // namespace stile::test
