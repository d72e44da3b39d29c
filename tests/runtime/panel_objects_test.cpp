// What each screen object shows and takes, through a panel on a virtual clock.
#include <nlohmann/json.hpp>

#include "common/bytes.hpp"
#include "tests/support/panel_rig.hpp"

namespace stile::test {
namespace {

const Lines tags{
    "B:BOOL", "C:BOOL", "N:INT", "D:DINT", "R:REAL", "L:LINT", "T:TIME", "S:STRING[8]", "A:ARRAY[1..3] OF INT"};

Project screen(const std::string& objects, const std::string& more = "") {
  return with_screen(ladder({}, tags), objects, more);
}

std::string shown(const std::string& object, const std::string& values, const std::string& more = "") {
  PanelRig rig(screen(object, more));
  rig.plc.set(values);
  return Viewer(rig).texts();
}

std::string numeric(const std::string& attributes, const std::string& values) {
  return shown("<numeric w=\"400\" " + attributes + "/>", values);
}

std::size_t count_filled(const Scene& scene, Ink ink) {
  return std::count_if(scene.shapes().begin(), scene.shapes().end(), [ink](const Shape& shape) {
    return std::visit(
        [ink](const auto& each) {
          if constexpr (requires { each.fill; }) return each.fill == ink;
          return false;
        },
        shape);
  });
}

TEST(PanelObjects, ANumericShowsEveryFormat) {
  EXPECT_EQ(numeric(R"(value="N" decimals="1" units="bar")", "N=-5"), "-0.5 bar");
  EXPECT_EQ(numeric(R"(value="N" format="unsigned")", "N=-1"), "65535");
  EXPECT_EQ(numeric(R"(value="N" format="hex" digits="4" zero-fill="true")", "N=171"), "00AB");
  EXPECT_EQ(numeric(R"(value="N" format="binary")", "N=5"), "101");
  EXPECT_EQ(numeric(R"(value="%R1" format="real" decimals="2")", "%R1:REAL=1.5"), "1.50");
  EXPECT_EQ(numeric(R"(value="R" format="scientific" decimals="1")", "R=12000"), "1.2e+04");
  EXPECT_EQ(numeric(R"(value="L")", "L=9007199254740993"), "9007199254740993");
  EXPECT_EQ(numeric(R"(value="T" decimals="1")", "T=1500"), "1.5");
  EXPECT_EQ(numeric(R"(value="A[N] * 2")", "N=3 A[3]=21"), "42");
}

TEST(PanelObjects, ANumericMarksWhatItCannotShow) {
  EXPECT_EQ(numeric(R"(value="N" digits="3")", "N=1000"), "+++");
  EXPECT_EQ(numeric(R"(value="N" max="=D")", "N=11 D=10"), ">>>");
  EXPECT_EQ(numeric(R"(value="N" min="0")", "N=-1"), "<<<");
  EXPECT_EQ(numeric(R"(value="R")", "R=inf"), "eee");
  EXPECT_EQ(numeric(R"(value="R" max="0.1" decimals="1")", "R=0.1"), "0.1");
  EXPECT_EQ(numeric(R"(value="10 / N")", "N=0"), "???");
  EXPECT_EQ(numeric(R"(value="A[N]")", "N=4"), "???");
}

TEST(PanelObjects, AnEntryIsRefusedWithItsRangeAsItStands) {
  PanelRig rig(screen(R"(<numeric value="N" editable="true" min="1" max="=D" decimals="1" legend="Level"/>)"));
  rig.plc.set("N=20 D=50");
  Viewer panel(rig);
  panel.click({"2.0", "4", "2", ".", "5"});
  rig.plc.set("D=40");
  panel.click("OK");
  EXPECT_TRUE(panel.shows("Give a number from 1 to 40, with 1 decimal"));
  for (const char* bad : {"0.9", "1.25", "abc", "", "1e1", "99999999999999999999999"}) panel.enter(bad);
  EXPECT_EQ(rig.plc["N"], "20");
  panel.enter("39,9");
  EXPECT_EQ(rig.plc["N"], "399");
  EXPECT_EQ(panel.texts(), "Level|39.9");
  EXPECT_EQ(rig.audits.front(), "operator panel One: enter Level: refused: Give a number from 1 to 40, with 1 decimal");
  EXPECT_EQ(rig.audits.back(), "operator panel One: write N = 399");
}

TEST(PanelObjects, TimesAndDatesAreShownAndSet) {
  EXPECT_EQ(shown(R"(<time value="%R1" format="12" w="200"/><date value="%R4" format="dmy" y="50" w="200"/>)",
                  "%R1=5 %R2=4 %R3=0 %R4=9 %R5=2 %R6=2031"),
            "12:04:05 am|09.02.2031");
  PanelRig rig(screen(R"(<date editable="true" w="200"/><time value="%R1" editable="true" y="50"/>)"));
  Viewer panel(rig);
  panel.click("2000-01-01");
  panel.enter("2031.2.30");
  EXPECT_TRUE(panel.shows("Give a real date as year.month.day"));
  panel.enter("2031.2.28");
  panel.click("00:00:00");
  panel.enter("23.59");
  EXPECT_EQ(rig.plc["%SR47 %SR48 %SR49 %R1 %R2 %R3"], "28 2 2031 0 59 23");
}

TEST(PanelObjects, APasswordIsNeverShownOrLogged) {
  PanelRig rig(screen(R"(<password value="%R1"/>)"));
  Viewer panel(rig);
  panel.click("******");
  panel.keys("4 0 0 0 0 0 0 0 0 1");
  EXPECT_THAT(panel.texts(), Not(HasSubstr("400")));
  panel.keys("Enter");
  EXPECT_EQ(rig.plc["%R1:UDINT"], "4000000001");
  EXPECT_THAT(rig.audits, ElementsAre("operator panel One: enter a password into %R1:UDINT"));
}

TEST(PanelObjects, ATextTableShowsTheFirstEntryAtOrAbove) {
  const std::string table = R"(<entry table="T" up-to="10" text="Low"/><entry table="T" up-to="0" text="Off"/>
                               <entry table="T" up-to="65535" text="High"/>)",
                    object = R"(<text-table value="N" table="T" editable="true"/>)";
  for (const auto& [value, text] : {std::pair{"N=0", "Off"}, {"N=1", "Low"}, {"N=10", "Low"}, {"N=-1", "High"}})
    EXPECT_EQ(shown(object, value, table), text);
  PanelRig rig(screen(object, table));
  Viewer(rig).click({"Off", "High"});
  EXPECT_EQ(rig.plc["N"], "-1");
}

TEST(PanelObjects, AnEnumerationIsItsOwnTextTable) {
  PanelRig rig(with_screen(
      with(ladder({}, {"M:Mode"}), R"(<types name="T">Mode : (Off := 0, Ahead := 5, Astern := -1);</types>)"),
      R"(<text-table value="M" editable="true"/>)"));
  Viewer panel(rig);
  panel.click({"Off", "Ahead", "Ahead", "Astern"});
  EXPECT_EQ(rig.plc["M"] + panel.texts(), "AsternAstern");
}

TEST(PanelObjects, TextDataPacksRegistersLowByteFirst) {
  EXPECT_EQ(shown(R"(<text-data value="%R1" length="4"/>)", "%R1=16#6948 %R2=16#2100"), "Hi !");
  PanelRig rig(
      screen(R"(<text-data value="%R1" length="3" editable="true"/><text-data value="S" editable="true" y="50"/>)"));
  rig.plc.set("%R2=16#7700 S='x'");
  Viewer panel(rig);
  panel.click(Point{10, 10});
  panel.enter("abcd");
  EXPECT_TRUE(panel.shows("Give at most 3 characters"));
  panel.enter("abc");
  EXPECT_EQ(rig.plc["%R1:DWORD"], std::to_string(0x77636261));
  panel.click({"x", "Shift", "Q", "$", "OK"});
  EXPECT_EQ(rig.plc["S"], "Q$");
}

TEST(PanelObjects, SwitchesShowTheControllersValueAndNotThePress) {
  PanelRig rig(with_screen(ladder({"NO(%M1) RESET(%M1)"}, tags), R"(
      <switch value="B" text="Jog"/><switch value="C" action="toggle" text="Off" on-text="On" y="50"/>
      <switch value="C" action="reset" text="Clear" y="100"/><switch value="%M1" action="set" text="No" on-text="Yes" y="150"/>)"));
  Viewer panel(rig);
  panel.down("Jog");
  rig.run(5000);
  EXPECT_EQ(rig.plc["B"], "1");
  panel.up();
  panel.click({"Off", "No"});
  EXPECT_EQ(panel.texts(), "Jog|On|Clear|No");
  panel.click("Clear");
  EXPECT_EQ(rig.plc["B C"], "0 0");
}

TEST(PanelObjects, SelectorsAndSlidersWriteWhenMeant) {
  PanelRig rig(screen(R"(<selector value="N" w="300"/><selector value="D" labels="a|b" steps="true" y="50"/>
                         <slider value="R" y="100" w="228" h="30" step="5" enabled="NOT B"/>)"));
  Viewer panel(rig);
  panel.click({"Auto", "a", "b", "a"});
  EXPECT_EQ(rig.plc["N D"], "2 1");
  panel.send({PanelEvent::Kind::Down, 20, 110});
  panel.send({PanelEvent::Kind::Move, 9000, 110});
  EXPECT_EQ(rig.plc["R"], "0.0");
  panel.up();
  EXPECT_EQ(rig.plc["R"], "100.0");
  panel.send({PanelEvent::Kind::Down, 60, 110});
  rig.plc.set("B=1");
  rig.run(20);
  panel.up();
  EXPECT_EQ(rig.plc["R"], "100.0") << "it was disabled under the finger";
}

TEST(PanelObjects, AnyPropertyFollowsAnExpression) {
  PanelRig rig(screen(
      R"x(<rectangle x="=N * 2" fill="=SEL(B, 'blue', 'red')"/><text text="=CONCAT('n', INT_TO_STRING(N))" visible="N &gt; 1"/>
                          <lamp value="B" flash="C" y="100"/>)x"));
  Viewer panel(rig);
  EXPECT_EQ(panel.texts(), "");
  EXPECT_EQ(count_filled(panel.scene(), hue::blue), 1U);
  rig.plc.set("N=30 B=1 C=1");
  EXPECT_EQ(panel.texts(), "n30");
  EXPECT_EQ(std::get<Box>(panel.scene().shapes()[1]).rect.x, 60);
  EXPECT_EQ(count_filled(panel.scene(), hue::red), 1U);
  std::set<std::size_t> lit;
  for (int look = 0; look < 8; ++look, rig.run(130)) lit.insert(count_filled(panel.scene(), hue::green));
  EXPECT_THAT(lit, ElementsAre(0, 1));
}

TEST(PanelObjects, AnAnimationHoldsItsLastFrame) {
  const auto picture = [](const std::string& name) {
    return "<picture name=\"" + name + "\">" + to_base64(R"(<svg width="20" height="10"/>)") + "</picture>";
  };
  PanelRig rig(screen(R"(<animation value="N" pictures="a, b" w="100" h="100"/>)", picture("a") + picture("b")));
  Viewer panel(rig);
  for (const auto& [value, name] : {std::pair{"N=-3", "a"}, {"N=1", "b"}, {"N=99", "b"}, {"N=0", "a"}}) {
    rig.plc.set(value);
    const Picture shape = std::get<Picture>(panel.scene().shapes()[1]);
    EXPECT_EQ(shape.data->name, name);
    EXPECT_TRUE((shape.rect == Rect{0, 25, 100, 50}));
  }
}

TEST(PanelObjects, FaceplatesAndTheirPopUpsTakeTheirOwnTags) {
  PanelRig rig(screen(
      R"(<use faceplate="F" Title="'One'" Run="B"/><use faceplate="F" y="100" w="200" h="80" Title="'Two'" Run="C"/>)",
      R"(
      <faceplate name="F" parameters="Title Run" w="100" h="40"><button text="{Title}" popup="P"/></faceplate>
      <popup name="P" parameters="Title Run" title="Pump {Title}"><switch value="Run" action="toggle" text="Go"/></popup>)"));
  Viewer panel(rig);
  EXPECT_TRUE((panel.find("Two") == Point{100, 140}));
  panel.click({"Two", "Go"});
  EXPECT_EQ(panel.texts(), "One|Two|Pump Two|\u00D7|Go");
  EXPECT_EQ(rig.plc["B C"], "0 1");
  panel.click("One");
  EXPECT_EQ(panel.texts(), "One|Two") << "a press outside only closes it";
}

TEST(PanelObjects, EachPanelHasItsOwnLanguage) {
  PanelRig rig(screen(R"(<language/><text text="Run" y="50"/><text text="Stop" y="100"/>)",
                      R"(<translation language="pl" source="Run" text="Łączę"/>)"));
  Viewer one(rig), other(rig);
  one.click("EN");
  EXPECT_EQ(one.texts(), "PL|Łączę|Stop");
  EXPECT_EQ(other.texts(), "EN|Run|Stop");
}

TEST(PanelObjects, ARecipeLandsWithinOneScan) {
  PanelRig rig(
      with_screen(st("IF (N = 6) <> (S = 'it$'s') THEN B := TRUE; END_IF;", tags), R"(<recipes w="300" h="300"/>)",
                  R"(<recipe name="Small" values="N := 6; R := 0.1; T := T#2s; A[2] := -1; S := 'it$'s';"/>)"));
  Viewer panel(rig);
  panel.click({"Small", "Load"});
  rig.run(300);
  EXPECT_EQ(rig.plc["N R T A[2] S B"], "6 0.1 2000 -1 it's 0");
  EXPECT_TRUE(panel.shows("loaded"));
  EXPECT_THAT(rig.audits, ElementsAre("operator panel One: load recipe Small"));
}

TEST(PanelObjects, ScriptsRunOnEventsAndChangeNothingIfTheyFail) {
  PanelRig rig(screen(R"x(<button text="Add" on-press="set('N', get('N') + 1) set('D', get('N') * 2) message(user())"/>
      <button text="Bad" y="50" on-press="set('N', 50)&#10;set('N', 99999)"/><button text="Loop" y="100" on-press="set('N', 51) while true do end"/>
      <button text="Out" y="150" on-press="os.exit()"/><switch text="Flip" y="200" value="B" action="toggle" on-change="go('Two')"/>)x",
                      R"x(<screen name="Two" number="2" on-show="set('C', true)"/>)x"));
  Viewer panel(rig);
  panel.click("Add");
  EXPECT_TRUE(panel.shows("operator"));
  for (const auto& [button, words] : {std::pair{"Bad", "failed in line 2: N: 99999 is not of type INT"},
                                      {"Loop", "was stopped"},
                                      {"Out", "global 'os'"}}) {
    panel.click(button);
    EXPECT_THAT(panel.texts(), HasSubstr(words));
  }
  panel.click("Flip");
  EXPECT_EQ(rig.plc["N D C %SR1"], "1 2 1 2");
}

TEST(PanelObjects, OnlyWhatChangedIsSent) {
  std::string objects;
  for (int word = 1; word <= 200; ++word)
    objects +=
        fmt::format(R"(<numeric value="%R{}" x="{}" y="{}" w="40" h="20"/>)", word, word % 20 * 40, word / 20 * 20);
  PanelRig rig(screen(objects));
  Viewer panel(rig);
  rig.run(20);
  EXPECT_EQ(panel.look(), "");
  rig.plc.set("%R77=5");
  rig.run(20);
  const nlohmann::json frame = nlohmann::json::parse(panel.look());
  EXPECT_EQ(frame.size(), 1U);
  EXPECT_EQ(frame["layers"].size(), 1U);
  EXPECT_EQ(frame["layers"]["s76"][1]["text"], "5");
}

}  // namespace
}  // namespace stile::test
