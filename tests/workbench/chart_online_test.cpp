#include "common/text.hpp"
#include "editors/chart/chart_scene.hpp"
#include "tests/support/charts.hpp"
#include "tests/support/desk.hpp"

namespace stile::test {
namespace {

using Leaf = TransitionLive::Leaf;

/// A chart on screen, running in the real simulator.
struct Online {
  explicit Online(const Project& project, std::size_t program = 0, std::string shown = "")
      : desk(project), tool(desk.workbench.document(), program), instance(std::move(shown)) {
    desk.workbench.run();
  }

  ChartWatch watch() const { return {desk.workbench.live(), tool.names(), tool.graph(), instance}; }
  void send(const std::vector<Assignment>& writes) {
    desk.workbench.send([writes](RemoteController& controller) { controller.write(writes); });
  }
  /// Waits for the active steps, each with what it waits for, to read like this.
  testing::AssertionResult says(const std::string& wanted) {
    std::string said;
    const bool came = desk.until([&] {
      Lines lines;
      for (const std::uint32_t step : watch().active_steps())
        lines.push_back(tool.chart().steps[step].name + ": " + watch().waiting_for(step));
      return (said = join(lines, " | ")) == wanted;
    });
    return came ? testing::AssertionSuccess() : testing::AssertionFailure() << said;
  }

  Desk desk;
  ChartTool tool;
  std::string instance;
  ChartView view{tool, estimated_metrics()};
  Connection asking = desk.workbench.collecting.connect(
      [this](SampleRequest& request) { request_for_scene(tool, view, watch(), request); });
};

TEST(ChartOnline, NamesTheTermsThatHoldATransition) {
  Online online(sfc({"step B { <action target='%Q1'/><action qualifier='D' time='1h' target='%Q2'/> }",
                     "*A > B : Level > 80 AND NOT Stop AND (Auto OR Hand)", "B > A : Stop"},
                    {"Level:INT =42", "Stop:BOOL =TRUE", "Auto:BOOL", "Hand:BOOL"}));
  ASSERT_TRUE(online.says("A: Level > 80 (Level is 42) and NOT Stop and (Auto or Hand)"));
  EXPECT_TRUE(online.watch().transition(1).holds);
  EXPECT_FALSE(online.watch().transition(1).enabled);
  online.send({{"Stop", "FALSE"}, {"Hand", "TRUE"}});
  ASSERT_TRUE(online.says("A: Level > 80 (Level is 42)"));
  EXPECT_THAT(online.watch().transition(0).leaves, ElementsAre(Leaf::Holding, Leaf::Off, Leaf::Off, Leaf::On));
  online.send({{"Level", "81"}});
  ASSERT_TRUE(online.says("B: Stop"));
  EXPECT_THAT(online.watch().step(0).running, ElementsAre(true, false));
  EXPECT_THAT(online.watch().step(0).time, testing::EndsWith(" s"));

  online.tool.select({ChartItem::transition(1)});
  online.tool.set_text("NOT Stop");
  EXPECT_TRUE(online.watch().transition(1).edited);
  EXPECT_FALSE(online.watch().transition(0).edited);
  EXPECT_EQ(online.watch().waiting_for(0), "");
}

TEST(ChartOnline, SaysWhichContactStepOrForceIsInTheWay) {
  Online online(
      sfc({"*A > B C : Ready", "C > D : %I4", "B D > A : TRUE", "rung LABEL(Ready) NO(%I1) [NO(%I2) | NO(%I3)]"}, {},
          "freeze='%I8'"));
  ASSERT_TRUE(online.says("A: Ready (open at NO(%I1) and (NO(%I2) or NO(%I3)))"));
  online.send({{"%I1", "TRUE"}, {"%I3", "TRUE"}, {"%I8", "TRUE"}});
  ASSERT_TRUE(online.says("A: the end of a reset, a freeze, a preset or a forcing order"));
  online.desk.workbench.send([name = online.watch().variable(ChartItem::transition(0))](RemoteController& controller) {
    controller.force({name, "FALSE"});
  });
  ASSERT_TRUE(online.says("A: the release of the force on A_to_B"));
  EXPECT_THAT(refusal([&] { online.watch().clearing(1); }), HasSubstr("must be active"));
  online.send(online.watch().clearing(0));
  ASSERT_TRUE(online.says("B: step D | C: %I4"));
}

TEST(ChartOnline, MovingToAStepKeepsWhatRunsBesideIt) {
  Online online(grafcet({"step *A", "step Box enclosing='true'", "step P in='Box' starred='true'", "step Q in='Box'",
                         "A > B C : %I1", "C > D : %I2", "B D > Box : %I3", "Box > A : %I4", "P > Q : %I5"}));
  const auto go_to = [&](const char* name) {
    online.send(online.watch().moving_to(*online.tool.graph().find_step(name)));
  };
  ASSERT_TRUE(online.says("A: %I1"));
  go_to("C");
  go_to("B");
  ASSERT_TRUE(online.says("B: step D and %I3 | C: %I2"));
  go_to("D");
  ASSERT_TRUE(online.says("B: %I3 | D: %I3"));
  go_to("Q");
  ASSERT_TRUE(online.says("Box: %I4 | Q: "));
}

TEST(ChartOnline, ShowsOneInstanceOfABlock) {
  Online online(with(st("One(Go := TRUE); Two(Go := FALSE);", {"One:Seq", "Two:Seq"}),
                     R"(<function-block name="Seq" language="sfc"><tags><tag name="Go" direction="input"/></tags>
      <step name="A" initial="true"/><step name="B"/><transition from="A" to="B">Go</transition><transition from="B" to="A">NOT Go</transition></function-block>)"),
                1, "Two");
  ASSERT_TRUE(online.says("A: Go"));
  online.instance = "One";
  ASSERT_TRUE(online.says("B: NOT Go"));
}

}  // namespace
}  // namespace stile::test
