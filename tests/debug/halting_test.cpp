#include "common/text.hpp"
#include "project/templates.hpp"
#include "runtime/debug/player.hpp"
#include "runtime/debug/predicate.hpp"
#include "runtime/memory/scalar_text.hpp"
#include "tests/support/diagrams.hpp"
#include "tests/support/peers.hpp"
#include "tests/support/plc.hpp"
#include "tests/support/runtime.hpp"
#include "tests/support/support.hpp"

namespace stile::test {
namespace {

struct Debugged : Runtime {
  explicit Debugged(const Project& project, const Lines& options = {}) : Runtime(options) { run(project); }

  void set(const std::vector<Breakpoint>& list, bool confirmed = false) {
    link.set_breakpoints(list, link.status().fingerprint, confirmed);
  }

  /// The next halt's cause, and its callers.
  std::string halt() {
    std::optional<Halt> found;
    if (!eventually([&] { return (found = link.status().halt) && found->number > halts; })) return "no halt";
    halts = found->number;
    std::string text = found->cause;
    for (std::size_t frame = 1; frame < found->stack.size(); ++frame) text += " < " + found->stack[frame].text;
    return text;
  }
  std::string step(Stride stride) {
    link.step(stride, true);
    return halt();
  }
  void expect_a_true_replay() {
    Player player(std::make_shared<const Recording>(link.recording(), "halted"));
    EXPECT_EQ(refusal([&] {
                while (player.advance()) continue;
              }),
              "no error");
  }

  std::uint64_t halts = 0;
};

Project counting() {
  return with(ladder({"ADD(Count, 1, Count)", "Twice(Left, In:=Count)", "Twice(Right, In:=100, Out=>Result)",
                      "TON(Delay, T#1h)"},
                     {"Count:DINT", "Result:DINT", "Left:Twice", "Right:Twice", "Delay:TON"}),
              R"(<function-block name="Twice" language="st">VAR_INPUT In : DINT; END_VAR VAR_OUTPUT Out : DINT; END_VAR
Out := In;

Out := Out + In;</function-block>)");
}

TEST(Halting, StepsOverIntoAndOutWithACallStack) {
  Debugged plc(counting());
  plc.set({{"Main", 2}});
  EXPECT_EQ(plc.halt(), "Breakpoint at Main, rung 2");
  plc.link.write({{"Count", "7"}});
  EXPECT_EQ(plc.step(Stride::Into), "Halted before Twice (Left), line 2 < Main, rung 2");
  EXPECT_EQ(plc.step(Stride::Over), "Halted before Twice (Left), line 4 < Main, rung 2");
  EXPECT_EQ(plc.values("Left.Out"), "7");
  EXPECT_EQ(plc.step(Stride::Out), "Halted before Main, rung 3");
  EXPECT_EQ(plc.values("Left.Out"), "14");
  EXPECT_EQ(plc.step(Stride::Over), "Halted before Main, rung 4");
  plc.expect_a_true_replay();
  EXPECT_EQ(plc.step(Stride::Scan), "Halted between two scans");
  EXPECT_EQ(plc.step(Stride::Over), "Halted before Main, rung 1");
  EXPECT_EQ(plc.step(Stride::Continue), "Breakpoint at Main, rung 2");
  EXPECT_EQ(plc.values("Count"), "8");
  plc.set({});
  plc.link.step(Stride::Continue, false);
  EXPECT_TRUE(eventually([&] { return std::stoi(plc.values("Count")) > 12; }));
  EXPECT_EQ(plc.link.status().debugger, "");
  plc.expect_a_true_replay();
}

TEST(Halting, AConditionSeesTheBlocksOwnTagsAndTimersPause) {
  Debugged plc(counting());
  plc.set({{"Twice", 3, "", "In = 100 AND Count >= 5"}});
  EXPECT_EQ(plc.halt(), "Breakpoint at Twice (Right), line 4 < Main, rung 3");
  plc.set({});
  plc.step(Stride::Scan);
  const auto elapsed = [&] { return *parse_duration(plc.values("Delay.ET")); };
  const Duration before = elapsed();
  std::this_thread::sleep_for(std::chrono::milliseconds(300));
  plc.step(Stride::Scan);
  EXPECT_THAT(elapsed() - before, AllOf(testing::Gt(0), testing::Le(2 * default_interval)));
  EXPECT_THAT(refusal([&] { plc.set({{"Main", 9}}); }), HasSubstr("Main, rung 9 has no code"));
  EXPECT_THAT(refusal([&] { plc.link.set_breakpoints({{"Main", 1}}, "abc", false); }), HasSubstr("another program"));
  EXPECT_THAT(refusal([&] { plc.link.restart(Restart::Warm); }), HasSubstr("halted"));
  EXPECT_THAT(refusal([&] { plc.link.download(package_of(ladder({})), Loading::Online); }), HasSubstr("halted"));
}

TEST(Halting, ADiagramStepsInItsOrderOfRunning) {
  Project project = with(
      fbd({"%R2 < 2.Out", "Twice B; In < 3.Q", "ADD; IN1 = %R1; IN2 = 1"}, {"B:Twice"}),
      R"(<function-block name="Twice" language="fbd"><tags><tag name="In" type="INT" direction="input"/><tag name="Out" type="INT" direction="output"/></tags></function-block>)");
  project.programs[1].diagram = diagram_of({"MUL; IN1 = In; IN2 = 2", "Out < 1.Q"});
  Debugged plc(project);
  plc.set({{"Main", 3}});
  EXPECT_EQ(plc.halt(), "Breakpoint at Main, ADD");
  plc.link.write({{"%R1", "4"}});
  EXPECT_EQ(plc.step(Stride::Over), "Halted before Main, Twice B");
  EXPECT_EQ(plc.step(Stride::Into), "Halted before Twice (B), MUL < Main, Twice B");
  EXPECT_EQ(plc.step(Stride::Out), "Halted before Main, value %R2");
  EXPECT_EQ(plc.values("B.Out"), "10");
  plc.expect_a_true_replay();
}

TEST(Halting, AChangeNamesWhoWroteIt) {
  Debugged plc(ladder({"NO(Key) SET(Lamp)", "NO(Lamp) OUT(%Q1)"}, {"Key:BOOL", "Lamp:BOOL"}));
  plc.set({{"", 0, "Lamp"}});
  plc.link.pulse({"Key", "TRUE"});
  EXPECT_EQ(plc.halt(), "Lamp was changed from FALSE to TRUE by Main, rung 1");
  plc.link.step(Stride::Continue, false);
  ASSERT_TRUE(plc.comes_to("Key", "FALSE"));
  plc.link.write_for("anna", {{"Lamp", "FALSE"}});
  EXPECT_EQ(plc.halt(), "Lamp was changed from TRUE to FALSE by anna");
}

TEST(Halting, AChartHaltsWhereSomethingHappens) {
  Debugged plc(load_template("production-line"));
  plc.set({{"Filler", 3}});
  plc.link.write({{"Start", "TRUE"}, {"Bottle_Eye", "TRUE"}});
  EXPECT_EQ(plc.halt(), "Breakpoint at Filler, step Fill");
  plc.link.write({{"Filled", "900"}});
  Lines stops;
  for (int count = 0; count < 6; ++count) stops.push_back(plc.step(Stride::Over).substr(14));
  EXPECT_THAT(stops, ElementsAre("Line, rung 1", "Line, rung 2", "Line, rung 3", StartsWith("Filler, transition"),
                                 "Filler, step Drip", "Filler, step Drip"));
}

TEST(Halting, RealOutputsGoSafeOnlyWithConsentAndADebuggerThatLeavesStopsTheController) {
  const Medium medium("tcp");
  Pymodbus device("device", medium);
  Runtime runtime;
  runtime.run(with_connections(
      ladder({"OUT(Rack.Motor)", "ADD(%R1, 1, %R1)"}),
      fmt::format(R"(<device name="Rack" host="{}"><point name="Motor" address="coil 4" access="write"/></device>)",
                  loopback(medium.port))));
  ASSERT_TRUE(device.comes_to("get 1 1 4 1", "1"));
  {
    RemoteController debugger(runtime.endpoint);
    const std::string fingerprint = debugger.status().fingerprint;
    EXPECT_THAT(refusal([&] {
                  debugger.set_breakpoints({{"Main", 2}}, fingerprint, false);
                }),
                HasSubstr("must be confirmed"));
    EXPECT_THAT(refusal([&] { debugger.step(Stride::Scan, false); }), HasSubstr("must be confirmed"));
    debugger.step(Stride::Scan, true);
    EXPECT_TRUE(device.comes_to("get 1 1 4 1", "0"));
    EXPECT_THAT(refusal([&] { runtime.link.step(Stride::Continue, true); }), HasSubstr("is debugging this controller"));
    const std::uint64_t scans = debugger.status().scans;
    debugger.step(Stride::Scan, true);
    ASSERT_TRUE(eventually([&] { return debugger.status().scans > scans; }));
    EXPECT_EQ(runtime.read("Rack.Motor").terminal, "FALSE");
    debugger.step(Stride::Continue, false);
    EXPECT_TRUE(device.comes_to("get 1 1 4 1", "1"));
    debugger.set_breakpoints({{"Main", 2}}, fingerprint, true);
    EXPECT_TRUE(device.comes_to("get 1 1 4 1", "0"));
  }
  ASSERT_TRUE(eventually(
      [&] { return runtime.link.status().mode == Mode::Idle && !runtime.link.status().diagnostics.empty(); }));
  EXPECT_THAT(runtime.link.status().diagnostics,
              ElementsAre(HasSubstr("The debugger disconnected while the program was halted")));
  EXPECT_EQ(runtime.read("Rack.Motor").terminal, "FALSE");
  runtime.link.set_mode(Mode::Run);
  EXPECT_TRUE(device.comes_to("get 1 1 4 1", "1"));
  EXPECT_FALSE(runtime.link.status().halt);
}

TEST(Halting, AModbusClientReadsSafeOutputsMeanwhileAndAStopOrADownloadEndsTheHalt) {
  const std::uint16_t port = free_port();
  const Project project = ladder({"OUT(%Q1)", "ADD(%R1, 1, %R1)", "ADD(%R2, 1, %R2)"});
  Debugged plc(project, {"--modbus", loopback(port)});
  const auto coil = [&] {
    return run({"mbpoll", "-1", "-q", "-t", "0", "-p", std::to_string(port), "-r", "1", "127.0.0.1"}).out;
  };
  EXPECT_THAT(coil(), testing::ContainsRegex("\\[1\\]:\\s*1"));
  for (const bool downloads : {false, true}) {
    plc.set({{"Main", 3}}, true);
    plc.link.set_mode(Mode::Run);
    plc.halt();
    EXPECT_THAT(coil(), testing::ContainsRegex("\\[1\\]:\\s*0"));
    downloads ? plc.link.download(package_of(project)) : plc.link.set_mode(Mode::Idle);
    EXPECT_EQ(plc.link.status().mode, Mode::Idle);
    // Retained data is never left in the middle of a scan.
    EXPECT_EQ(plc.values("%R1"), plc.values("%R2"));
  }
  plc.expect_a_true_replay();
}

TEST(Halting, ALockLastsOverARestart) {
  const Scratch scratch;
  {
    Debugged plc(counting(), {"--state", scratch / "state"});
    plc.step(Stride::Scan);
    ASSERT_EQ(plc.stile({"halting", "lock"}).status, 0);
    EXPECT_EQ(plc.link.status().mode, Mode::Idle);
  }
  Debugged plc(counting(), {"--state", scratch / "state"});
  EXPECT_THAT(refusal([&] { plc.set({{"Main", 1}}, true); }), HasSubstr("locked against halting"));
  EXPECT_THAT(refusal([&] { plc.link.step(Stride::Scan, true); }), HasSubstr("locked against halting"));
  ASSERT_EQ(plc.stile({"halting", "allow"}).status, 0);
  EXPECT_EQ(plc.step(Stride::Scan), "Halted between two scans");
}

TEST(Halting, ASilentDebuggerCountsAsGone) {
  Debugged plc(counting());
  plc.step(Stride::Scan);
  RemoteController other(plc.endpoint);
  EXPECT_TRUE(eventually([&] { return other.status().mode == Mode::Idle && !other.status().diagnostics.empty(); }));
  EXPECT_THAT(other.status().diagnostics, ElementsAre(HasSubstr("The debugger fell silent")));
}

TEST(Forcing, SaysWhoAndWhenAndCanBeDisabled) {
  Debugged plc(ladder({"NO(%I1) OUT(%Q1)"}));
  EXPECT_EQ(plc.values("FORCE FORCE_EN"), "FALSE TRUE");
  EXPECT_THAT(plc.stile({"force", "%I1=1"}).out,
              testing::MatchesRegex("%I1 = TRUE, by a user at 127.0.0.1 since 2[0-9-]* [0-9:]*\n"));
  EXPECT_EQ(plc.values("FORCE FORCE_EN %Q1"), "TRUE TRUE TRUE");
  EXPECT_THAT(plc.stile({"force", "--disable"}).out, AllOf(HasSubstr("%I1 = TRUE"), HasSubstr("disabled")));
  EXPECT_EQ(plc.values("FORCE FORCE_EN %Q1"), "FALSE FALSE FALSE");
  EXPECT_THAT(refusal([&] { plc.link.force({"%I2", "1"}); }), HasSubstr("forcing is disabled"));
  plc.link.download(package_of(ladder({"NO(%I1) OUT(%Q1)", "OUT(%Q2)"})), Loading::Online);
  EXPECT_EQ(plc.values("FORCE FORCE_EN %Q1"), "FALSE FALSE FALSE");
  plc.link.enable_forcing(true);
  EXPECT_EQ(plc.values("FORCE FORCE_EN %Q1"), "TRUE TRUE TRUE");
}

TEST(Scope, TakesEveryScanAroundItsTrigger) {
  Debugged plc(ladder({"ADD(Count, 1, Count) GE(Count, 40) MOV(0, Count)", "EQ(Count, 30) OUT(Blip)"},
                      {"Count:INT", "Blip:BOOL"}));
  Lines rows;
  // The first trigger may come before there is enough to go in front of it.
  ASSERT_TRUE(eventually([&] {
    return (rows = split(plc.stile({"trace", "Count,Blip", "--samples", "5", "--before", "2", "--trigger", "Blip"}).out,
                         '\n'))
               .size() == 7;
  }));
  EXPECT_THAT(
      rows, ElementsAre("scan,ms,Count,Blip", testing::EndsWith(",28,0"), testing::EndsWith(",29,0"),
                        testing::EndsWith(",0.000,30,1"), testing::EndsWith(",31,0"), testing::EndsWith(",32,0"), ""));
  EXPECT_THAT(refusal([&] { plc.link.start_scope({{"Count"}, 2'000'000}); }), HasSubstr("from 2 to 1000000 samples"));
  plc.link.start_scope({{"Count"}});
  plc.link.download(package_of(ladder({})), Loading::Online);
  EXPECT_THAT(plc.link.read_scope(0).problem, HasSubstr("lacks one of its names"));
}

TEST(Scope, IsTriggeredByTheFirstScanButNotByWhatAlreadyHeld) {
  Debugged plc(ladder({"ADD(Count, 1, Count)"}, {"Count:DINT"}));
  const auto trace_from_zero = [&](const std::string& trigger) {
    plc.link.set_mode(Mode::Idle);
    plc.link.write({{"Count", "0"}});
    plc.link.start_scope({{"Count"}, 3, trigger});
    plc.link.set_mode(Mode::Run);
    EXPECT_TRUE(eventually([&] { return plc.link.read_scope(0).taken >= 3; }));
    return plc.link.read_scope(0).trace;
  };
  const Trace risen = trace_from_zero("Count >= 1");
  EXPECT_EQ(risen.trigger_scan, risen.scans.at(0));
  EXPECT_THAT(risen.values, ElementsAre(1, 2, 3));
  EXPECT_FALSE(trace_from_zero("Count >= 0").trigger_scan);
}

TEST(Conditions, CompareAndJoinValuesAndSayWhatIsWrong) {
  Plc plc({}, {"A:BOOL =TRUE", "Notch:BOOL", "N:INT =-5", "X:REAL =2.5", "Grid:ARRAY[1..2,1..2] OF INT",
               "Wait:TIME =T#2s", "Name:STRING"});
  const auto holds = [&](const std::string& text) {
    return Predicate(text, plc.variables).holds(plc.machine.memory());
  };
  for (const char* text : {"", "A", "not Notch", "A OR Notch AND Notch", "N=-5", "N<X", "X>=2.5 AND(Grid[1, 2] = 0)",
                           "Wait > T#1s", "%R1<>16#FF", "A = TRUE"})
    EXPECT_TRUE(holds(text)) << text;
  for (const char* text : {"Notch", "NOT A", "(A OR Notch) AND Notch", "N > Grid[1,1]", "X <> 2.5"})
    EXPECT_FALSE(holds(text)) << text;
  for (const auto& [text, cause] :
       std::vector<std::pair<std::string, std::string>>{{"A AND", "missing at the end"},
                                                        {"(A", "closing bracket"},
                                                        {"N + 1 > 2", "not a BOOL"},
                                                        {"N > 1 + 2", "'+ 2' is not expected"},
                                                        {"N = 99999", "32767"},
                                                        {"Wait = N", "cannot be compared"},
                                                        {"Name = 1", "not a BOOL or a number"},
                                                        {"Grid[1", "brackets"},
                                                        {std::string(301, '('), "at most 300"}})
    EXPECT_THAT(refusal([&holds, wrong = text] { holds(wrong); }), HasSubstr(cause)) << text;
}

}  // namespace
}  // namespace stile::test
