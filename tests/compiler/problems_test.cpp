#include "common/text.hpp"
#include "tests/support/plc.hpp"
#include "tests/support/random.hpp"

namespace stile::test {
namespace {

void expect_problem(const std::string& rung, const std::string& code, const std::string& words) {
  const Lines tags{"Start:BOOL", "N:INT", "Big:DINT", "X:REAL", "Fine:LREAL", "Delay:TON", "U:ULINT"};
  EXPECT_THAT(problems_of(ladder({rung}, tags)),
              ElementsAre(AllOf(StartsWith(code + " Main, rung 1: "), HasSubstr(words))))
      << rung;
}

}  // namespace

TEST(Problems, NameTheCauseAndSuggestTheCure) {
  expect_problem("NO(Strat) OUT(%Q1)", "E206", "there is no tag 'Strat'; did you mean 'Start'?");
  expect_problem("NO(I7) OUT(%Q1)", "E206", "did you mean the address %I7?");
  expect_problem("NO(Delay.QQ) OUT(%Q1)", "E206", "did you mean 'Q'?");
  expect_problem("NO(Start) OTU(%Q1)", "E202", "did you mean 'OUT'?");
  expect_problem("NO(%I2049) OUT(%Q1)", "E104", "%I2049 is past the end of its area, %I2048");
  expect_problem("NO(%I0) OUT(%Q1)", "E104", "count from 1");
  expect_problem("NO(%R1.17) OUT(%Q1)", "E104", "bits run from 1 to 16");
  expect_problem("NO(%R1) OUT(%Q1)", "E104", "as in %R1.1");
  expect_problem("MOV_DINT(1, %R50000)", "E104", "runs past the end");
  expect_problem("MOV(1, %M2)", "E104", "%M2");
  expect_problem("NO(N) OUT(%Q1)", "E207", "needs type BOOL");
  expect_problem("OUT(N)", "E207", "a coil writes a BOOL");
  expect_problem("NO() OUT(%Q1)", "E204", "needs an operand");
  expect_problem("NO(Start, N) OUT(%Q1)", "E203", "one operand too many");
  expect_problem("TON(Delay, TP:=T#1s)", "E203", "did you mean 'PT'?");
  expect_problem("TON(Delay, T#1s, PT:=T#2s)", "E203", "given twice");
  expect_problem("TON(Delay, T#1s, ET:=%R1:TIME)", "E203", "write ET=>");
  expect_problem("TON(Delay, PT:=500)", "E207", "T#5s");
  expect_problem("TON(Delay, PT:=%R1)", "E207", "T#1ms * n");
  expect_problem("TON(Delay, PT:=5s)", "E205", "T#5s");
  expect_problem("TOF(Delay, T#1s)", "E207", "a tag of type TOF");
  expect_problem("NO(N >) OUT(%Q1)", "E205", "after '>'");
  expect_problem("OUT(ALW_ON)", "E209", "system bits");
  expect_problem("OUT(Delay.Q)", "E209", "only the block itself");
  expect_problem("ADD(1, 2, 3)", "E209", "not a tag");
  expect_problem("MOV(65536, %R1)", "E208", "does not fit");
  expect_problem("MOV(40000, N)", "E208", "-32768 to 32767");
  expect_problem("MOV(Big, N)", "E207", "DINT_TO_INT");
  expect_problem("MOV(X, %R1)", "E207", "MOV_REAL");
  expect_problem("ADD(%R1, 70000, %R3)", "E208", "ADD_DINT");
  expect_problem("GT(%R1, 1.5) OUT(%Q1)", "E207", "GT_REAL");
  expect_problem("ADD(Start, 1, N)", "E207", "cannot work on");
  expect_problem("NO(U > Big) OUT(%Q1)", "E207", "cannot be used on");
  expect_problem("NO(" + std::string(200, '(') + "1" + std::string(200, ')') + ") OUT(%Q1)", "E108", "limit of 100");
}

TEST(Problems, WarnOfLikelyMistakes) {
  expect_problem("OUT(%I1)", "W504", "is an input");
  expect_problem("NO(Start)", "W506", "drives nothing");
  expect_problem("[NO(Start) | ] OUT(%Q1)", "W507", "always passes power");
  expect_problem("MOV(Fine, X)", "W508", "rounded");
  expect_problem("DIV(N, 0, N)", "W509", "zero");
  expect_problem("TON(Delay)", "W510", "no PT");
}

TEST(Problems, OfTagsAreReportedOnceAtTheTag) {
  const Lines tags{"1st:BOOL",   "If:BOOL",  "A:BOOL",      "a:INT",      "B:BOOLL",
                   "C:INT @%I2", "D:INT =A", "E:DINT @%R1", "F:INT @%R2", "G:BOOL @%R2.1"};
  EXPECT_THAT(problems_of(ladder({"NO(B) MOV(C, D)"}, tags)),
              ElementsAre(StartsWith("E101 tag 1st"), HasSubstr("reserved word"), StartsWith("E102 tag a"),
                          HasSubstr("did you mean 'BOOL'?"), StartsWith("E104 tag C"), StartsWith("E207 tag D"),
                          "W505 tag F: F at %R2 overlaps E at %R1"));
}

TEST(Problems, DoubleCoilsAndInstancesNameBothPlaces) {
  const Lines tags{"Motor:BOOL @%Q1", "T1:TON"};
  EXPECT_THAT(
      problems_of(ladder({"OUT(Motor)", "TON(T1, T#1s)", "RESET(%Q1) TON(T1, T#2s)", "SET(%Q2)", "RESET(%Q2)"}, tags)),
      ElementsAre("W502 Main, rung 3: 'Motor' is written by a coil in Main, rung 1 and again in Main, rung 3",
                  "W503 Main, rung 3: 'T1' is run in Main, rung 2 and again in Main, rung 3"));
}

TEST(Problems, AllComeInOnePassWithTheirElement) {
  const Build build = compile(ladder({"NO(%I1) [NO(a) | NO(b + c > 1)] OUT(d)"}));
  std::vector<std::uint32_t> elements;
  for (const Problem& problem : build.problems) elements.push_back(problem.place.element.value());
  EXPECT_THAT(elements, ElementsAre(1, 2, 2, 3));
}

TEST(Problems, RepeatedWarningsShareAGroup) {
  const Build build = compile(ladder({"OUT(%I1)", "OUT(%I2)", "OUT(%I3)", "OUT(%I4)", "NO(%I1)", "OUT(x)", "OUT(y)"}));
  EXPECT_THAT(group_problems(build.problems),
              ElementsAre(ElementsAre(5), ElementsAre(6), ElementsAre(0, 1, 2, 3), ElementsAre(4)));
}

TEST(Compiler, LeavesOutDisabledRungsEvenIfTheyAreBroken) {
  Project project = ladder({"OUT(%Q1)", "OUT(%Q2)", "NO(("});
  project.programs[0].rungs[1].disabled = project.programs[0].rungs[2].disabled = true;
  EXPECT_EQ(Plc(project).scan()["%Q1 %Q2"], "1 0");
}

TEST(Compiler, FingerprintFollowsLogicAndNotComments) {
  Project project = ladder({"NO(%I1) OUT(%Q1)"});
  const std::string before = compile(project).fingerprint;
  project.programs[0].rungs[0].comment = "why";
  EXPECT_EQ(compile(project).fingerprint, before);
  EXPECT_NE(compile(ladder({"NC(%I1) OUT(%Q1)"})).fingerprint, before);
}

TEST(Compiler, WhateverCompilesPassesTheVerifierAndRuns) {
  const Lines tags{"B:BOOL", "N:INT =3", "D:DINT",  "X:REAL =1.5", "W:WORD",
                   "T:TIME", "U:ULINT",  "L:LREAL", "S:SINT",      "When:DT"};
  unsigned compiled = 0;
  for (unsigned seed = 0; seed < cases(1500); ++seed) {
    Random random(seed);
    const std::function<std::string(int)> expression = [&](int depth) -> std::string {
      if (depth == 0 || random.one_in(2)) {
        return random.pick({"B", "N", "D", "X", "W", "T", "U", "L", "S", "When", "%R1", "%I17", "0", "-1", "2", "70000",
                            "0.5", "16#FFFF", "T#1s"});
      }
      if (random.one_in(5)) return random.pick({"-", "NOT "}) + expression(depth - 1);
      const std::string left = expression(depth - 1), sign = random.pick({"+", "-", "*", "/", "MOD", "AND", "=", "<"});
      return fmt::format("({} {} {})", left, sign, expression(depth - 1));
    };
    const std::string name = random.pick({"ADD", "DIV", "MOD", "MUL_DINT", "SUB_REAL", "MOV", "GE"});
    Lines operands{expression(2), expression(name == "GE" ? 2 : 0)};
    if (name != "MOV" && name != "GE") operands.insert(operands.begin(), expression(1));
    const Project project = ladder({name + "(" + join(operands, ", ") + ") OUT(%Q1)"}, tags);
    if (!compile(project).succeeded()) continue;
    ++compiled;
    ASSERT_EQ(Plc(project).scan(2).fault(), "") << project.programs[0].rungs[0].logic.text();
  }
  EXPECT_GT(compiled, 50U);
}

}  // namespace stile::test
