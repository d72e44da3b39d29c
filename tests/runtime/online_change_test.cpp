#include "runtime/engine/state_transfer.hpp"
#include "tests/support/runtime.hpp"

namespace stile::test {
namespace {

/// Does to `next` what an online change does, and returns its notes.
Lines take_over(const Plc& running, Plc& next) {
  const StateTransfer transfer(running.machine.image(), next.machine.image(), StateTransfer::Scope::Everything);
  transfer.run(running.machine.memory(), next.machine.memory());
  next.machine.take_terminals(running.machine);
  next.machine.continue_from(running.machine);
  next.now = running.now;
  return transfer.notes();
}

std::string block(const std::string& tags, const std::string& rungs) {
  return R"(<function-block name="B"><tags><tag name="In" direction="input"/>)" + tags + "</tags>" + rungs +
         "</function-block>";
}

}  // namespace

TEST(OnlineChange, TimersCountersAndEdgesGoOnWhenRungsMoveAndTagsAreAdded) {
  const Lines rungs{"NO(%I1) TON(T, T#1s)", "NO(%I1) CTU(C, 5)", "RISE(%I1) ADD(N, 1, N)",
                    "NO(%I1) TON(%R1, 9, BASE:=T#100ms)", "NO(FST_SCN) ADD(%R9, 1, %R9)"};
  Plc before(ladder(rungs, {"T:TON", "C:CTU", "N:INT"}));
  before.set("%I1=1 %T1=1").scan(16);
  Lines moved(rungs.rbegin(), rungs.rend());
  moved.insert(moved.begin(), "RISE(%I1) SET(Fired)");
  Plc after(ladder(moved, {"Fired:BOOL", "N:INT", "C:CTU", "T:TON"}));
  EXPECT_THAT(take_over(before, after), ElementsAre("Fired is new, and starts from its initial value"));
  EXPECT_EQ(after.scan(5)["T.ET C.CV N %R1 %R9 %T1 Fired"], "200 1 1 2 1 1 0");
  EXPECT_EQ(after.play("%I1", "01", "N Fired", ","), "1 0,2 1");
}

TEST(OnlineChange, AnEdgeDuringTheChangeFiresOnceEvenInAnEditedRung) {
  Plc before(
      {"RISE(%I1) ADD(%R1, 1, %R1)", "FALL(%I2) ADD(%R2, 1, %R2)", "NO(%I3) OUT_RISE(%T1)", "NO(%I4) OUT_RISE(%T1)"});
  before.set("%I2=1 %I4=1").scan(2);
  Plc after({"NO(%I4) OUT_RISE(%T1) NO(%T1) SET(%M1)", "FALL(%I2) ADD(%R2, 10, %R2)", "NO(%I3) OUT_RISE(%T1)",
             "rise( %i1 ) ADD(%R1, 10, %R1)"});
  take_over(before, after);
  EXPECT_EQ(after.set("%I1=1 %I2=0").scan(3)["%R1 %R2 %M1"], "10 10 0");
}

TEST(OnlineChange, InstancesAndStructuresCarryOverMemberByMember) {
  Plc before(with(ladder({"NO(%I1) B(X[2])"},
                         {"X:ARRAY[1..2] OF B", "S:Pair =(a := 1, b := 2)", "Text:STRING[3] ='abc'", "E:Kind =Two"}),
                  block(R"(<tag name="N" type="INT"/>)", "<rung>RISE(In) ADD(N, 1, N)</rung>") +
                      R"(<types name="T">Pair : STRUCT a, b : INT; END_STRUCT; Kind : (One, Two);</types>)"));
  before.set("%I1=1").scan(2);
  Plc after(
      with(ladder({"NO(%I1) B(X[2])"}, {"X:ARRAY[2..3] OF B", "S:Pair", "Text:STRING[9]", "E:Kind"}),
           block(R"(<tag name="M" type="DINT" initial="7"/><tag name="N" type="INT"/>)",
                 "<rung>FALL(In) MOV(0, M)</rung><rung>RISE(In) ADD(N, 1, N)</rung>") +
               R"(<types name="T">Pair : STRUCT b : INT; a : REAL; END_STRUCT; Kind : (One, Two, Three);</types>)"));
  EXPECT_THAT(take_over(before, after), ElementsAre("S.a is reset: its type changes from INT to REAL",
                                                    "X loses the elements outside its new bounds",
                                                    "X[..].M is new, and starts from its initial value"));
  EXPECT_EQ(after.scan()["X[2].N X[2].M X[3].N S.a S.b Text E"], "1 7 0 0.0 2 abc Two");
}

TEST(OnlineChange, SaysWhatIsResetLostOrLeftOn) {
  Plc before({"OUT(%Q1)", "OUT(Lamp)"}, {"Lamp:BOOL @%Q2", "T:TON", "Old:INT", "Moved:INT @%R1", "Word:INT @%R2"});
  before.set("Moved=5").scan();
  Plc after({"OUT(Lamp)"}, {"Lamp:BOOL @%Q2", "T:TOF", "Moved:INT", "Word:INT @%R2 =9"});
  EXPECT_THAT(
      take_over(before, after),
      ElementsAre("%Q1 is no longer written, and stays as it is now", "T is reset: its type changes from TON to TOF",
                  "Word is reset to its new initial value", "Old is gone, and its value is lost"));
  EXPECT_EQ(after.scan()["%Q1 Moved Word"], "1 5 9");
}

TEST(OnlineChange, SlowTasksKeepTheirBeat) {
  const Project project = with(
      st(""),
      R"(<task name="Slow" interval="T#100ms"/><program name="S" language="st" task="Slow">%R1 := %R1 + 1;</program>)");
  Plc before(project), after(project);
  take_over(before.scan(15), after);
  EXPECT_EQ(after.play("%I1", "000000", "%R1"), "222223");
}

TEST(OnlineChange, AThousandChangesNeverSkipTheCounter) {
  const auto version = [](int number) {
    Lines rungs{"ADD(Count, 1, Count)",
                "RISE(ALW_ON) ADD(Edges, 1, Edges)",
                "TON(Age, T#1d) LT(Age.ET, Seen) SET(Wrong)",
                "MOV(Age.ET, Seen)",
                "NO(%SR193.4) ADD(Lasts, 1, Lasts) MOV(Count, At)",
                "NO(%SR193.5) ADD(Firsts, 1, Firsts) NE(Count, At + 1) SET(Wrong)"};
    Lines tags{"Count:LINT", "At:LINT", "Edges:INT", "Age:TON", "Seen:TIME", "Wrong:BOOL", "Lasts:INT", "Firsts:INT"};
    std::rotate(rungs.begin() + 1, rungs.begin() + 1 + number % 4, rungs.end());
    std::rotate(tags.begin(), tags.begin() + number % 7, tags.end());
    tags.insert(tags.begin(), fmt::format("New{}:ARRAY[0..{}] OF INT", number, number % 5));
    Project project = with(ladder(rungs, tags), R"(<task name="Fast" interval="T#1ms"/>)");
    project.programs[0].task = "Fast";
    return project;
  };
  const Scratch scratch;
  Runtime runtime({"--state", scratch / "state"});
  runtime.run(version(0));
  const auto uncounted_scans = [&] {
    const Sample sample = runtime.link.sample({{"Count"}});
    return sample.status.scans - std::stoull(sample.readings[0].value);
  };
  const std::uint64_t at_first = uncounted_scans();
  for (int number = 1; number <= 1000; ++number) {
    runtime.link.download(package_of(version(number)), Loading::Online);
    ASSERT_EQ(uncounted_scans(), at_first) << number;
  }
  EXPECT_EQ(runtime.values("Edges Wrong Lasts Firsts"), "1 FALSE 1000 1000");
}

TEST(OnlineChange, IsHeldSwitchedAndRevertedByCommandOrByLogic) {
  Runtime runtime;
  const auto setting = [](const char* value) { return ladder({fmt::format("MOV({}, %R1)", value)}); };
  runtime.run(setting("1"));
  EXPECT_THAT(refusal([&] { runtime.link.revert(); }), HasSubstr("no online change"));
  runtime.link.force({"%Q1", "1"});
  runtime.link.download(package_of(setting("2")), Loading::Hold);
  EXPECT_EQ(runtime.values("%R1 %SR193"), "1 1");
  runtime.link.write({{"%SR193.2", "1"}});
  ASSERT_TRUE(runtime.comes_to("%SR193", "5"));
  EXPECT_EQ(runtime.values("%R1 %Q1"), "2 TRUE");
  EXPECT_THAT(runtime.link.upload(), HasSubstr("MOV(2"));
  runtime.link.revert();
  EXPECT_EQ(runtime.values("%R1 %SR193.1 %SR193.3"), "1 FALSE FALSE");
  EXPECT_THAT(runtime.link.upload(), HasSubstr("MOV(1"));

  // A new program that does not like what it finds takes itself back.
  runtime.link.download(package_of(ladder({"MOV(3, %R2) SET(%SR193.6)"})), Loading::Online);
  ASSERT_TRUE(eventually([&] { return runtime.link.status().held.empty(); }));
  EXPECT_EQ(runtime.values("%R2"), "3");
  EXPECT_THAT(runtime.link.upload(), HasSubstr("MOV(1"));

  EXPECT_THAT(refusal([&] { runtime.link.download({"rubbish"}, Loading::Online); }),
              HasSubstr("not a Stile program image"));
  EXPECT_THAT(refusal([&] { runtime.link.download(package_of(setting("4")), Loading::Online, "another"); }),
              HasSubstr("changed meanwhile"));
  EXPECT_EQ(runtime.values("%R1 %SR193.9 %SR5"), "1 TRUE 2");
}

}  // namespace stile::test
