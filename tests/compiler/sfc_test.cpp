#include "compiler/locked/locking.hpp"
#include "runtime/engine/state_transfer.hpp"
#include "tests/support/charts.hpp"
#include "tests/support/support.hpp"

namespace stile::test {
namespace {

/// Work is active while %I1 is on, and Clear while %I2 is. Returns %Q1 after each scan.
std::string qualified(const std::string& qualifier, const std::string& work, const std::string& clear = "") {
  const bool timed = qualifier.find_first_of("LD") != std::string::npos;
  Plc plc(sfc(
      {fmt::format("step Work {{ <action qualifier='{}' {} target='%Q1'/> }}", qualifier, timed ? "time='T#30ms'" : ""),
       "step Clear { <action qualifier='R' target='%Q1'/> }", "*Idle > Work : %I1", "Work > Idle : NOT %I1",
       "*Rest > Clear : %I2", "Clear > Rest : NOT %I2"}));
  std::string trace;
  for (std::size_t scan = 0; scan < work.size(); ++scan)
    trace += plc.set(fmt::format("%I1={} %I2={}", work[scan], scan < clear.size() ? clear[scan] : '0')).scan()["%Q1"];
  return trace;
}

TEST(Sfc, EveryQualifierFollowsItsRule) {
  const std::string work = "0111110011000000";
  EXPECT_EQ(qualified("N", work), "0111110011000000");
  EXPECT_EQ(qualified("", work), "0111110011000000");
  EXPECT_EQ(qualified("S", work), "0111111111111111");
  EXPECT_EQ(qualified("L", work), "0111000011000000");
  EXPECT_EQ(qualified("D", work), "0000110000000000");
  EXPECT_EQ(qualified("P", work), "0100000010000000");
  EXPECT_EQ(qualified("P1", work), "0100000010000000");
  EXPECT_EQ(qualified("P0", work), "0000001000100000");
  EXPECT_EQ(qualified("SL", work), "0111000011100000");
  EXPECT_EQ(qualified("DS", work), "0000111111111111");
  EXPECT_EQ(qualified("SD", "01000000"), "00001111");
  EXPECT_EQ(qualified("DS", "01110000"), "00000000");
}

TEST(Sfc, ResetOverridesEveryQualifier) {
  EXPECT_EQ(qualified("N", "011111", "000110"), "011001");
  EXPECT_EQ(qualified("S", "010000", "000100"), "011000");
  EXPECT_EQ(qualified("SL", "010000", "001000"), "010000");
  EXPECT_EQ(qualified("SD", "01000000", "00100000"), "00000000");
  EXPECT_EQ(qualified("SD", "01000000", "00000010"), "00001100");
  EXPECT_EQ(qualified("DS", "01111000", "00000010"), "00001100");
  EXPECT_EQ(qualified("P", "01", "01"), "00");
}

TEST(Sfc, ASelectionTakesTheLeftmostBranchUnlessPrioritiesAreNumbered) {
  Project project = sfc({"*A > B : %I1", "A > C : %I1", "B > A : %I2", "C > A : %I2"});
  EXPECT_EQ(situation(Plc(project).set("%I1=1").scan(), project), "B");
  project.programs[0].chart.transitions[1].priority = "1";
  EXPECT_EQ(situation(Plc(project).set("%I1=1").scan(), project), "C");
}

TEST(Sfc, AStepsTimeRestartsOnActivationAndHoldsAfterIt) {
  Plc plc(sfc({"*A > B : %I1", "B > A : NOT %I1"}));
  EXPECT_EQ(plc.play("%I1", "01110010", "Chart.B.T", " "), "0 0 10 20 30 30 0 10");
}

TEST(Sfc, AStepThatLoopsToItselfStartsAfresh) {
  Plc plc(sfc({"step *A { <action qualifier='P'>N := N + 1;</action> }", "A > A : A.T >= T#20ms"}, {"N:INT"}));
  EXPECT_EQ(plc.play("%I1", "00000", "N"), "11223");
}

TEST(Sfc, AnInitialStepCanBeLeftBeforeItsActionsRun) {
  Plc plc(
      sfc({"step *A { <action target='%Q1'/><action qualifier='P' target='%Q2'/> }", "A > B : TRUE", "B > A : %I1"}));
  EXPECT_EQ(plc.scan()["%Q1 %Q2 Chart.B.X"], "0 0 1");
}

TEST(Sfc, AnActionIsOredOverItsStepsAndRunsOnce) {
  Plc plc(sfc({"step *A { <action name='Count'>N := N + 1;</action><action target='Lamp'/> }",
               "step *B { <action target='Count'/><action qualifier='P' target='%Q1'/> }"},
              {"N:INT", "Lamp:BOOL @%Q1"}));
  EXPECT_EQ(plc.scan(3)["N Lamp Chart.Count.Q"], "3 1 1");
}

TEST(Sfc, ExitCodeRunsBeforeEntryCode) {
  Plc plc(sfc({"step *A { <action qualifier='P1'>N := 1;</action> }",
               "step B { <action qualifier='P0'>N := 2;</action> }", "A > B : %I1", "B > A : NOT %I1"},
              {"N:INT"}));
  EXPECT_EQ(plc.play("%I1", "010", "N"), "111");
}

TEST(Sfc, AFinalScanRunsTheBodyOnceMoreWithItsFlagOff) {
  const Lines lines{"step B { <action name='Run'>%Q1 := Run.Q;</action> }", "*A > B : %I1", "B > A : NOT %I1"};
  EXPECT_EQ(Plc(sfc(lines)).play("%I1", "0100", "%Q1"), "0111");
  EXPECT_EQ(Plc(sfc(lines, {}, "final-scan='true'")).play("%I1", "0100", "%Q1"), "0100");
  EXPECT_EQ(Plc(sfc(lines, {}, "final-scan='true' actions-first='true'")).play("%I1", "0100", "%Q1"), "0010");
}

TEST(Sfc, ReturnLeavesOnlyItsOwnAction) {
  Plc plc(
      sfc({"step *A { <action>IF %I1 THEN RETURN; END_IF; %R1 := %R1 + 1;</action><action target='Rungs'/><action>%R3 "
           ":= %R3 + 1;</action> }",
           "rung LABEL(Rungs) NO(%I1) END()", "rung ADD(%R2, 1, %R2)"}));
  EXPECT_EQ(plc.scan().set("%I1=1").scan(2)["%R1 %R2 %R3"], "1 1 3");
}

TEST(Sfc, LadderConditionsRunEveryScanAndLadderActionsOnlyWithTheirStep) {
  const Project project = sfc(
      {"step C { <action target='Count'/> }", "*A > B : %I1", "B > C : Warm", "C > A : %I3", "rung NO(%I2) OUT(%T1)",
       "rung LABEL(Warm) NO(%T1) TON(Delay, PT:=T#30ms)", "rung LABEL(Count) ADD(%R1, 1, %R1)"},
      {"Delay:TON"});
  EXPECT_THAT(problems_of(project), IsEmpty());
  Plc plc(project);
  EXPECT_EQ(plc.set("%I2=1").scan(5)["Chart.Warm.Q %R1"], "1 0");
  EXPECT_EQ(situation(plc.set("%I1=1").scan(2), project), "C");
  EXPECT_EQ(plc.scan()["%R1"], "2");
}

TEST(Sfc, AConditionThatCouldFaultIsTestedOnlyWhenEnabled) {
  Plc plc(sfc({"*A > B : %I1", "B > A : Table[%R1]"}, {"Table:ARRAY[1..2]OF\tBOOL"}));
  EXPECT_EQ(plc.scan(2).fault(), "");
  EXPECT_THAT(plc.set("%I1=1").scan(2).fault(), StartsWith("Chart, transition B to A: index 0 is outside"));
}

TEST(Sfc, AStepMayShareItsNameWithTheOutputThatItDrives) {
  Plc plc(
      sfc({"step Fill { <action target='Fill'/> }", "*Idle > Fill : %I1", "Fill > Idle : Fill AND Fill.T >= T#20ms"},
          {"Fill:BOOL @%Q1"}));
  EXPECT_EQ(plc.play("%I1", "1000", "%Q1"), "1100");
}

TEST(Sfc, EachInstanceOfABlockHasItsOwnSituation) {
  const Project project =
      with(ladder({"NO(%I1) Blink(One) OUT(%Q1)", "NO(%I2) Blink(Two) OUT(%Q2)"}, {"One:Blink", "Two:Blink"}), R"(
    <function-block name="Blink" language="sfc">
      <tags><tag name="Go" direction="input"/><tag name="Lamp" direction="output"/></tags>
      <step name="Off" initial="true"/><step name="On"><action qualifier="SL" time="20ms" target="Lamp"/></step>
      <transition from="Off" to="On">RISE(Go)</transition><transition from="On" to="Off">30ms/On</transition>
    </function-block>)");
  Plc plc(project);
  EXPECT_EQ(plc.set("%I1=1").scan()["%Q1 %Q2 One.On.X Two.Off.X"], "1 0 1 1");
  EXPECT_EQ(plc.set("%I2=1").scan(2)["%Q1 %Q2 One.On.T Two.On.T"], "0 1 20 10");
  EXPECT_EQ(plc.scan(9)["One.Off.X Two.Off.X"], "1 1");
}

TEST(Sfc, ALockedChartRunsAsBefore) {
  Project project =
      sfc({"step B { <action qualifier='SD' time='20ms' target='%Q1'/> }", "*A > B : RISE(%I1)", "B > A : 10ms/B"});
  const std::string open = Plc(project).play("%I1", "011111", "%Q1");
  project.programs[0] = locked(project, 0, "a long password");
  EXPECT_EQ(open, "000111");
  EXPECT_EQ(Plc(project).play("%I1", "011111", "%Q1"), open);
}

class ChartControl : public testing::TestWithParam<std::string_view> {
 protected:
  Project ring(const std::string& attributes, const std::string& on_c = "", const std::string& on_b = "") const {
    return chart(GetParam(),
                 {"step *A", "step B " + on_b, "step C " + on_c, "A > B : %I1", "B > C : %I2", "C > A : %I3"}, {},
                 attributes);
  }
};

TEST_P(ChartControl, ResetHoldsTheInitialSituation) {
  const Project project = ring("reset='%I8'");
  Plc plc(project);
  EXPECT_EQ(situation(plc.set("%I1=1").scan(), project), "B");
  EXPECT_EQ(situation(plc.set("%I8=1").scan(3), project), "A");
  EXPECT_EQ(plc["Chart.A.T"], "0");
  EXPECT_EQ(situation(plc.set("%I8=0").scan(), project), "B");
}

TEST_P(ChartControl, FreezeStopsTransitionsButNotTime) {
  const Project project = ring("freeze='%I8'");
  Plc plc(project);
  EXPECT_EQ(plc.set("%I1=1 %I8=1").scan(3)["Chart.A.X Chart.A.T"], "1 20");
  EXPECT_EQ(situation(plc.set("%I8=0").scan(), project), "B");
}

TEST_P(ChartControl, PresetHoldsItsStepAndResetOutranksIt) {
  const Project project = ring("reset='%I8'", "preset='%I7'");
  Plc plc(project);
  EXPECT_EQ(situation(plc.set("%I7=1 %I3=1").scan(2), project), "C");
  EXPECT_EQ(situation(plc.set("%I8=1").scan(), project), "A");
  EXPECT_EQ(situation(plc.set("%I8=0").scan(), project), "C");
  EXPECT_EQ(situation(plc.set("%I7=0").scan(), project), "A");
}

TEST_P(ChartControl, SupervisionMarksAStepUntilItIsNextActivated) {
  Plc plc(ring("alarm='%Q1'", "", "least='20ms' most='T#40ms'"));
  EXPECT_EQ(plc.set("%I1=1").scan().set("%I1=0 %I2=1").scan()["Chart.B.Early Chart.B.Late %Q1"], "1 0 1");
  EXPECT_EQ(plc.set("%I2=0 %I3=1").scan()["Chart.A.X %Q1"], "1 1");
  EXPECT_EQ(plc.set("%I1=1").play("%I2", "000000", "%Q1"), "000001");
  EXPECT_EQ(plc.set("%I1=0 %I3=0 %I2=1").scan()["Chart.B.Early Chart.B.Late"], "0 1");
}

TEST_P(ChartControl, ATransitionCanBeForcedOrClearedOnce) {
  const Project project = ring("freeze='%I8'");
  Plc plc(project);
  EXPECT_EQ(situation(plc.force("Chart.A_to_B.Q=0").set("%I1=1").scan(), project), "A");
  EXPECT_EQ(situation(plc.force("Chart.A_to_B.Q=1").set("%I1=0").scan(), project), "B");
  EXPECT_EQ(situation(plc.set("%I8=1 Chart.C_to_A.Fire=1").scan(), project), "B");
  EXPECT_EQ(situation(plc.set("Chart.B_to_C.Fire=1").scan(3), project), "C");
}

TEST_P(ChartControl, NoTransitionClearsPastAForcedStep) {
  const Project project = ring("");
  Plc plc(project);
  EXPECT_EQ(situation(plc.force("Chart.B.X=0").set("%I1=1").scan(2), project), "A");
  EXPECT_EQ(situation(plc.force("Chart.A.X=1").scan(2), project), "A");
  EXPECT_EQ(plc.fault(), "");
}

TEST_P(ChartControl, AnOnlineChangeKeepsTheSituationAndAddsNoToken) {
  const Project before = chart(GetParam(), {"*A > B : %I1", "B > A : 50ms/B"});
  const Project after =
      chart(GetParam(), {"*Renamed > New : %I1", "New > B : %I2", "B > Renamed : 60ms/B", "*Other > More : %I3"});
  Plc old(before), changed(after);
  old.set("%I1=1").scan(3);
  StateTransfer(old.machine.image(), changed.machine.image(), StateTransfer::Scope::Everything)
      .run(old.machine.memory(), changed.machine.memory());
  changed.machine.continue_from(old.machine);
  changed.now = old.now;
  EXPECT_EQ(situation(changed.scan(), after), "B Other");
  EXPECT_EQ(changed["Chart.B.T"], "30");
  EXPECT_EQ(situation(changed.scan(4), after), "Renamed Other");
}

INSTANTIATE_TEST_SUITE_P(Both, ChartControl, testing::Values(sfc_language, grafcet_language),
                         [](const auto& each) { return std::string(each.param); });

}  // namespace
}  // namespace stile::test
