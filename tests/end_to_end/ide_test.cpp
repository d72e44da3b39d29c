#include "tests/end_to_end/ide.hpp"
#include "common/files.hpp"
#include "common/installation.hpp"
#include "project/chart_graph.hpp"
#include "project/project_file.hpp"
#include "project/templates.hpp"
#include "tests/support/peers.hpp"
#include "tests/support/plc.hpp"
#include "tests/support/runtime.hpp"

namespace stile::test {
namespace {

/// The contact or coil beneath an operand's name.
Rect symbol_under(const Rect& name) { return Rect::around({name.centre().x, name.bottom() + 13}, 11); }

}  // namespace

TEST_F(Ide, DrawsAChartWithASelectionAndAParallelBranchAndRunsIt) {
  open(ladder({}));
  press("alt+p Down Down Down Down Return");
  wait_for_window("Add program");
  type("Cycle");
  press("alt+f Return");
  find("chart", "S1");
  press("s");
  enter("Start %I1");
  enter("Fill");
  press("a");
  enter("Water %Q1");
  drag(find("palette", "Parallel branch").centre(), find("chart", "Fill").centre());
  enter("Heat");
  press("a");
  enter("L 1h Heater %Q2");
  click(find("chart", "???").centre(), 2);
  enter("Full %I2");
  click(find("chart", "S1").centre());
  press("b");
  enter("Rinse %I3");
  enter("Flush");
  enter("NOT Rinse");

  // The selection is open, and the warning leads to its transition.
  click(find("problems", "after S1, 'Start' and 'Rinse' are both true *").centre(), 2);
  press("Return End");
  type(" AND NOT St");
  find("suggestions", "Start");
  press("Return");
  find("chart", "Rinse AND NOT Start");

  press("F5");
  find("chart", "waits for Start; or Rinse");
  const Rect water = find("chart", "Water");
  EXPECT_FALSE(has_ink(water.inset(-4, -2), Ink::PowerWash));
  click(switch_of("Start"));
  find("chart", "waits for Full", 1);
  EXPECT_TRUE(eventually([&] { return has_ink(water.inset(-4, -2), Ink::PowerWash); }));
  click(switch_of("Start"));

  click(find("chart", "Full").centre());
  press("f");
  find("chart", "waits for Start; or Rinse");

  saved_rungs();
  const Program saved = load_project(file).programs.at(1);
  Lines links;
  for (const Transition& link : saved.chart.transitions) links.push_back(describe(link) + ": " + link.condition);
  EXPECT_THAT(links, ElementsAre("S1 to Fill Heat: Start", "S1 to Flush: Rinse AND NOT Start", "Flush to S1: NOT Rinse",
                                 "Fill Heat to S1: Full"));
}

TEST_F(Ide, DrawsRunsForcesSavesAndReopensASealIn) {
  start_ide();
  click(find("start", "Empty project").centre());
  const Rect number = find("ladder", "1");
  drag(find("palette", "NO").centre(), {number.right() + 60, number.centre().y});
  enter("Start %I1");

  // The handle at the corner of the selection makes the branch.
  const Rect address = find("ladder", "%I1");
  drag({address.right() + 2, address.bottom() + 3}, {address.right() - 10, address.bottom() + 40});
  press("c");
  enter("Motor %Q1");
  press("End x");
  enter("Stop %I2");
  press("o");
  find("typing", "");
  type("mo");
  find("suggestions", "Motor");
  press("Return");
  const Rect coil = symbol_under(find("ladder", "Motor", 1));

  press("F5");
  find("status", "RUN");
  find("status", "Equal");
  EXPECT_FALSE(has_ink(coil, Ink::Power));
  click(switch_of("Start"));
  ASSERT_TRUE(eventually([&] { return has_ink(coil, Ink::Power); }));
  click(switch_of("Start"));
  const Rect start = symbol_under(find("ladder", "Start"));
  ASSERT_TRUE(eventually([&] { return !has_ink(start, Ink::PowerWash); }));
  EXPECT_TRUE(has_ink(coil, Ink::PowerWash)) << "the motor should have sealed in";

  click(coil.centre());
  press("F8");
  find("status", "1 force");
  find("ladder", "F off", 1);
  ASSERT_TRUE(eventually([&] { return !has_ink(coil, Ink::Power) && has_ink(coil.inset(-8, -8), Ink::Force); }));
  press("shift+F9");
  ASSERT_TRUE(eventually([&] { return !shows("ladder", "F off"); }));

  press("Delete");
  find("status", "Not equal");
  press("ctrl+z");
  find("status", "Equal");

  file = files() / "seal.stile";
  press("ctrl+s");
  choose_file("Save project", file);
  find("title", "seal.stile - Stile");
  EXPECT_THAT(rung_texts(file), ElementsAre("[NO(Start) | NO(Motor)] NC(Stop) OUT(Motor)"));
  press("ctrl+q");
  ASSERT_TRUE(eventually([&] { return !ide().running(); }));
  EXPECT_EQ(ide().stop(), 0);

  start_ide();
  press("alt+f r 1");
  find("title", "seal.stile - Stile");
  find("ladder", "Motor", 1);
  find("io", "Stop");
}

TEST_F(Ide, GoesFromAProblemToItsElement) {
  Lines rungs(60, "NO(Start) SET(%Q1)");
  rungs[45] = "NO(Start) NC(Strat) SET(%Q2)";
  open(ladder(rungs, {"Start:BOOL"}));
  click(find("problems", "there is no tag 'Strat'; did you mean 'Start'?").centre(), 2);
  find("ladder", "Strat");
  press("Return");
  enter("Start");
  find("problems", "No problems.");
  EXPECT_EQ(saved_rungs().at(45), "NO(Start) NC(Start) SET(%Q2)");
}

TEST_F(Ide, TypesCopiesAndKeepsRungs) {
  open(ladder({""}));
  press("F2");
  enter("NO(%I1) TON(Delay, T#1.5s) OUT(%Q1)");
  press("ctrl+c ctrl+v");
  find("ladder", "Delay1");
  press("ctrl+r F2");
  enter("NO(%I1) [OUT(");
  find("ladder", "Kept as text*");
  press("alt+Up");
  EXPECT_THAT(saved_rungs(), ElementsAre("NO(%I1) TON(Delay, T#1.5s) OUT(%Q1)", "NO(%I1) [OUT(",
                                         "NO(%I1) TON(Delay1, T#1.5s) OUT(%Q1)"));
}

TEST_F(Ide, ABadFileLeavesTheOpenProjectAloneAndClosingAsks) {
  open(ladder({"NO(%I1) OUT(%Q1)"}));
  press("ctrl+r o");
  enter("%Q2");
  press("ctrl+o");
  choose_file("Open project", files().write("cut.stile", "<project format=\"1\">\n<tags>"));
  wait_for_window("Stile");
  press("Return");
  find("title", "*p.stile - Stile");
  find("ladder", "%Q2");

  press("ctrl+q");
  wait_for_window("Unsaved changes");
  press("alt+s");
  ASSERT_TRUE(eventually([&] { return !ide().running(); }));
  EXPECT_THAT(rung_texts(file), ElementsAre("NO(%I1) OUT(%Q1)", "OUT(%Q2)"));
}

TEST_F(Ide, EditsStructuredTextWithCompletionProblemsAndLiveValues) {
  open(st("", {"Widgets:DINT =41"}));
  type("IF FST_SCN THEN\nWidg");
  press("Tab");
  type(" := Widgts + 1;\nEND_IF;");
  find("line", "END_IF;");
  find("status", "1 error");
  click(find("problems", "there is no tag 'Widgts'; did you mean 'Widgets'?").centre(), 2);
  find("line", "Widgets := Widgts + 1;");
  type("Widgets");
  find("problems", "No problems.");
  press("Escape F5");
  find("values", "42");
  press("ctrl+z");
  find("line", "Widgets := Widgts + 1;");
  press("ctrl+y ctrl+s");
  find("title", "p.stile - Stile");
  EXPECT_EQ(load_project(file).programs[0].text, "IF FST_SCN THEN\n  Widgets := Widgets + 1;\nEND_IF;");
  press("F12");
  ASSERT_TRUE(eventually([&] { return !shows("values", "42"); })) << "the tag table should have come to the front";
}

TEST_F(Ide, RunsTestsAndShadesWhatTheyMissed) {
  open(with(ladder({"OUT(%Q1)", "NO(%I1) OUT(%Q2)"}),
            "<test name=\"T\">test('wrong', function()\nscan()\nexpect('%Q1', false)\nend)</test>"));
  press("ctrl+u");
  find("tests", "0 passed, 1 failed");
  EXPECT_TRUE(eventually([&] { return has_ink(find("ladder", "%Q2"), Ink::WarningWash); }));
  EXPECT_FALSE(has_ink(find("ladder", "%Q1"), Ink::WarningWash));
  click(find("tests", "%Q1 is TRUE*").centre(), 2);
  find("line", "expect('%Q1', false)");
}

TEST_F(Ide, OpensAnInstanceOnlineAndExplainsItsBlock) {
  open(load_template("multiplexer"));
  press("F5");
  find("status", "RUN");
  click(find("ladder", "Ovens").centre());
  press("F1");
  find("help", "MSA_08*");
  press("F12");
  find("values", "24000");
}

TEST_F(Ide, ChangingTheModelListsWhatNoLongerFits) {
  open(ladder({"MOV(1, %R3000)"}));
  click(find("navigator", "Hardware").centre(), 2);
  find("model", "%R1 to %R50000");
  press("alt+m Down");
  find("misfits", "%R3000 is past the end*");
  press("ctrl+z");
  find("problems", "No problems.");
}

TEST_F(Ide, LogsInComparesChangesOnlineAndSendsFirmware) {
  trust_new_key(files());
  const std::string firmware = pack(files(), stripped_runtime(files()), "2.0");
  Runtime cabinet({"--state", files() / "state"});
  cabinet.run(ladder({"NO(FST_SCN) ADD(%R1, 1, %R1)"}, {"Level:INT"}));
  cabinet.link.change_user({"boss", UserRole::Administrator, "long enough"});
  open(ladder({"NO(FST_SCN) ADD(%R1, 1, %R1)", "OUT(%Q1)"}, {"Level:REAL"}));
  click(find("controllers", "Add a controller...").centre(), 2);
  fill_in("Add a controller", {to_string(cabinet.endpoint), "Packer"});
  fill_in("Log in", {"boss", "long enough"});
  find("controllers", "Not equal");
  click(find("status", "Not equal").centre());
  find("comparison", "Main, rung 2*");

  press("ctrl+e");
  find("notes", "Level is reset: its type changes from INT to REAL");
  wait_for_window("Online change");
  press("alt+h");
  find("controllers", "Equal");
  EXPECT_EQ(cabinet.values("%R1 %Q1"), "1 TRUE");

  wait_for_window("p.stile - Stile");
  press("alt+o m");
  wait_for_window("Firmware, step 1 of 3");
  press("alt+b");
  choose_file("Open firmware", firmware);
  find("packages", "Firmware 2.0");
  wait_for_window("Firmware, step 1 of 3");
  press("alt+n");
  wait_for_window("Firmware, step 2 of 3");
  press("alt+i");
  find("firmware", "Installed");
  press("Escape");
  find("controllers", "RUN");
  EXPECT_EQ(RemoteController(cabinet.endpoint, {"boss", "long enough"}).status().firmware.version, "2.0");
}

TEST_F(Ide, SetsUpADeviceReadsItAndDrivesIt) {
  const Medium medium("tcp");
  Pymodbus device("device", medium);
  device.ask("set 1 3 0 0 0x4220");
  open(ladder({"GT(Meter.Flow, 10.0) OUT(Meter.Lamp)"}));
  press("alt+p v");
  find("device", "1 row");
  type("Meter\t" + loopback(medium.port) + "\n");
  click(find("navigator", "Meter").centre(), 2);
  find("point", "1 row");
  type("Flow\t\t\tREAL\n");
  click(find("point", "Flow").centre());
  find("point", "holding 0");
  press("alt+p i");
  choose_file(
      "Import points",
      files().write("points.csv", "name;address;type;order;access\nFlow;40001;REAL;CDAB;\nLamp;coil 4;;;write\n"));
  find("problems", "No problems.");
  find("point", "Lamp");
  wait_for_window("*p.stile - Stile");
  press("shift+F7");
  find("finding", "Flow at 40001 is 40.0.*");

  press("alt+c e");
  wait_for_window("Use them");
  press("alt+u");
  find("status", "Real connections");
  wait_for_window("*p.stile - Stile");
  press("F5");
  find("point", "40.0");
  find("plan", "online; *");
  EXPECT_TRUE(device.comes_to("get 1 1 4 1", "1"));
  device.kill();
  find("point", "0.0 (bad)");
}

TEST_F(Ide, GoesOnlineToAnotherMakersControllerAndPassesThroughToANode) {
  const std::array ports{free_port(), free_port(), free_port()};
  const auto node = [&](int number) {
    return with_connections(ladder({"NO(Go) OUT(Motor)"}, {"Go:BOOL @%M1", "Motor:BOOL @%Q1"}),
                            fmt::format(R"(<network node="{}" listen="{}"><peer node="{}" address="{}"/></network>)",
                                        number, loopback(ports[number - 1]), 3 - number, loopback(ports[2 - number])));
  };
  Runtime first({"--modbus", loopback(ports[2])}), other;
  first.run(node(1));
  other.run(node(2));
  open(node(1));
  press("alt+o o");
  fill_in("Add another maker's controller", {loopback(ports[2])});
  find("status", "Power flow is inferred*");
  click(symbol_under(find("ladder", "Go")).centre());
  press("space");
  const Rect motor = symbol_under(find("ladder", "Motor"));
  EXPECT_TRUE(eventually([&] { return has_ink(motor, Ink::Power); }));
  EXPECT_EQ(first.values("Motor"), "TRUE");

  press("alt+o a");
  fill_in("Add a controller", {to_string(first.endpoint), "Line"});
  find("status", "Equal");
  press("alt+p w");
  find("nodes", "online, in RUN*");
  click(find("nodes", "Node 2").centre(), 2);
  find("status", "Node 2 by Line");
  find("nodes", "Node 1");
}

TEST_F(Ide, WhyFindsAGlitchOfOneScanFromTheStoppedMotor) {
  start_ide({"--demo"});
  find("panel", "Running");
  click(find("io", "Stop_OK").centre());
  press("w");
  find("watch", "TRUE");
  press("ctrl+F6");
  find("panel", "Stopped");
  click(symbol_under(find("ladder", "Belt_Motor")).centre());
  press("ctrl+j");
  find("why", "Why is Belt_Motor off?");
  find("why", "Running turned off because Line, rung 1 lost power at Stop_OK.");
  click(find("why", "Stop_OK (input %I2) turned off for one scan*").centre());
  find("status", "PAST*");
  const auto is_closed = [&] { return has_ink(symbol_under(find("ladder", "Stop_OK")), Ink::Power); };
  press("ctrl+comma");
  find("panel", "Running");
  EXPECT_TRUE(eventually(is_closed));
  click(find("time", "Back to live").centre());
  find("status", "RUN");
  find("panel", "Stopped");
}

TEST_F(Ide, HaltsARemoteControllerOnlyWithConsentAndWarnsOfForcesOnLeaving) {
  const Project project =
      ladder({"ADD(Count, 1, Count)", "NO(Go) OUT(Motor)"}, {"Count:DINT", "Go:BOOL", "Motor:BOOL @%Q1"});
  Runtime runtime;
  runtime.run(project);
  open(project);
  press("alt+o a");
  fill_in("Add a controller", {to_string(runtime.endpoint), "Line"});
  find("status", "Equal");
  click(symbol_under(find("ladder", "Go")).centre());
  press("F7 ctrl+b");
  wait_for_window("Allow halting");
  EXPECT_FALSE(runtime.link.status().halt);
  press("alt+a");
  find("debugger", "Breakpoint at Main, rung 2");
  wait_for_window("p.stile - Stile");
  press("F10");
  find("debugger", "Halted before Main, rung 1");
  press("ctrl+b F5");
  wait_for_window("Go on");
  press("alt+o");
  wait_for_window("p.stile - Stile");
  find("debugger", "Breakpoint at Main, rung 2");
  press("ctrl+q");
  wait_for_window("Leave");
  press("alt+l");
  wait_for_window("Forces are on");
  press("alt+r");
  EXPECT_TRUE(
      eventually([&] { return runtime.link.status().forces.empty() && runtime.link.status().mode == Mode::Idle; }));
}

TEST_F(Ide, TheDemoStartsWithItsLineRunningAndItsPanelBesideTheRungs) {
  start_ide({"--demo"});
  find("panel", "Running");
  find("panel", "1");
  const Rect running = symbol_under(find("ladder", "Running"));
  EXPECT_TRUE(eventually([&] { return has_ink(running, Ink::Power); }));
  click(find("panel", "Stop").centre());
  find("panel", "Stopped");
  press("F1");
  find("panel", "Running");
}

TEST_F(Ide, BuildsAScreenByDraggingAndOperatesIt) {
  open(ladder({"NO(Go) OUT(Motor)", "RISE(Go) ADD(Starts, 1, Starts)"},
              {"Go:BOOL", "Motor:BOOL @%Q1", "Starts:INT =40"}));
  press("ctrl+shift+n");
  const Rect page = find("screen", "Drag an object*");
  const auto at = [&](double x, double y) {
    return Point{page.x + x * page.width / 800, page.y + y * page.height / 480};
  };
  drag(find("palette", "Numeric").centre(), at(600, 100));
  enter("Starts");
  drag(find("palette", "Time").centre(), at(600, 180));
  press("Return ctrl+a");
  enter("Opened : TOD");
  click(find("palette", "Text").centre());
  drag(at(20, 20), at(300, 60));

  enter("Pump house");
  click(find("palette", "Tags").centre());
  for (const auto& [tag, place] : {std::pair{"Go", at(200, 300)}, {"Motor", at(500, 340)}}) {
    drag(find("palette", tag).centre(), place);
    find("screen", tag);
  }
  drag(at(60, 220), at(700, 440));
  const auto moves = [this](const std::string& label, const std::function<void()>& action) {
    const double before = find("screen", label).y;
    action();
    return eventually([&] { return find("screen", label).y < before - 5; });
  };
  ASSERT_TRUE(moves("Motor", [&] { press("t"); }));
  ASSERT_TRUE(moves("Go", [&] { drag(find("screen", "Go").centre(), at(200, 120)); }));
  press("ctrl+z");
  find("problems", "No problems.");

  press("ctrl+shift+o");
  find("operated", "40");
  click(find("operated", "Go").centre());
  find("operated", "41");
  press("ctrl+shift+o");
  find("screen", "Pump house");
  saved_rungs();
  const std::vector<PanelNode> objects = load_project(file).panel.children.at(0).children;
  Lines made;
  for (const PanelNode& object : objects) made.push_back(object.kind + " " + object.get("value") + object.get("text"));
  ASSERT_THAT(made, ElementsAre("numeric Starts", "time Opened", "text Pump house", "switch GoGo", "motor Motor"));
  EXPECT_EQ(objects[2].get("x") + " " + objects[2].get("w"), "20 280");
  EXPECT_EQ(objects[3].get("y"), objects[4].get("y"));
}

}  // namespace stile::test
