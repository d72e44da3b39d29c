#include "compiler/chart/chart_plan.hpp"
#include "compiler/compiler.hpp"
#include "project/project_file.hpp"
#include "tests/support/charts.hpp"
#include "tests/support/support.hpp"

namespace stile::test {
namespace {

auto only(const std::string& start, const std::string& part = "") {
  return ElementsAre(AllOf(StartsWith(start), HasSubstr(part)));
}

Lines selection(const std::string& one, const std::string& other, std::string_view language = sfc_language) {
  const Project project =
      chart(language, {"*A > B : " + one, "A > C : " + other, "B > A : %I20", "C > A : %I21"},
            {"Level:INT", "Limit:INT", "Heat:REAL", "Auto:BOOL @%I1", "Mode:(Off,Hand,Remote)", "Name:STRING"});
  return problems_of(project);
}

TEST(ChartChecks, UnreachableStepsAndDeadEndsAreNamed) {
  EXPECT_THAT(problems_of(sfc({"*A > B : %I1", "B > A : %I2", "Lost > A : %I3"})),
              only("W515 Chart, step Lost: Lost is unreachable"));
  EXPECT_THAT(problems_of(sfc({"*A > B : %I1", "B > A : %I2", "C > D : %I3", "D > C : %I4"})),
              only("W515 Chart, step C", "no initial step"));
  EXPECT_THAT(problems_of(sfc({"A > B : %I1", "B > A : %I2"})),
              only("E212 Chart, step A: the chart has no initial step"));
  EXPECT_THAT(problems_of(sfc({"*A > B : %I1"})), only("W516 Chart, step B: B is a dead end"));
  EXPECT_THAT(problems_of(sfc({"*A > B : %I1"}, {}, "reset='%I2'")), IsEmpty());
  EXPECT_THAT(problems_of(sfc({"step Lost preset='%I9'", "*A > B : %I1", "B > A : %I2", "Lost > A : %I3"})), IsEmpty());
}

TEST(ChartChecks, AJoinOfExclusiveBranchesCanNeverComplete) {
  const Lines lines{"*A > B : %I1", "A > C : NOT %I1", "B C > D : %I2", "D > A : %I3"};
  EXPECT_THAT(problems_of(sfc(lines)), only("E217 Chart, transition B C to D", "B and C are never active together"));
  EXPECT_THAT(problems_of(grafcet(lines)), only("W519 Chart, transition B C to D", "can never complete"));
  EXPECT_THAT(problems_of(grafcet({"*A > B : %I1", "A > C : %I4", "B C > A : %I2"})), only("W517"));
}

TEST(ChartChecks, ParallelBranchesThatEndWithoutTheirJoinAreUnsafe) {
  const Lines merged{"*A > B C : %I1", "B > D : %I2", "C > D : %I3", "D > A : %I4"};
  EXPECT_THAT(problems_of(sfc(merged)), only("E216 Chart, transition", "unsafe"));
  EXPECT_THAT(problems_of(grafcet(merged)), only("W519", "unsafe"));
  EXPECT_THAT(problems_of(sfc({"*A > B C : %I1", "B > A : %I2", "B C > A : NOT %I2"})),
              only("E216", "activate C while it is still active"));
}

TEST(ChartChecks, TwentyLongBranchesAreJudgedWithoutVisitingTheirSituations) {
  Lines lines;
  std::string heads, tails;
  for (int branch = 0; branch < 20; ++branch) {
    for (int step = 0; step < 24; ++step)
      lines.push_back(fmt::format("S{0}_{1} > S{0}_{2} : %I{2}", branch, step, step + 1));
    heads += fmt::format(" S{}_0", branch);
    tails += fmt::format("S{}_24 ", branch);
  }
  lines.insert(lines.end(), {"*Start >" + heads + " : %I30", tails + "> Start : %I31"});
  EXPECT_THAT(problems_of(sfc(lines)), IsEmpty());
  lines.emplace_back("S7_9 > Start : NOT %I10");
  EXPECT_THAT(problems_of(sfc(lines)), ElementsAre(HasSubstr("unsafe")));
}

TEST(ChartChecks, ConditionsThatCanBeTrueTogetherComeWithValuesThatShowIt) {
  EXPECT_THAT(selection("Level > 80", "Level < 90 AND Auto"),
              only("W517 Chart, transition A to C", "with Level = 81, Auto = TRUE; 'Level > 80' then wins"));
  EXPECT_THAT(selection("Heat > 1.5", "Heat < 2.0", grafcet_language),
              only("W517", "with Heat = 1.75; both branches then start"));
  EXPECT_THAT(selection("Mode <> Off", "Mode <> Hand"), only("W517", "with Mode = Remote"));
  EXPECT_THAT(selection("Level >= Limit", "Level <= Limit"), only("W517", "Level = 0, Limit = 0"));
  EXPECT_THAT(selection("A.T > T#2s", "RISE(Auto)"),
              only("W517", "A.T = T#2s1ms, Auto = TRUE, Auto a scan before = FALSE"));
  EXPECT_THAT(selection("TRUE", "A.X"), only("W517", "are both true;"));
}

TEST(ChartChecks, ExclusiveConditionsPass) {
  for (const auto& [one, other] : {std::pair{"Auto", "NOT %I1"},
                                   {"Level > 80", "Level < 81"},
                                   {"Level > Limit", "NOT (Level > Limit)"},
                                   {"Mode = Off", "Mode = Hand"},
                                   {"RISE(Auto)", "FALL(Auto)"},
                                   {"5s/A", "NOT 3s/A"},
                                   {"ABS(Level) > 3", "abs( Level ) <= 3"},
                                   {"Name = 'a'", "Name = 'b'"},
                                   {"%I2 XOR %I3", "%I2 AND %I3"},
                                   {"%I2", "NOT A.X"}})
    EXPECT_THAT(selection(one, other), IsEmpty()) << one;
}

TEST(ChartChecks, LadderConditionsAreJudgedToo) {
  const auto with_second = [](const std::string& rung) {
    return problems_of(sfc({"*A > B : One", "A > C : Two", "B > A : %I20", "C > A : %I21",
                            "rung LABEL(One) NO(%I1) [NO(%I2) | GT(N, 5)]", "rung LABEL(Two) " + rung},
                           {"N:INT"}));
  };
  EXPECT_THAT(with_second("NC(%I2) LE(N, 5)"), IsEmpty());
  EXPECT_THAT(with_second("NC(%I2)"), only("W517", "%I1 = TRUE, %I2 = FALSE, N = 6"));
}

TEST(ChartChecks, NumberedPrioritiesSayThatAnOverlapIsMeant) {
  Project project = sfc({"*A > B : %I1", "A > C : %I2", "B > A : %I3", "C > A : %I3"});
  project.programs[0].chart.transitions[0].priority = "1";
  EXPECT_THAT(problems_of(project), IsEmpty());
}

TEST(ChartChecks, IdenticalConsecutiveConditionsAreWarnedOf) {
  EXPECT_THAT(problems_of(grafcet({"*A > B : %I1 AND %I2", "B > C : %i1 and %I2", "C > A : %I3"})),
              only("W518 Chart, transition B to C", "is skipped"));
  EXPECT_THAT(problems_of(grafcet({"*A > B : RISE(%I1)", "B > A : RISE(%I1)"})), IsEmpty());
  EXPECT_THAT(problems_of(grafcet({"> A : %I1", "A > : %I2"})), only("W519", "use RISE(%I1)"));
}

TEST(ChartChecks, EachStandardRefusesWhatBelongsToTheOther) {
  const auto ring = [](std::string_view language, const std::string& step) {
    return problems_of(chart(language, {"step B " + step, "*A > B : %I1", "B > A : %I2"}));
  };
  for (const char* step : {"{ <action on='activation'>%R1 := 1;</action> }", "{ <action target='%Q1' when='%I3'/> }",
                           "enclosing='true'"}) {
    EXPECT_THAT(ring(sfc_language, step), only("E213 Chart, step B")) << step;
  }
  EXPECT_THAT(problems_of(sfc({"*A > *B : %I1", "B > A : %I2"})),
              only("E213 Chart, step B", "exactly one initial step"));
  EXPECT_THAT(problems_of(sfc({"*A > : %I1"})), only("E213", "sink"));
  EXPECT_THAT(ring(grafcet_language, "{ <action qualifier='S' target='%Q1'/> }"), only("E213", "no qualifiers"));
}

TEST(ChartChecks, BadActionsSayWhatIsWrong) {
  for (const auto& [language, actions, message] : std::vector<std::tuple<std::string_view, std::string, std::string>>{
           {sfc_language, "<action qualifier='X' target='%Q1'/>", "'X' is not a qualifier"},
           {sfc_language, "<action qualifier='L' target='%Q1'/>", "L needs a time"},
           {sfc_language, "<action time='1s' target='%Q1'/>", "N takes no time"},
           {sfc_language, "<action qualifier='D' time='5' target='%Q1'/>", "T#5s"},
           {sfc_language, "<action/>", "needs either a target or ST"},
           {sfc_language, "<action target='%R1'/>", "turns a BOOL on and off"},
           {sfc_language, "<action>B.X := TRUE;</action>", "only the chart itself sets it"},
           {sfc_language,
            "<action qualifier='L' time='1s' target='%Q1'/><action qualifier='D' time='2s' target='%Q1'/>",
            "only one time at once"},
           {grafcet_language, "<action target='%Q1'/><action on='activation'>%Q1 := TRUE;</action>",
            "it cannot be both"},
           {grafcet_language, "<action on='activation' target='%Q1'/>", "as in %Q1 := TRUE"},
           {grafcet_language, "<action on='start'>%R1 := 1;</action>", "not on 'start'"},
           {grafcet_language, "<action target='%Q1' when='RISE(%I1)'/>", "cannot hold an edge"},
           {grafcet_language, "<action force='G9{}'/>", "no network is named 'G9'"},
           {grafcet_language, "<action force='G1{Z}'/>", "G1 has no step 'Z'"},
           {grafcet_language, "<action force='G1{*}'/>", "round in a circle"}}) {
    const std::string named = language == grafcet_language ? "grafcet='G1' " : "";
    const Lines problems =
        problems_of(chart(language, {fmt::format("step B {}{{ {} }}", named, actions), "*A > B : %I1", "B > A : %I2"}));
    EXPECT_THAT(problems, testing::Contains(AllOf(StartsWith("E2"), HasSubstr("Chart, step B"), HasSubstr(message))))
        << actions;
  }
}

TEST(ChartChecks, AProblemGivesTheLineOfItsElement) {
  const Build build = compile(
      parse_project("<project format='1'>\n<program name='C' language='sfc'>\n<step name='Fill' initial='true'>\n"
                    "<action target='Nothing'/></step>\n<transition from='Fill' to='Fil'/>\n</program></project>",
                    "c.stile"));
  Lines lines;
  for (const Problem& problem : build.problems)
    lines.push_back(fmt::format("{} {}", file_line(problem.place, build.project), problem.message));
  EXPECT_THAT(lines, ElementsAre("4 there is no tag 'Nothing'", "5 there is no step 'Fil'; did you mean 'Fill'?",
                                 "5 the transition needs a condition; TRUE always holds"));
}

TEST(ChartChecks, RungsThatNothingNamesNeverRun) {
  const Project project = sfc({"*A > B : %I1", "B > A : %I2", "rung LABEL(Spare) OUT(%Q1)"});
  EXPECT_THAT(problems_of(project), only("W506 Chart, rung 1", "never run"));
  EXPECT_EQ(Plc(project).scan()["%Q1"], "0");
}

TEST(ChartChecks, AChartHasAStatedSize) {
  Project project = sfc({"step *A"});
  for (std::size_t step = 0; step < max_chart_steps; ++step)
    project.programs[0].chart.steps.push_back({"S" + std::to_string(step)});
  EXPECT_THAT(problems_of(project), only("E108 Chart: a chart holds at most 2000 steps"));
}

TEST(ChartChecks, AHalfDrawnChartSavesReopensAndIsJudged) {
  for (unsigned seed = 0; seed < cases(300); ++seed) {
    Random random(seed);
    const Project project{
        .programs = {{.name = "Chart", .language = random.pick({"sfc", "grafcet"}), .chart = tangled_chart(random)}}};
    ASSERT_EQ(parse_project(project_xml(project), "c.stile"), project) << seed;
    const Build build = compile(project);
    ASSERT_EQ(build.succeeded(), build.error_count() == 0) << seed;
    for (const Problem& problem : build.problems)
      ASSERT_THAT(describe(problem.place, project), StartsWith("Chart")) << seed;
  }
}

}  // namespace
}  // namespace stile::test
