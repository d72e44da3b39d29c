#include "workbench/workbench.hpp"

#include <csignal>

#include "tests/support/desk.hpp"
#include "tests/support/runtime.hpp"
#include "workbench/project_edits.hpp"
#include "workbench/properties/properties.hpp"

namespace stile::test {

TEST(Workbench, UneditedRungsStayLiveWhileTheProgramDiffers) {
  using State = RungLive::State;
  Desk desk(ladder({"NO(%I1) OUT(%Q1)", "MOV(5, %R1) GT(%R1 * 2, 3) MOV(0, %R1)"}));
  Workbench& workbench = desk.workbench;
  workbench.run();
  ASSERT_TRUE(desk.until([&] { return desk.rung(1).state == State::Ran; }));
  EXPECT_EQ(workbench.match(), Workbench::Match::Equal);
  EXPECT_EQ(desk.rung(1).elements[1].find_pin(0)->text, "10");

  workbench.document().commit({"", {RungSplice{0, {0, 0, {{Logic("OUT(%Q2)")}}}}}});
  workbench.toggle("%I1");
  ASSERT_TRUE(desk.until(
      [&] { return workbench.match() == Workbench::Match::NotEqual && desk.rung(1).elements.at(1).powered; }));
  EXPECT_EQ(desk.rung(0).state, State::NotDownloaded);

  workbench.document().undo();
  EXPECT_TRUE(desk.until([&] { return workbench.match() == Workbench::Match::Equal; }));
  workbench.set_mode(Mode::Idle);
  EXPECT_TRUE(desk.until([&] { return desk.rung(0).state == State::NotRun; }));
}

TEST(Workbench, NeverDownloadsAProjectWithErrors) {
  Desk desk(ladder({"OUT(Missing)"}));
  desk.workbench.run();
  ASSERT_TRUE(desk.until([&] { return !desk.notices.empty(); }));
  EXPECT_THAT(desk.notices, ElementsAre("Not downloaded: the project has 1 error."));
  EXPECT_FALSE(desk.workbench.live().online());
}

TEST(Workbench, MarksValuesStaleWhenTheSimulatorDies) {
  Desk desk(ladder({"OUT(%Q1)"}));
  desk.workbench.run();
  ASSERT_TRUE(desk.until([&] { return desk.rung(0).state == RungLive::State::Ran; }));
  ASSERT_EQ(run({"pkill", "-KILL", "-P", std::to_string(::getpid()), "stile-runtime"}).status, 0);
  ASSERT_TRUE(desk.until([&] { return desk.rung(0).stale; }));
  EXPECT_EQ(desk.workbench.match(), Workbench::Match::Offline);
  desk.workbench.run();
  EXPECT_TRUE(desk.until([&] { return desk.workbench.connected(); }));
}

TEST(Workbench, WorksWithSeveralControllersAndReconnectsByItself) {
  using Match = Workbench::Match;
  const Scratch scratch;
  ::setenv("XDG_CONFIG_HOME", (scratch / "").c_str(), 1);
  Desk desk(ladder({"OUT(%Q2)", "OUT(%Q1)"}));
  std::optional<Runtime> older(std::in_place, Lines{"--state", scratch / "state"});
  Runtime same;
  older->run(ladder({"OUT(%Q1)"}));
  same.run(desk.workbench.project());
  Controllers& controllers = desk.workbench.controllers();
  Target &first = controllers.remember({"Older", to_string(older->endpoint)}),
         &other = controllers.remember({"Same", to_string(same.endpoint)});
  controllers.connect(first);
  controllers.connect(other);
  controllers.choose(first);
  ASSERT_TRUE(desk.until(
      [&] { return desk.rung(1).state == RungLive::State::Ran && desk.workbench.match(other) == Match::Equal; }));
  EXPECT_EQ(desk.workbench.match(), Match::NotEqual);
  EXPECT_EQ(desk.rung(0).state, RungLive::State::NotDownloaded);

  older.reset();
  ASSERT_TRUE(desk.until([&] { return desk.rung(1).stale; }));
  EXPECT_THAT(refusal([&] { desk.workbench.toggle("%I1"); }), HasSubstr("no link to Older"));
  older.emplace(Lines{"--state", scratch / "state", "--listen", first.known.address});
  ASSERT_TRUE(desk.until([&] { return desk.workbench.connected() && !desk.rung(1).stale; }));

  desk.workbench.plan_download(Loading::Online, [](const DownloadPlan& plan) { plan.carry_out(false); });
  EXPECT_TRUE(
      desk.until([&] { return desk.rung(0).state == RungLive::State::Ran && desk.workbench.match() == Match::Equal; }));
  EXPECT_EQ(known_controllers().size(), 2U);
}

TEST(Workbench, ShowsAnyOneInstanceOfABlock) {
  Desk desk(
      with(ladder({"Relay(First, Coil:=TRUE)", "Relay(Second, Coil:=FALSE)"}, {"First:Relay", "Second:Relay"}), R"(
    <function-block name="Relay" language="ladder">
      <tags><tag name="Coil" direction="input"/><tag name="Closed" direction="output"/></tags>
      <rung>NO(Coil) OUT(Closed)</rung>
    </function-block>)"));
  desk.program = 1;
  desk.workbench.run();
  for (const auto& [instance, powered] : {std::pair{"First", true}, {"Second", false}, {"First", true}}) {
    desk.instance = instance;
    ASSERT_TRUE(desk.until([&] { return desk.rung(0).state == RungLive::State::Ran; }));
    EXPECT_EQ(desk.rung(0).elements.at(1).powered, powered) << instance;
  }
}

TEST(Workbench, ThePlantModelDrivesTheLiveSimulator) {
  Desk desk(with(ladder({"OUT(%Q1)", "NO(%I1) OUT(%Q2)"}),
                 R"(<plant name="P">function step(dt) set("%I1", get("%Q1")) end</plant>)"));
  desk.workbench.run();
  EXPECT_TRUE(
      desk.until([&] { return desk.rung(1).state == RungLive::State::Ran && desk.rung(1).elements.at(1).powered; }));
}

TEST(Workbench, ARunawayPlantModelIsStoppedAndTheControllerGoesOn) {
  Desk desk(with(ladder({"OUT(%Q1)"}), "<plant name=\"P\">function step(dt)\nwhile true do end end</plant>"));
  desk.workbench.run();
  ASSERT_TRUE(desk.until([&] { return !desk.notices.empty() && desk.workbench.connected(); }));
  EXPECT_THAT(desk.notices[0], HasSubstr("P, line 2: the script was stopped"));
  EXPECT_EQ(desk.workbench.live().status().mode, Mode::Run);
}

TEST(Workbench, KnowsWhichRungsNoTestReached) {
  Desk desk(
      with(ladder({"OUT(%Q1)", "NO(%I1) OUT(%Q2)"}), R"(<test name="T">test("t", function() scan() end)</test>)"));
  desk.workbench.run_tests();
  ASSERT_TRUE(desk.until([&] { return desk.workbench.test_run() && desk.workbench.test_run()->finished(); }));
  EXPECT_THAT(desk.workbench.test_run()->untested(),
              ElementsAre(desk.workbench.project().programs[0].rungs[1].logic.identity()));
}

TEST(Properties, EditTheElementTheyWereShownFor) {
  Document document(ladder({"NO(A) OUT(B)"}, {"A:BOOL", "B:BOOL"}));
  LadderTool tool(document, 0);
  tool.select(0, {{}, 0, 1});
  const Properties shown = ladder_properties(document, tool);
  tool.select(0, {{}, 1, 2});
  std::find_if(shown.begin(), shown.end(), [](const Property& row) { return row.label == "Operand"; })->set("C");
  EXPECT_EQ(tool.rungs()[0].logic.text(), "NO(C) OUT(B)");
}

TEST(ProjectEdits, AnEditorFollowsItsProgram) {
  Document document(ladder({"OUT(%Q1)"}));
  const LadderTool tool(document, 0);
  EXPECT_THAT(refusal([&] { add_program(document, "main"); }), HasSubstr("already a program"));
  add_program(document, "Second");
  swap_programs(document, 0, 1);
  rename_program(document, 1, "Last");
  EXPECT_EQ(tool.program().name, "Last");
  delete_program(document, 0);
  EXPECT_EQ(tool.program_index(), 0U);
  delete_program(document, 0);
  EXPECT_FALSE(tool.alive());
}

TEST(Workbench, ARequestThatTakesLongCanBeAbandoned) {
  const Scratch scratch;
  ::setenv("XDG_CONFIG_HOME", (scratch / "").c_str(), 1);
  Runtime cabinet;
  cabinet.run(ladder({"OUT(%Q1)"}));
  Desk desk(ladder({"OUT(%Q1)"}));
  Controllers& controllers = desk.workbench.controllers();
  Target& target = controllers.remember({"Cabinet", to_string(cabinet.endpoint)});
  controllers.connect(target);
  ASSERT_TRUE(desk.until([&] { return target.connected(); }));
  EXPECT_EQ(target.seconds_waited(), 0);

  target.session->send([&](RemoteController& link) {
    kill(cabinet.process.id(), SIGSTOP);
    // The signal takes a moment.
    while (true) link.upload();
  });
  ASSERT_TRUE(desk.until([&] { return target.seconds_waited() > 0; }));
  target.session->send([](RemoteController& link) { link.set_mode(Mode::Idle); });
  target.session->abandon();
  EXPECT_TRUE(desk.until([&] { return !target.connected(); }));
  EXPECT_THAT(desk.notices, testing::Contains(HasSubstr("you cancelled")));

  kill(cabinet.process.id(), SIGCONT);
  EXPECT_TRUE(desk.until([&] { return target.connected(); }));
  EXPECT_EQ(target.seconds_waited(), 0);
  EXPECT_EQ(target.status->mode, Mode::Run);
}

}  // namespace stile::test
