#include "common/text.hpp"
#include "compiler/chart/to_ladder/to_ladder.hpp"
#include "project/project_file.hpp"
#include "tests/support/charts.hpp"
#include "tests/support/support.hpp"

namespace stile::test {
namespace {

Project converted(Project project) {
  apply(project, convert_to_ladder(project, 0));
  return parse_project(project_xml(project), "converted.stile");
}

Lines rungs_of(const Project& project) {
  Lines rungs;
  for (const Rung& rung : project.programs[0].rungs) rungs.push_back(rung.logic.text());
  return rungs;
}

struct Agreement {
  int scans = 0;
  int changes = 0;
};

/// Runs both on the same random inputs.
Agreement expect_same_trace(const Project& project, Random& random, int inputs, int scans, const std::string& outputs) {
  Plc chart(project), ladder(converted(project));
  std::string watched = outputs, before;
  for (const Step& step : project.programs[0].chart.steps) {
    watched += fmt::format(" Chart.{0}.X Chart.{0}.Early Chart.{0}.Late", step.name);
    if (!step.most.empty()) watched += fmt::format(" Chart.{}.T", step.name);
  }
  Agreement agreed;
  for (; agreed.scans < scans; ++agreed.scans) {
    for (int input = 1; input <= inputs; ++input) {
      const std::string change = random.one_in(3) ? fmt::format("%I{}={}", input, random.below(2)) : "";
      chart.set(change);
      ladder.set(change);
    }
    chart.period = ladder.period = random.one_in(5) ? 7 * millisecond : 10 * millisecond;
    EXPECT_EQ(chart.scan().fault(), "");
    const std::string now = chart[watched];
    EXPECT_EQ(ladder.scan()[watched], now) << "scan " << agreed.scans << " of " << watched << "\n"
                                           << project_xml(project);
    if (testing::Test::HasFailure()) break;
    agreed.changes += std::exchange(before, situation(chart, project)) != situation(chart, project);
  }
  return agreed;
}

TEST(ChartToLadder, ASimpleChartGivesTheTextbookRungs) {
  const Project project =
      converted(sfc({"step *Idle", "step Fill { <action target='Valve'/> }", "step Top { <action target='Valve'/> }",
                     "Idle > Fill : Start AND NOT (Full OR Stop)", "Idle > Top : Level > 80",
                     "Fill > Idle : Full OR Stop", "Top > Idle : RISE(Stop)"},
                    {"Start:BOOL", "Stop:BOOL", "Full:BOOL", "Valve:BOOL", "Level:INT"}));
  EXPECT_THAT(
      rungs_of(project),
      ElementsAre("NC(Started) SET(Idle.X)", "SET(Started)", "NO(Idle.X) NO(Start) NC(Full) NC(Stop) OUT(Idle_to_Fill)",
                  "NO(Idle.X) NC(Idle_to_Fill) GT(Level, 80) OUT(Idle_to_Top)",
                  "NO(Fill.X) [NO(Full) | NO(Stop)] OUT(Fill_to_Idle)", "NO(Top.X) RISE(Stop) OUT(Top_to_Idle)",
                  "NO(Idle_to_Fill) RESET(Idle.X)", "NO(Idle_to_Top) RESET(Idle.X)", "NO(Fill_to_Idle) RESET(Fill.X)",
                  "NO(Top_to_Idle) RESET(Top.X)", "NO(Idle_to_Fill) SET(Fill.X)", "NO(Idle_to_Top) SET(Top.X)",
                  "NO(Fill_to_Idle) SET(Idle.X)", "NO(Top_to_Idle) SET(Idle.X)",
                  "[NO(Fill.X) | NO(Top.X)] OUT(Valve)"));
  EXPECT_THAT(problems_of(project), IsEmpty());
}

// A ring with two protection stages, whose arcs stand to the left so that they win.
Lines protected_ring(const Lines& closing) {
  Lines lines{"step *E1 { <action target='%Q1'/> }",
              "step E3 { <action target='%Q2'/> }",
              "step E4 { <action target='%Q2'/> }",
              "step A1 { <action target='%Q3'/> }",
              "E1 > E2 : %I1",
              "E2 > E3 : %I2",
              "E3 > A1 : %I6",
              "E3 > E4 : %I3",
              "E4 > A2 : %I8",
              "E4 > E5 : %I4",
              "A1 > E1 : %I7",
              "A2 > E1 : %I9"};
  lines.insert(lines.end(), closing.begin(), closing.end());
  return lines;
}

TEST(ChartToLadder, TheProtectedRingAndItsVariantsMatchScanForScan) {
  for (const Lines& closing :
       {Lines{"E5 > E1 : %I5"},
        Lines{"E5 > E6 : %I15", "E5 > E7 : %I16", "E5 > E8 : NOT (%I15 OR %I16)", "E6 > E1 : %I5", "E7 > E1 : %I5",
              "E8 > E1 : %I5"},
        Lines{"E5 > E6 E7 : %I7", "E6 > E16 : %I10", "E7 > E17 : %I11", "E16 E17 > E18 : %I21", "E18 > E1 : %I5"}}) {
    Random random(6);
    const Agreement agreed = expect_same_trace(sfc(protected_ring(closing)), random, 21, 2000, "%Q1 %Q2 %Q3");
    EXPECT_EQ(agreed.scans, 2000);
    EXPECT_GT(agreed.changes, 200);
  }
}

TEST(ChartToLadder, AFaultArcWinsAndRungOrderSkipsNoStage) {
  const Project project = sfc(protected_ring({"E5 > E1 : %I5"}));
  Plc plc(converted(project));
  plc.set("%I1=1 %I2=1 %I3=1 %I6=1");
  for (const char* stage : {"E2", "E3", "A1"}) EXPECT_EQ(situation(plc.scan(), project), stage);
}

TEST(ChartToLadder, RandomChartsGiveTheSameTraceAsTheirLadder) {
  for (const std::string_view language : {sfc_language, grafcet_language}) {
    int changes = 0;
    for (unsigned seed = 0; seed < cases(40) && !HasFailure(); ++seed) {
      SCOPED_TRACE(seed);
      Random random(seed);
      changes += expect_same_trace(random_chart(random, language), random, 8, 120,
                                   "%Q1 %Q2 %Q3 %Q4 %Q5 %Q6 %Q7 %Q8 %Q9 N1 N2 N3")
                     .changes;
    }
    EXPECT_GT(changes, 500) << language;
  }
}

TEST(ChartToLadder, OtherProgramsGoOnReadingItsStepsAndTheirTimes) {
  Plc plc(converted(with(sfc({"*A > B : %I1", "B > A : %I2"}),
                         "<program name='Reader' language='st'>%Q1 := Chart.B.T >= T#20ms;</program>")));
  EXPECT_EQ(plc.play("%I1", "1000", "%Q1"), "0011");
}

TEST(ChartToLadder, AStepThatSharesAGlobalsNameGetsAnother) {
  const Project project =
      converted(sfc({"step Fill { <action target='Fill'/> }", "*Idle > Fill : %I1", "Fill > Idle : Fill.T >= T#20ms"},
                    {"Fill:BOOL @%Q1"}));
  EXPECT_THAT(rungs_of(project), testing::Contains("NO(Fill_Step.X) OUT(Fill)"));
  EXPECT_EQ(Plc(project).play("%I1", "1000", "%Q1"), "1100");
}

TEST(ChartToLadder, WhatCannotBehaveTheSameIsRefused) {
  EXPECT_THAT(refusal([] { converted(sfc({"*A > B : Unknown"})); }),
              HasSubstr("has an error in Chart, transition A to B: there is no tag 'Unknown'"));
  EXPECT_THAT(refusal([] { converted(sfc({"step *A { <action>RETURN;</action> }"})); }), HasSubstr("RETURN"));
  EXPECT_THAT(refusal([] {
                converted(sfc({"*A > B : %I1", "B > A : NOT A_to_B"}));
              }),
              HasSubstr("reads the transition A_to_B"));
}

}  // namespace
}  // namespace stile::test
