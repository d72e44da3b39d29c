#include "tests/support/plc.hpp"

namespace stile::test {
namespace {

const std::string library = R"(
  <function name="Mean" language="st" returns="REAL">
    VAR_INPUT A : REAL; B : REAL := 10.0; END_VAR VAR Sum : REAL; END_VAR
    Sum := Sum + A + B; Mean := Sum / 2.0;</function>
  <function name="Above" language="ladder" returns="BOOL">
    <tags><tag name="Value" type="INT" direction="input"/></tags>
    <rung>GT(Value, 5) OUT(Above)</rung></function>
  <function name="Swap" language="st">
    VAR_IN_OUT A, B : INT; END_VAR VAR T : INT; END_VAR T := A; A := B; B := T;</function>
  <function name="Quoted" language="st" returns="STRING[9]">
    VAR_INPUT Text : STRING[7]; END_VAR Quoted := CONCAT('(', Text, ')');</function>
  <function-block name="Presses" language="ladder">
    <tags><tag name="Button" direction="input"/><tag name="Held" direction="output"/>
      <tag name="Count" type="INT" direction="output" retain="true"/><tag name="Hold" type="TON"/></tags>
    <rung>RISE(Button) ADD(Count, 1, Count)</rung>
    <rung>NO(Button) TON(Hold, T#20ms) OUT(Held)</rung></function-block>
  <function-block name="Panel" language="st">
    VAR_INPUT Keys : WORD; END_VAR VAR_OUTPUT Total : INT; END_VAR VAR Key : ARRAY[0..1] OF Presses; i : INT; END_VAR
    Total := 0;
    FOR i := 0 TO 1 DO Key[i](Button := (SHR(Keys, i) AND 1) = 1); Total := Total + Key[i].Count; END_FOR;</function-block>)";

std::string chain_of_calls(int depth) {
  std::string xml;
  for (int level = 1; level <= depth; ++level) {
    xml += fmt::format(R"(<function name="F{0}" language="st" returns="INT">F{0} := 1{1};</function>)", level,
                       level < depth ? fmt::format(" + F{}()", level + 1) : "");
  }
  return xml;
}

}  // namespace

TEST(UserFunctions, StartAfreshAndNestInTheirOwnArguments) {
  Plc plc(
      with(st("X := Mean(Mean(1.0, 3.0), Mean(A := 2.0)); Swap(A, B); S := CONCAT(Quoted('a'), Quoted(Quoted('b')));",
              {"X:REAL", "A:INT =1", "B:INT =2", "S:STRING"}),
           library));
  EXPECT_EQ(plc.scan(3)["X A B S"], "4.0 2 1 (a)((b))");
}

TEST(UserFunctions, WorkOnRungsLikeBuiltInOnes) {
  Plc plc(with(ladder({"NO(%I1) Mean(1.0, 2.0, X) Above(%R1) OUT(%Q1)"}, {"X:REAL"}), library));
  EXPECT_EQ(plc.set("%R1=6").scan()["X %Q1"], "0.0 0");
  EXPECT_EQ(plc.set("%I1=1").scan()["X %Q1"], "1.5 1");
  EXPECT_EQ(plc.set("%R1=5").scan()["%Q1"], "0");
}

TEST(UserBlocks, EachInstanceHasItsOwnEdgesAndTimers) {
  Plc plc(with(
      ladder({"NO(%I1) Presses(A) OUT(%Q1)", "NO(%I2) Presses(B, Count=>%R1) OUT(%Q2)"}, {"A:Presses", "B:Presses"}),
      library));
  EXPECT_EQ(plc.play("%I1:WORD", "13313", "A.Count %R1 %Q1 %Q2", ","), "1 0 0 0,1 1 0 0,1 1 1 0,1 1 1 0,1 2 1 0");
}

TEST(UserBlocks, NestInArraysAndKeepTheirRetainedMembers) {
  Plc plc(with(ladder({"NO(%I3) Panel(P, Keys:=%R1) OUT(%Q1)"}, {"P:Panel"}), library));
  EXPECT_EQ(plc.set("%I3=1").play("%R1", "1303", "P.Total"), "1224");
  EXPECT_EQ(plc.set("%I3=0").play("%R1", "03", "P.Total %Q1", ","), "4 0,4 0");
  plc.machine.set_mode(Mode::Idle);
  plc.machine.set_mode(Mode::Run);
  EXPECT_EQ(plc["P.Total P.Key[1].Count"], "0 2");
}

TEST(UserBlocks, WithNoBoolInputHaveOnlyOrdinaryOutputs) {
  Plc plc(with(ladder({"Odd(A, 4, %Q1, %R1) OUT(%Q2)"}, {"A:Odd"}), R"(<function-block name="Odd" language="st">
    VAR_INPUT n : INT; END_VAR VAR_OUTPUT Yes : BOOL; Half : INT; END_VAR Yes := n.0; Half := n / 2;</function-block>)"));
  EXPECT_EQ(plc.scan()["%Q1 %R1 %Q2"], "0 2 1");
}

TEST(UserBlocks, TakeEnAndEnoInSt) {
  Plc plc(with(st("A(EN := %I1, Button := TRUE, ENO => %Q1);", {"A:Presses"}), library));
  EXPECT_EQ(plc.play("%I1", "01", "A.Count %Q1", ","), "0 0,1 1");
}

TEST(UserBlocks, MisuseIsExplained) {
  const auto problem = [](const std::string& text) {
    return join(problems_of(with(st(text, {"A:Presses", "X:REAL", "D:DINT"}), library)), "\n");
  };
  EXPECT_THAT(problem("X := Mean();"), HasSubstr("Mean needs a value for A"));
  EXPECT_THAT(problem("X := Maen(1.0);"), HasSubstr("did you mean 'Mean'?"));
  EXPECT_THAT(problem("Presses(Button := TRUE);"), HasSubstr("declare a tag of type Presses"));
  EXPECT_THAT(problem("A.Count := 1;"), HasSubstr("only the block itself"));
  EXPECT_THAT(problem("Swap(D, 1);"), AllOf(HasSubstr("needs exactly type INT"), HasSubstr("'1' cannot be written")));
  EXPECT_THAT(problems_of(with(st(""), R"(<function name="F" language="st" returns="INT">F := F();</function>)")),
              ElementsAre(HasSubstr("no recursion")));
  EXPECT_THAT(
      problems_of(with(st(""), R"(<function-block name="B" language="st">VAR b : B; END_VAR</function-block>)")),
      ElementsAre(HasSubstr("in terms of itself")));
}

TEST(Watchdog, TooDeepACallFaults) {
  EXPECT_EQ(Plc(with(st("%R1 := F1();"), chain_of_calls(64))).scan()["%R1"], "64");
  EXPECT_THAT(Plc(with(st("%R1 := F1();"), chain_of_calls(65))).scan().fault(), StartsWith("F64, line 1: call depth"));
}

TEST(Tasks, RunByPriorityWhenDueAfterTheStartUpRoutine) {
  Plc plc(with(st("Log := CONCAT(Log, 'd');", {"Log:STRING"}), R"(
    <task name="Slow" interval="T#20ms" priority="1"/><task name="Fast" interval="T#5ms" priority="2"/>
    <program name="F" language="st" task="Fast">Log := CONCAT(Log, 'f');</program>
    <program name="S" language="st" task="slow">Log := CONCAT(Log, 's');</program>
    <program name="Init" language="st" task="startup">Log := 'i';</program>)"));
  plc.period = plc.machine.image().tick();
  EXPECT_EQ(plc.scan(5)["Log"],
            "isfd"
            "f"
            "fd"
            "f"
            "sfd");
  EXPECT_THAT(problems_of(with(st(""), R"(<task name="A" interval="T#0s"/><program name="P" task="B"/>)")),
              ElementsAre(StartsWith("E112 task A"), HasSubstr("there is no task 'B'")));
}

}  // namespace stile::test
