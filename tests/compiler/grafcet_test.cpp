#include "tests/support/charts.hpp"
#include "tests/support/support.hpp"

namespace stile::test {
namespace {

/// A project that runs, and says where it is after each change of its inputs.
struct Running {
  explicit Running(Project made) : project(std::move(made)), plc(project) {}
  std::string operator()(const std::string& inputs, int scans = 1) {
    return situation(plc.set(inputs).scan(scans), project);
  }

  Project project;
  Plc plc;
};

Running branching(std::string_view language) {
  Lines lines{"step *S1"};
  for (int step = 2; step <= 10; ++step)
    lines.push_back(fmt::format("step S{} {{ <action target='%Q{}'/> }}", step, step - 1));
  lines.insert(lines.end(),
               {"S1 > S2 : %I1", "S2 > S3 S8 : %I2", "S3 > S4 : %I3", "S4 > S5 : %I4", "S8 > S9 : %I8",
                "S8 > S10 : %I9", "S5 S10 > S6 : %I5", "S9 > S10 : %I10", "S6 > S7 : %I6", "S7 > S1 : %I7"});
  return Running(chart(language, lines));
}

TEST(Branching, TheJoinWaitsForBothBranchesInEitherStandard) {
  for (const std::string_view language : {sfc_language, grafcet_language}) {
    Running at = branching(language);
    EXPECT_EQ(at("%I1=1"), "S2");
    EXPECT_EQ(at("%I1=0 %I2=1"), "S3 S8");
    EXPECT_EQ(at("%I5=1 %I3=1 %I8=1"), "S4 S9");
    EXPECT_EQ(at("%I4=1", 3), "S5 S9");
    EXPECT_EQ(at.plc["%Q1 %Q2 %Q3 %Q4 %Q7 %Q8 %Q9"], "0 0 0 1 0 1 0");
    EXPECT_EQ(at("%I10=1", 2), "S6");
    EXPECT_EQ(at("%I6=1"), "S7");
    EXPECT_EQ(at("%I7=1"), "S1");
  }
}

TEST(Branching, EqualConditionsSkipAStepInGrafcetAndGiveItOneScanInSfc) {
  for (const auto& [language, trace] : {std::pair{sfc_language, "0100"}, {grafcet_language, "0000"}}) {
    Running at = branching(language);
    at("%I1=1 %I2=1", 2);
    EXPECT_EQ(at.plc.set("%I4=1").play("%I3", "0111", "%Q3"), trace);
    EXPECT_EQ(at(""), "S5 S8");
  }
}

TEST(Branching, TwoTrueConditionsStartBothBranchesInGrafcetAndTheLeftInSfc) {
  for (const auto& [language, steps] : {std::pair{sfc_language, "S3 S9"}, {grafcet_language, "S3 S9 S10"}}) {
    Running at = branching(language);
    at("%I1=1 %I2=1", 2);
    EXPECT_EQ(at("%I8=1 %I9=1"), steps);
  }
}

TEST(Grafcet, AStepThatIsBothLeftAndEnteredStaysActive) {
  Running at(grafcet(
      {"step *A",
       "step *B { <action on='activation'>N := N + 1;</action><action on='deactivation'>N := N + 10;</action> }",
       "A > B : RISE(%I1)", "B > C : RISE(%I1)"},
      {"N:INT"}));
  EXPECT_EQ(at("", 2), "A B");
  EXPECT_EQ(at("%I1=1"), "B C");
  EXPECT_EQ(at.plc["N Chart.B.T"], "1 20");
}

TEST(Grafcet, AnInputsEdgeCountsInTheFirstRoundOnlyAndAStepsInTheNext) {
  Running at(grafcet(
      {"*A > B : RISE(%I1)", "B > C : RISE(%I1)", "C > A : FALL(%I1)", "*P > Q : RISE(B.X)", "Q > P : FALL(C)"}));
  EXPECT_EQ(at("%I1=1", 3), "B Q");
  EXPECT_EQ(at("%I1=0"), "B Q");
  EXPECT_EQ(at("%I1=1"), "C Q");
  EXPECT_EQ(at("%I1=0"), "A P");
}

TEST(Grafcet, AnEdgeThatPassedWhileItsStepWasInactiveIsGone) {
  Running at(grafcet({"*A > B : %I2", "B > A : RISE(%I1)"}));
  at("%I1=1");
  EXPECT_EQ(at("%I2=1", 2), "B");
}

TEST(Grafcet, StoredActionsRunInTransientStepsAndFeedTheNextRound) {
  Running at(grafcet({"step B { <action on='activation'>N := N + 1;</action><action target='%Q1'/> }",
                      "*A > B : %I1 AND N < 5", "B > A : TRUE"},
                     {"N:INT"}));
  EXPECT_EQ(at("%I1=1"), "A");
  EXPECT_EQ(at.plc["N %Q1"], "5 0");
}

TEST(Grafcet, AnInitialStepsStoredActionRunsBeforeItCanBeLeft) {
  Running at(grafcet({"step *A { <action on='activation'>N := 7;</action> }", "A > B : N = 7"}, {"N:INT"}));
  EXPECT_EQ(at(""), "B");
}

TEST(Grafcet, AnEventActionRunsOnlyWhileItsStepIsActive) {
  Running at(
      grafcet({"step B { <action on='RISE(%I2)'>N := N + 1;</action> }", "*A > B : %I1", "B > A : N = 2 AND NOT %I1"},
              {"N:INT"}));
  EXPECT_EQ(at.plc.play("%I2", "010", "N"), "000");
  at("%I1=1");
  EXPECT_EQ(at.plc.set("%I1=0").play("%I2", "110101", "N"), "111222");
  EXPECT_EQ(at(""), "A");
}

TEST(Grafcet, TimeConditionsDelayAndLimitActions) {
  const auto trace = [](const std::string& when, const std::string& input) {
    return Plc(grafcet({"step B { <action target='%Q1' when='" + when + "'/> }", "*A > B : TRUE"},
                       {"Wait:TIME =T#20ms"}))
        .play("%I1", input, "%Q1");
  };
  EXPECT_EQ(trace("20ms/B", "00000"), "00111");
  EXPECT_EQ(trace("NOT 20ms/B", "00000"), "11000");
  EXPECT_EQ(trace("Wait/%I1", "0110111"), "0000001");
  EXPECT_EQ(trace("%I1/20ms", "010000"), "011100");
  EXPECT_EQ(trace("T#10ms/%I1/T#30ms", "1011100000"), "0001111100");
  EXPECT_EQ(trace("10ms/(%I1 OR NOT B) AND B.T / 2 > T#5ms", "1111"), "0011");
}

TEST(Grafcet, ASourceAddsATokenAndASinkTakesOneAway) {
  Running at(grafcet({"> A : RISE(%I1)", "A > B : RISE(%I2)", "B > : RISE(%I2)"}));
  EXPECT_EQ(at(""), "");
  EXPECT_EQ(at("%I1=1"), "A");
  EXPECT_EQ(at("%I1=0 %I2=1"), "B");
  EXPECT_EQ(at("%I1=1 %I2=0"), "A B");
  EXPECT_EQ(at("%I2=1"), "B");
}

TEST(Grafcet, OnlyTheExitStepOfAMacroStepEnablesTheNextTransition) {
  Running at(
      grafcet({"step *A", "step M macro='true'", "step E in='M' entry='true'",
               "step Inner in='M' macro='true' exit='true'", "step F in='Inner' entry='true'",
               "step S in='Inner' exit='true'", "A > M : %I1", "E > Inner : %I2", "F > S : %I3", "M > A : NOT %I1"}));
  EXPECT_EQ(at("%I1=1"), "M E");
  EXPECT_EQ(at("%I1=0 %I2=1", 2), "M Inner F");
  EXPECT_EQ(at.plc["Chart.M.T Chart.Inner.T"], "20 10");
  EXPECT_EQ(at("%I3=1"), "A");
}

TEST(Grafcet, AnEnclosingStepStartsItsStarredStepsAndEndsThemAll) {
  Running at(grafcet({"step *A", "step Box enclosing='true'", "step P in='Box' starred='true'",
                      "step Q in='Box' { <action on='deactivation'>N := N + 1;</action> }",
                      "step R in='Box' starred='true' enclosing='true'", "step Deep in='R' starred='true'",
                      "A > Box : %I1", "Box > A : NOT %I1", "P > Q : %I2"},
                     {"N:INT"}));
  EXPECT_EQ(at("%I1=1"), "Box P R Deep");
  EXPECT_EQ(at("%I2=1"), "Box Q R Deep");
  EXPECT_EQ(at("%I1=0 %I2=0"), "A");
  EXPECT_EQ(at.plc["N"], "1");
  EXPECT_EQ(at("%I1=1"), "Box P R Deep");
}

TEST(Grafcet, AnInitialEnclosingStepStartsWithItsInitialStepsRatherThanItsStarredOnes) {
  Running at(grafcet({"step *Box enclosing='true'", "step P in='Box' starred='true'", "step *Q in='Box'",
                      "Box > A : %I1", "A > Box : NOT %I1", "P > Q : %I2"}));
  EXPECT_EQ(at(""), "Box Q");
  EXPECT_EQ(at("%I1=1"), "A");
  EXPECT_EQ(at("%I1=0"), "Box P");
}

TEST(Grafcet, AForcingOrderOutranksTheRules) {
  for (const auto& [order, forced, released] : {std::tuple{"G2{}", "Stop", "Run"},
                                                {"G2{*}", "Stop B", "Run C"},
                                                {"G2{INIT}", "Stop A", "Run C"},
                                                {"G2{A, C}", "Stop A C", "Run C"}}) {
    Running at(grafcet({"step *Run", fmt::format("step Stop {{ <action force='{}'/> }}", order), "step *A grafcet='G2'",
                        "Run > Stop : %I8", "Stop > Run : NOT %I8", "A > B : %I1", "B > C : %I2", "C > A : %I3"}));
    EXPECT_EQ(at("%I1=1"), "Run B");
    at("%I8=1");
    EXPECT_EQ(at("%I2=1", 2), forced);
    EXPECT_EQ(at("%I8=0"), released);
  }
}

TEST(Grafcet, ForcingGoesDownTheHierarchyWithinOneRound) {
  Running at(grafcet({"step *Low grafcet='G3'", "step *Mid grafcet='G2'", "step Halt { <action force='G3{*}'/> }",
                      "step *Top { <action force='G2{Halt}'/> }", "Low > Gone : TRUE", "Mid > Halt : FALSE"}));
  EXPECT_EQ(at("", 2), "Low Halt Top");
}

TEST(Grafcet, OneThatNeverSettlesFaultsAndNamesOnlyTheLoopingSteps) {
  Running at(grafcet({"step *Start { <action target='%Q1'/> }", "Start > Way : %I1", "Way > Ping : TRUE",
                      "Ping > Pong : TRUE", "Pong > Ping : TRUE"}));
  EXPECT_EQ(at.plc.scan()["%Q1"], "1");
  at("%I1=1");
  EXPECT_EQ(at.plc.fault(),
            "Chart, transition Ping to Pong: the chart never settles: after 1000 rounds it is still looping through "
            "step Ping, step Pong");
  EXPECT_EQ(at.plc["%Q1"], "0");
}

TEST(Grafcet, AThousandRoundsAreAllowed) {
  const auto fault = [](int laps) {
    return Plc(grafcet({"step B { <action on='activation'>N := N + 1;</action> }", fmt::format("*A > B : N < {}", laps),
                        "B > A : TRUE"},
                       {"N:INT"}))
        .scan()
        .fault();
  };
  EXPECT_EQ(fault(500), "");
  EXPECT_THAT(fault(501), HasSubstr("never settles"));
}

}  // namespace
}  // namespace stile::test
