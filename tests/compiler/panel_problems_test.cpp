#include "common/bytes.hpp"
#include "compiler/differences.hpp"
#include "project/project_file.hpp"
#include "project/references.hpp"
#include "project/templates.hpp"
#include "tests/support/panel_rig.hpp"
#include "tests/support/random.hpp"

namespace stile::test {
namespace {

Project screen(const std::string& objects, const std::string& more = "") {
  return with_screen(with(ladder({}, {"Motor:BOOL", "N:INT", "A:ARRAY[1..3] OF INT"}),
                          R"(<function name="F" language="st" returns="INT">F := 1;</function>)"),
                     objects, more);
}

std::string problem(const std::string& objects, const std::string& more = "") {
  return join(problems_of(screen(objects, more)), "\n");
}

TEST(PanelProblems, BindingsAreCheckedWhenBuilding) {
  EXPECT_EQ(problem(R"(<lamp value="Motor"/><lamp value="Motr"/>)"),
            "E206 screen One, lamp 2: there is no tag 'Motr'; did you mean 'Motor'?");
  EXPECT_EQ(problem(R"(<lamp value="N"/>)"), "E207 screen One, lamp 1: value takes a BOOL, not 'N' (INT)");
  EXPECT_EQ(problem("<lamp/>"), "E204 screen One, lamp 1: its 'value' is not set");
  EXPECT_THAT(problem(R"(<numeric value="A[N]" editable="true"/>)"), HasSubstr("only a tag with a fixed place"));
  for (const std::string kind : {"selector", "text-table", "password"})
    EXPECT_THAT(problem("<" + kind + R"( value="%R1:REAL"/>)"), HasSubstr("takes a whole number"));
  EXPECT_THAT(problem(R"(<date value="TOD#1:00:00"/>)"), HasSubstr("has no date to show"));
  EXPECT_THAT(problem(R"(<switch value="T_1SEC"/>)"), StartsWith("E209"));
  EXPECT_THAT(problem(R"x(<numeric value="F()"/>)x"), HasSubstr("only built-in functions"));
  EXPECT_THAT(problem(R"(<xy-graph trigger="Motor" count="4"><plot value="A"/></xy-graph>)"),
              HasSubstr("needs 4 values, and 'A' has room for 3"));
  EXPECT_THAT(problem("", R"(<alarm name="Hot" value="N"/>)"), StartsWith("E207 alarm Hot: with no limit"));
  EXPECT_THAT(problem("", R"(<recipe name="R" values="N := 99999;"/>)"), StartsWith("E208 recipe R"));
  EXPECT_THAT(problem("", R"(<recipe name="R" values="N := A[1];"/>)"), HasSubstr("must be a constant"));
}

TEST(PanelProblems, PropertiesNameTheirFault) {
  EXPECT_THAT(problem(R"(<text colour="bleu"/>)"),
              StartsWith("E218 screen One, text 1: colour: 'bleu' is not a colour"));
  EXPECT_THAT(problem(R"(<text colur="blue"/>)"), AllOf(StartsWith("W501"), HasSubstr("did you mean 'colour'?")));
  EXPECT_THAT(problem(R"(<jump to="Ome"/>)"), HasSubstr("no screen 'Ome'"));
  EXPECT_THAT(problem(R"(<text role="boss"/>)"), HasSubstr("is not one of viewer, operator"));
  EXPECT_THAT(problem(R"(<text x="790" w="20"/>)"), StartsWith("W520"));
  EXPECT_THAT(problem(R"(<button on-press="if then"/>)"), StartsWith("E301 screen One, button 1: on-press: line 1:"));
  EXPECT_THAT(problem(R"(<trend every="T#10ms"><pen value="N"/></trend>)"), HasSubstr("at least T#50ms"));
  EXPECT_THAT(problem("", R"(<screen name="Two" number="1"/>)"), HasSubstr("already a screen 1"));
  EXPECT_THAT(problem("", R"(<alarm name="B" value="Motor" group="17"/>)"), HasSubstr("from 1 to 16"));
}

TEST(PanelProblems, AMissingOrOversizedPictureGetsAMessage) {
  const auto with_picture = [](const std::string& bytes) {
    return problem(R"(<image picture="P"/>)", "<picture name=\"P\">" + to_base64(bytes) + "</picture>");
  };
  EXPECT_EQ(problem(R"(<image picture="Logo"/>)"), "E219 screen One, image 1: picture: there is no picture 'Logo'");
  EXPECT_THAT(with_picture(R"(<svg width="9000" height="9"/>)"), HasSubstr("it is 9000 by 9 pixels"));
  EXPECT_THAT(with_picture(std::string(3 << 20, '<')), HasSubstr("a picture may take 2048 kB"));
  EXPECT_THAT(with_picture("\x89PNG\r\n\x1A\ncut"), HasSubstr("cut short"));
  EXPECT_EQ(with_picture(R"(<svg viewBox="0 0 9 9"/>)"), "");
}

TEST(PanelProblems, FaceplatesAreJudgedWhereTheyAreUsedAndCannotRunAway) {
  const std::string faceplate = R"(<faceplate name="F" parameters="On"><lamp value="On"/></faceplate>)";
  EXPECT_THAT(problem(R"(<use faceplate="F" On="N"/>)", faceplate), StartsWith("E207 screen One, use 1"));
  EXPECT_THAT(problem(R"(<use faceplate="F"/>)", faceplate), HasSubstr("its parameter 'On' is not set"));
  EXPECT_THAT(problem("", R"(<faceplate name="F"><use faceplate="F"/></faceplate>)"), StartsWith("E111"));
  std::string doubling = R"(<faceplate name="F0"><text/></faceplate>)";
  for (int level = 1; level <= 18; ++level)
    doubling += fmt::format(R"(<faceplate name="F{0}"><use faceplate="F{1}"/><use faceplate="F{1}"/></faceplate>)",
                            level, level - 1);
  EXPECT_THAT(problem(R"(<use faceplate="F18"/>)", doubling), HasSubstr("at most 5000 objects"));
}

TEST(PanelProblems, AModelsLimitsApply) {
  std::string fields;
  for (int field = 0; field < 11; ++field) fields += R"(<numeric value="N"/><text/>)";
  Project project = screen(fields + R"(<bar value="N"/>)");
  EXPECT_THAT(problems_of(project), IsEmpty());
  project.settings.target = "OCS100";
  EXPECT_THAT(problems_of(project),
              ElementsAre("E109 screen One: it has 12 fields, and a screen of the OCS100 holds 10",
                          HasSubstr("cannot show a bar")));
}

TEST(PanelProblems, RenamedTagsAreFollowedAndDifferencesListed) {
  const Project before = screen(R"(<lamp value="NOT Motor" legend="Motor" x="=SEL(Motor, 0, 9) "/>)",
                                R"(<alarm name="A" value="Motor"/><log value="N"/>)");
  Project after = before;
  apply(after, change_tag(after, 0, {"Drive"}));
  EXPECT_THAT(problems_of(after), IsEmpty());
  EXPECT_EQ(after.panel.children[0].children[0].get("legend"), "Motor");
  after.tags = before.tags;
  after.panel.children.pop_back();
  Lines found;
  for (const Difference& each : differences(after, before)) found.push_back(each.subject + ": " + each.what);
  EXPECT_THAT(found, ElementsAre(StartsWith("screen One, lamp 1: changed"), StartsWith("alarm A: changed"),
                                 "log N: only in the controller"));
}

TEST(PanelProblems, NoDamagedPanelBreaksTheCompilerOrALivePanel) {
  const std::string whole = project_xml(load_template("production-line"));
  const std::size_t start = whole.find("<panel");
  Random random(5);
  unsigned ran = 0;
  for (unsigned round = 0; round < cases(150); ++round) {
    refusal([&] {
      PanelRig rig(parse_project(whole.substr(0, start) + random.damaged(whole.substr(start)), "p"));
      Viewer panel(rig);
      for (const char* number : {"%SR1=2", "%SR1=3", "%SR1=4"}) {
        panel.scene();
        rig.plc.set(number);
      }
      ++ran;
    });
  }
  EXPECT_GT(ran, 5U);
}

}  // namespace
}  // namespace stile::test
