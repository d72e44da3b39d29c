// Which screen shows, keys, roles, and what happens when a link drops.
#include "project/project_file.hpp"
#include "project/templates.hpp"
#include "tests/support/panel_rig.hpp"
#include "tests/support/random.hpp"

namespace stile::test {
namespace {

using Kind = PanelEvent::Kind;

Project three_screens(const Lines& rungs = {}, const std::string& attributes = "") {
  std::string xml = R"(<master name="M"><jump to="+1" text="Next" push="true"/><jump to="-1" text="Prior" y="50"/>
      <jump to="=%R1" text="Tag" y="100"/><jump to="system" text="Sys" y="150"/><jump to="back" text="Back" y="200"/></master>)";
  for (int number = 1; number <= 3; ++number)
    xml += fmt::format(R"(<screen name="S{0}" number="{0}" master="M"><text x="200" text="#{0}"/></screen>)", number);
  return with_panel(ladder(rungs), xml, attributes);
}

std::string number_on(Viewer& panel) { return texts_of(panel.scene()).back(); }

TEST(PanelScreens, CoilsForceAndSwitch) {
  PanelRig rig(three_screens({"NO(%I1) FORCE_SCREEN(%D2)", "NO(%I2) FORCE_SCREEN(%D3)", "NO(%I3) SWITCH_SCREEN(%D2)"}));
  Viewer panel(rig);
  rig.plc.set("%I1=1 %I2=1");
  EXPECT_EQ(number_on(panel), "#3") << "the last one in the program wins";
  panel.click({"Prior", "Back"});
  EXPECT_EQ(rig.plc["%SR1 %SR2 %D1 %D2 %D3"], "1 3 0 0 1");
  rig.plc.set("%I2=0");
  EXPECT_EQ(number_on(panel), "#2");
  rig.plc.set("%I1=0");
  EXPECT_EQ(number_on(panel), "#1");
  rig.plc.set("%I3=1");
  EXPECT_EQ(number_on(panel), "#2");
  panel.click("Next");
  EXPECT_EQ(number_on(panel), "#3") << "the operator may leave";
  EXPECT_EQ(rig.plc["%SR1 %SR2 %D1 %D2 %D3"], "3 0 0 0 1");
}

TEST(PanelScreens, TheStartScreenStandsInForOneThatIsMissing) {
  PanelRig rig(three_screens({}, R"(start="2")"));
  Viewer panel(rig);
  EXPECT_EQ(number_on(panel), "#2");
  panel.click({"Next", "Next"});
  EXPECT_EQ(number_on(panel), "#2");
  rig.plc.set("%R1=1");
  panel.click("Tag");
  EXPECT_EQ(number_on(panel), "#1");
  rig.plc.machine.set_mode(Mode::Idle);
  EXPECT_EQ(number_on(panel), "The controller is in IDLE");
  rig.plc.machine.set_mode(Mode::Run);
  EXPECT_EQ(number_on(panel), "#2");
}

TEST(PanelScreens, TheReturnStackIsSixteenDeepAndLogicEmptiesIt) {
  PanelRig rig(three_screens());
  Viewer panel(rig);
  for (int jump = 0; jump < 18; ++jump) panel.click("Next");
  std::string seen;
  for (int press = 0; press < 18; ++press) {
    panel.keys("Escape");
    seen += rig.plc["%SR1"];
  }
  EXPECT_EQ(seen, "321321321321321333");
  panel.click("Next");
  rig.plc.set("%SR1=2");
  EXPECT_EQ(number_on(panel), "#2");
  panel.keys("Escape");
  EXPECT_EQ(number_on(panel), "#2");
}

TEST(PanelScreens, TheSystemScreenCoversAll) {
  PanelRig rig(three_screens({"NO(%I1) FORCE_SCREEN(%D2)"}));
  Viewer panel(rig);
  rig.plc.set("%I1=1");
  panel.click("Sys");
  EXPECT_THAT(panel.texts(), AllOf(HasSubstr("Mode: RUN"), HasSubstr("this panel at 192.0.2.9"),
                                   HasSubstr("Clock: 2000-01-01"), HasSubstr("No faults")));
  EXPECT_EQ(rig.plc["%SR3 %D2"], "1 0");
  panel.keys("Escape");
  EXPECT_EQ(number_on(panel), "#2");
}

TEST(PanelScreens, PanelsMoveAloneButAllFollowLogic) {
  PanelRig rig(three_screens());
  Viewer worker(rig), visitor(rig, UserRole::Viewer);
  worker.click("Next");
  EXPECT_EQ(number_on(visitor), "#1");
  visitor.click({"Next", "Next"});
  EXPECT_EQ(number_on(visitor) + number_on(worker) + rig.plc["%SR1"], "#3#22");
  rig.plc.set("%SR1=1");
  EXPECT_EQ(number_on(visitor) + number_on(worker), "#1#1");
}

TEST(PanelScreens, APressMeantForTheScreenBeforeIsDropped) {
  PanelRig rig(three_screens());
  Viewer panel(rig);
  const Point next = panel.find("Next");
  rig.plc.set("%SR1=2");
  rig.run(20);
  panel.send({Kind::Down, next.x, next.y, "", panel.mirror.view()});
  EXPECT_EQ(number_on(panel), "#2");
  panel.send({Kind::Down, next.x, next.y, "", panel.mirror.view()});
  EXPECT_EQ(number_on(panel), "#3");
}

TEST(PanelKeys, TheCursorGoesToTheNearestWithinFortyFiveDegrees) {
  PanelRig rig(with_screen(ladder({}),
                           R"(<switch value="%M1" action="toggle"/><switch value="%M2" action="toggle" x="105" y="110"/>
      <numeric value="%R1" editable="true" x="400" y="10"/><slider value="%R2" x="400" y="300" w="230" h="30"/>)"));
  Viewer panel(rig);
  panel.keys("ArrowDown ArrowRight Enter 4 2 Escape Enter 7 Enter");
  EXPECT_EQ(rig.plc["%R1"], "7");
  panel.keys("ArrowUp ArrowLeft Enter ArrowUp Enter");
  EXPECT_EQ(rig.plc["%M1 %M2"], "1 1");
  panel.keys("ArrowRight ArrowDown Enter ArrowRight ArrowRight Escape");
  EXPECT_EQ(rig.plc["%R2"], "0");
  panel.keys("Enter ArrowRight Enter");
  EXPECT_EQ(rig.plc["%R2"], "6");
}

TEST(PanelKeys, FunctionKeysSetTheirBitsAndPressTheirSwitches) {
  PanelRig rig(with_screen(ladder({}), R"(<switch value="%M1" key="F3"/>)"));
  Viewer panel(rig);
  panel.send({.kind = Kind::KeyDown, .key = "F3"});
  panel.send({.kind = Kind::KeyDown, .key = "F4"});
  EXPECT_EQ(rig.plc["%K3 %K4 %M1 %SR56"], "1 1 1 4");
  panel.send({.kind = Kind::KeyUp, .key = "F3"});
  EXPECT_EQ(rig.plc["%K3 %K4 %M1"], "0 1 0");
  panel.send({Kind::Cancel});
  rig.plc.set("%SR33=1");
  rig.run(20);
  panel.keys("F1 F2 F2");
  EXPECT_EQ(rig.plc["%K1 %K2 %K4"], "1 0 0");
}

TEST(PanelKeys, ATextDisplayHasItsKeysBeneathIt) {
  Project project = with_screen(ladder({}), R"(<numeric value="%R1" editable="true" legend="N" w="120" h="24"/>)");
  project.settings.target = "OCS100";
  PanelRig rig(project);
  Viewer panel(rig);
  EXPECT_THAT(panel.texts(), StartsWith("N|0|F1|F2"));
  panel.down("F10");
  EXPECT_EQ(rig.plc["%K10"], "1");
  panel.up();
  panel.click({"\u2193", "Enter", "8", "OK"});
  EXPECT_EQ(rig.plc["%K10 %R1"], "0 8");
}

TEST(PanelKeys, ABitThatLastsOneScanPressesASwitchOnce) {
  PanelRig rig(with_screen(
      ladder({}), "",
      R"(<screen name="Two" number="2"><switch value="%M1" action="toggle" trigger="%T1" returns="true"/></screen>)"));
  const Viewer one(rig), other(rig);
  const auto pulse = [&] {
    rig.plc.set("%T1=1").scan().set("%T1=0").scan();
    rig.run(100);
    return rig.plc["%M1 %SR1"];
  };
  EXPECT_EQ(pulse(), "0 1");
  rig.plc.set("%SR1=2");
  rig.run(40);
  EXPECT_EQ(pulse(), "1 1");
}

class PanelLink : public testing::Test {
 protected:
  const Project project = with_screen(ladder({}), R"(<switch value="%M1" text="Jog" enabled="NOT %M2"/>)",
                                      R"(<screen name="Two" number="2"/>)");
  PanelRig rig{project};
};

TEST_F(PanelLink, AHeldButtonIsReleasedWhenTheLinkGoesQuiet) {
  Viewer panel(rig);
  panel.down("Jog");
  panel.silent = true;
  rig.run(1400);
  EXPECT_EQ(rig.plc["%M1"], "1");
  rig.run(200);
  EXPECT_EQ(rig.plc["%M1"], "0");
  EXPECT_EQ(rig.audits.back(), "operator panel One: release %M1, because the link dropped");
}

TEST_F(PanelLink, AHeldButtonIsReleasedWhateverTakesItAway) {
  for (const char* change : {"%M2=1", "%SR1=2"}) {
    rig.plc.set("%M2=0 %SR1=1");
    Viewer panel(rig);
    panel.down("Jog");
    rig.plc.set(change);
    panel.scene();
    EXPECT_EQ(rig.plc["%M1"], "0") << change;
  }
  rig.plc.set("%SR1=1");
  Viewer staying(rig);
  staying.down("Jog");
  Viewer(rig).down("Jog");
  EXPECT_EQ(rig.plc["%M1"], "1") << "someone still holds it";
  rig.plc.force("%M1=1");
  staying.up();
  rig.plc.force("");
  rig.run(20);
  EXPECT_EQ(rig.plc["%M1"], "0");
}

TEST_F(PanelLink, AButtonThatWasHeldAtAPowerCutStartsOff) {
  rig.service.reset();
  rig.plc.set("%M1=1");
  rig.service.emplace(rig, rig.state);
  EXPECT_EQ(rig.plc["%M1"], "0");
}

class PanelRoles : public testing::Test {
 protected:
  static Project project(const std::string& guest) {
    return with_panel(ladder({}),
                      R"(<screen name="One" number="1"><login x="600"/><switch value="%M1" action="set" text="Run"/>
        <group role="engineer"><numeric value="%R1" editable="true" y="50"/></group><jump to="Secret" text="Go" y="100"/>
        <numeric value="%R3" editable="true" min="1" max="9.5" decimals="1" y="150"/></screen>
        <screen name="Secret" number="2" role="engineer"><numeric value="%R2 + 4711"/></screen>)",
                      "guest=\"" + guest + "\"");
  }
};

TEST_F(PanelRoles, AStrangerSeesNothingUntilLoggedIn) {
  PanelRig rig(project("none"));
  Viewer panel(rig, std::nullopt);
  panel.click(Point{10, 10});
  panel.keys("F1");
  EXPECT_EQ(panel.texts(), "Log in|This panel needs a user name and a password.|Log in");
  EXPECT_EQ(rig.plc["%M1 %K1"], "0 0");
  panel.click("Log in");
  panel.enter("operator");
  panel.enter("guess");
  EXPECT_TRUE(panel.shows("the password is wrong"));
  panel.enter("operator");
  panel.enter("secret");
  panel.click({"Run", "operator"});
  EXPECT_EQ(rig.plc["%M1"], "1");
  EXPECT_FALSE(panel.shows("Run"));
}

TEST_F(PanelRoles, ScreensAndObjectsKeepToTheirRoles) {
  PanelRig rig(project("viewer"));
  Viewer guest(rig, std::nullopt), worker(rig), engineer(rig, UserRole::Engineer);
  guest.click({"Run", "Cancel", "Run"});
  worker.click("0");
  EXPECT_TRUE(worker.shows("That needs the role engineer"));
  worker.keys("Escape");
  worker.click("Go");
  EXPECT_EQ(worker.texts(), "Secret|This screen needs the role engineer.|Log in|Back");
  worker.click("Back");
  worker.send({.kind = Kind::Show, .key = "Secret"});
  EXPECT_EQ(rig.plc["%M1 %SR1"], "0 1");
  EXPECT_THAT(rig.audits, ElementsAre("(guest) panel One: refused: That needs the role operator",
                                      "operator panel One: refused: That needs the role engineer",
                                      "operator panel One: refused: That needs the role engineer"));
  engineer.click("Go");
  EXPECT_EQ(engineer.texts(), "4711");
}

TEST_F(PanelRoles, AnOperatorCannotGetRoundThePanelByTheLink) {
  PanelRig rig(project("none"));
  const auto verdict = [&](const std::string& name, const std::string& value) {
    return refusal([&] { rig.service->vet_operator_writes({{name, value}}); });
  };
  EXPECT_EQ(verdict("%R1", "5"), "on the panel, %R1 needs the role engineer");
  EXPECT_EQ(verdict("%R3", "96"), "on the panel, %R3 takes 1 to 9.5");
  EXPECT_EQ(verdict("%R3.15", "1"), "on the panel, %R3.15 takes 1 to 9.5");
  EXPECT_EQ(verdict("%R3", "95") + verdict("%R9", "1") + verdict("%M1", "1"), "no errorno errorno error");
}

TEST(PanelEvents, NoRunOfThemHarmsAPanel) {
  PanelRig rig(load_template("production-line"));
  Viewer panel(rig, UserRole::Engineer);
  Random random(3);
  std::set<std::string> screens;
  for (unsigned step = 0; step < cases(3000); ++step) {
    panel.send({static_cast<Kind>(random.below(7)), static_cast<double>(random.below(820)) - 10,
                static_cast<double>(random.below(random.one_in(3) ? 60 : 490)),
                random.one_in(9) ? random.awkward_text()
                                 : random.pick({"Enter", "Escape", "ArrowLeft", "ArrowDown", "F1", "F2", "7",
                                                "Backspace", "Choice 0", "Settings", "PageDown"})});
    if (!panel.session.frame().empty()) screens.insert(rig.plc["%SR1"]);
    if (random.one_in(200)) {
      panel.send({Kind::Cancel});
      panel.keys("Escape Escape Enter");
      panel.enter("engineer");
      panel.enter("secret");
    }
    rig.run(10);
  }
  panel.send({Kind::Cancel});
  EXPECT_EQ(screens.size(), 4U);
  EXPECT_EQ(rig.plc["Start_Key Stop_Key %K1 %K2"], "0 0 0 0");
  EXPECT_THAT(std::stoi(rig.plc["Volume"]), AllOf(testing::Ge(100), testing::Le(1500)));
}

}  // namespace
}  // namespace stile::test
