#include "common/text.hpp"
#include "compiler/locked/locking.hpp"
#include "project/project_file.hpp"
#include "project/templates.hpp"
#include "scripting/test_runner.hpp"
#include "search/address_move.hpp"
#include "search/carried_declarations.hpp"
#include "search/rename.hpp"
#include "search/text_search.hpp"
#include "tests/support/plc.hpp"
#include "tests/support/support.hpp"

namespace stile::test {
namespace {

void rename_in(Document& document, const std::string& from, const std::string& to) {
  document.commit(rename(document, *DeclaredNames(document.project()).find_path(std::nullopt, from), to));
}

void move_in(Document& document, const std::string& from, std::uint32_t count, const std::string& to) {
  document.commit(move_addresses(document, parse_address(from), count, parse_address(to)));
}

std::string rung(const Document& document, std::size_t index) {
  return document.project().programs[0].rungs[index].logic.text();
}

Lines errors_in(const Project& project) {
  Lines problems = problems_of(project);
  std::erase_if(problems, [](const std::string& line) { return line.starts_with('W'); });
  return problems;
}

}  // namespace

TEST(Rename, EveryNameInEveryTemplateCanChangeAndItsTestsStillPass) {
  for (const std::string& name : template_names()) {
    Document document(load_template(name));
    const Project original = document.project();
    const DeclaredNames names(original);
    std::size_t steps = 0;
    // From the end, so that a block's tags are renamed while it still has its name.
    for (std::size_t index = names.all().size(); index-- > 0;) {
      const Declared& each = names.all()[index];
      if (each.kind == Declared::Kind::ChartPart && each.tag.type != step_type_name) continue;
      ASSERT_EQ(refusal([&] { rename_in(document, each.name, each.tag.name + "_r"); }), "no error")
          << name << ": " << each.name;
      ++steps;
    }
    ASSERT_THAT(errors_in(document.project()), IsEmpty()) << name;
    // These two have tests that put names together.
    const bool builds_names = name == "hydraulic-press" || name == "multiplexer";
    for (const TestResult& result : run_tests(compile(document.project()), {}).results)
      EXPECT_TRUE(result.passed() || (builds_names && result.message.starts_with("there is no tag")))
          << name << ": " << result.message;
    for (; steps > 0; --steps) document.undo();
    EXPECT_TRUE(document.project() == original) << name;
  }
}

TEST(Rename, SaysWhereAScriptStillHoldsTheOldName) {
  Document document(with(ladder({"NO(Go) OUT(Belt)"}, {"Go:BOOL", "Belt:BOOL"}), R"(<test name="Tests">set("Go", true)
for _, name in ipairs{"Belt", "Belts"} do expect(name, true) end</test>)"));
  rename_in(document, "Go", "Start");
  EXPECT_EQ(warning_after_rename(document.project(), "Go"), "");
  rename_in(document, "Belt", "Conveyor");
  EXPECT_EQ(warning_after_rename(document.project(), "Belt"),
            "Renamed, but scripts still hold 'Belt' in 1 string. The first is in Tests, line 2.");
}

TEST(Rename, APinFollowsIntoItsCallers) {
  Document document(
      with(ladder({"NO(%I1) Pump(P, Limit:=5) MOV(P.Limit, Limit)"}, {"P:Pump =(Limit:=2)", "Limit:INT"}), R"(
    <function-block name="Pump" language="st">VAR_INPUT Run : BOOL; Limit : INT; END_VAR IF Run THEN Limit := 0; END_IF;</function-block>
    <program name="Text" language="st">VAR Q : Pump; END_VAR Q(Limit := Limit); Limit := Q.Limit;</program>
    <program name="Blocks" language="fbd"><tags><tag name="R" type="Pump"/></tags><block id="1" type="Pump" instance="R"><pin name="Limit">3</pin></block></program>
    <test name="Tests">test("Limit", function() expect("Text.Q.Limit", get("Limit")) end)</test>)"));
  rename_in(document, "Pump.Limit", "Most");
  const Project& project = document.project();
  EXPECT_EQ(rung(document, 0), "NO(%I1) Pump(P, Most:=5) MOV(P.Most, Limit)");
  EXPECT_EQ(project.tags[0].initial, "(Most:=2)");
  EXPECT_EQ(project.programs[2].text, "VAR Q : Pump; END_VAR Q(Most := Limit); Limit := Q.Most;");
  EXPECT_EQ(project.programs[3].diagram[0].pins[0].name, "Most");
  EXPECT_EQ(project.programs[4].text, R"(test("Limit", function() expect("Text.Q.Most", get("Limit")) end))");
  EXPECT_THAT(errors_in(project), IsEmpty());
}

TEST(Rename, RefusesWhatWouldChangeAMeaning) {
  Project project = with(
      st("VAR_EXTERNAL C : INT; END_VAR VAR B : INT; D : INT; END_VAR B := A + C + D;",
         {"A:INT", "C:INT", "D:INT", "Used:BOOL"}),
      R"(<types name="Types">Colour : (Red, Green);</types><program name="Hidden" language="st">Used := TRUE;</program>)");
  project.programs[2] = locked(project, 2, "a long password");
  Document document(project);
  const auto refused = [&](const std::string& from, const std::string& to) {
    return refusal([&] { rename_in(document, from, to); });
  };
  EXPECT_EQ(refused("A", "B"), "Not renamed: in Main, line 1, 'B' already means something else.");
  EXPECT_EQ(refused("Main.B", "A"), "Not renamed: in Main, line 1, 'A' already means something else.");
  EXPECT_EQ(refused("A", "c"), "Not renamed: there is already a 'C' (tag C).");
  EXPECT_EQ(refused("A", "Red"), "Not renamed: 'Red' already means something else in this project.");
  EXPECT_EQ(refused("Used", "Other"), "Not renamed: Hidden uses it, and is locked. Unlock that first.");
  EXPECT_FALSE(document.can_undo());
  rename_in(document, "D", "E");
  rename_in(document, "C", "F");
  EXPECT_EQ(document.project().programs[0].text,
            "VAR_EXTERNAL F : INT; END_VAR VAR B : INT; D : INT; END_VAR B := A + F + D;");
}

TEST(MoveAddresses, GoesEverywhereInOneStep) {
  const Project original =
      with(ladder({"NO(%R10.3) MOV(%R11:UINT, %R100) MOV_STR('%R10', 4, %R200)"}, {"Count:INT @%R10"}), R"x(
    <connections><read-only value="%R10" last="%R11"/></connections>
    <test name="Tests">test("%R10", function() set("%R11", 1) end)</test>
    <panel><alarm name="High" value="%R11 > 5" text="%R11"/></panel><watch name="Main"><item name="%R10"/></watch>)x");
  Document document(original);
  move_in(document, "%R10", 2, "%R50");
  const Project& project = document.project();
  EXPECT_EQ(rung(document, 0), "NO(%R50.3) MOV(%R51:UINT, %R100) MOV_STR('%R10', 4, %R200)");
  EXPECT_THAT(project_xml(project),
              AllOf(HasSubstr(R"(at="%R50")"), HasSubstr(R"(value="%R50" last="%R51")"),
                    HasSubstr(R"(test("%R10", function() set("%R51", 1))"), HasSubstr(R"(5" text="%R11")"),
                    HasSubstr(R"(value="%R51 )"), HasSubstr(R"(<item name="%R50")")));
  document.undo();
  EXPECT_TRUE(project == original);
}

TEST(MoveAddresses, RefusesToSplitAValueOrToLandOnOne) {
  Document document(with(ladder({"NO(%I1) MOV_DINT(1, %R5) OUT(%M1)"}, {"Wide:REAL @%R10", "Eye:BOOL @%I2"}),
                         R"(<module type="DI8" at="%I1"/>)"));
  const auto refused = [&](const std::string& from, std::uint32_t count, const std::string& to) {
    return refusal([&] { move_in(document, from, count, to); });
  };
  EXPECT_EQ(refused("%R10", 1, "%R20"), "'Wide' in tag Wide takes %R10..%R11, and only part of that would move");
  EXPECT_EQ(refused("%R10", 2, "%R6"), "%R5..%R6 is in use, by '%R5' in Main, rung 1");
  EXPECT_EQ(refused("%R10", 2, "%M9"), "%R10 and %M9 are not of one size");
  EXPECT_EQ(refused("%M1", 1, "%M9999"), "%M9999 lies beyond the end of its area");
  EXPECT_EQ(refused("%R30", 1, "%R40"), "nothing in the project is at %R30");
  move_in(document, "%R10", 2, "%R11");
  move_in(document, "%M1", 1, "%R1.4");
  move_in(document, "%I1", 1, "%I5");
  EXPECT_EQ(document.project().modules[0].address, "%I1");
  move_in(document, "%I1", 8, "%I17");
  EXPECT_EQ(document.project().modules[0].address, "%I17");
  EXPECT_EQ(rung(document, 0), "NO(%I21) MOV_DINT(1, %R5) OUT(%R1.4)");
  EXPECT_EQ(document.project().tags[0].address, "%R11");
}

TEST(FindText, GivesPlacesAndHonoursCaseAndWords) {
  Project project = with(ladder({"NO(Pump) NC(f(')')) OUT(Pump2)"}, {"Pump:BOOL"}),
                         "<program name=\"Text\" language=\"st\">x := 1;\n  // Zażółć pump</program>");
  const auto found = [&](const TextQuery& query) {
    Lines lines;
    for (const TextHit& hit : find_text(project, query))
      lines.push_back(fmt::format("{} {}: {}", describe(hit.place, project),
                                  hit.place.element.value_or(hit.place.offset),
                                  hit.line.substr(hit.start, hit.length)));
    return lines;
  };
  EXPECT_THAT(found({"pump"}),
              ElementsAre("tag Pump 0: Pump", "Main, rung 1 0: Pump", "Main, rung 1 2: Pump", "Text, line 2 24: pump"));
  EXPECT_THAT(found({"Pump", true, true}), ElementsAre("tag Pump 0: Pump", "Main, rung 1 0: Pump"));
  EXPECT_THAT(found({"ŻÓŁ"}), ElementsAre("Text, line 2 15: żół"));
  EXPECT_THAT(found({"Za", false, true}), IsEmpty());
  EXPECT_THAT(found({""}), IsEmpty());
}

TEST(FindText, ReplacesAllThatItFindsOrJustOne) {
  for (const std::string& name : template_names()) {
    Document document(load_template(name));
    const Project original = document.project();
    const std::size_t count = find_text(original, {"e"}).size();
    document.commit(replace_text(original, {"e"}, "\u00E9\u00E9", count - 1));
    EXPECT_EQ(find_text(document.project(), {"e"}).size(), count - 1) << name;
    document.commit(replace_text(document.project(), {"e"}, "\u00E9\u00E9"));
    EXPECT_THAT(find_text(document.project(), {"e"}), IsEmpty()) << name;
    EXPECT_EQ(find_text(document.project(), {"\u00E9\u00E9"}).size(), count) << name;
    document.undo();
    document.undo();
    EXPECT_TRUE(document.project() == original) << name;
  }
}

TEST(PasteBetweenProjects, BringsTagsTypesAndBlocksButNoAddressThatIsTaken) {
  const Project source =
      with(ladder({"NO(Start) NC(Stop) Drive(D) MOV(Job.Size, %R1) OUT(Motor)"},
                  {"Start:BOOL @%I1", "Stop:BOOL @%I2", "Motor:BOOL @%Q1", "D:Drive", "Job:Order", "Other:INT"}),
           R"(
    <types name="Types">Order : STRUCT Size : INT; END_STRUCT</types>
    <function-block name="Drive" language="st">VAR_INPUT On : BOOL; END_VAR VAR_OUTPUT Q : BOOL; END_VAR Q := On;</function-block>)");
  const Project before = ladder({"NO(Stop) OUT(%Q1)"}, {"Stop:BOOL @%I9"});
  Document document(before);
  const Rung& copied = source.programs[0].rungs[0];
  const CarriedIn added =
      paste_with_declarations(document, 0, declarations_to_carry(source, 0), copied.logic.text(), [&] {
        document.commit({"Paste", {RungSplice{0, {1, 0, {copied}}}}});
      });
  EXPECT_THAT(added.declared, testing::UnorderedElementsAre("Start", "Motor", "D", "Job", "Drive", "Types"));
  EXPECT_THAT(added.without_address, ElementsAre("Motor"));
  EXPECT_EQ(document.find_tag("Start")->address, "%I1");
  EXPECT_EQ(document.find_tag("Stop")->address, "%I9");
  EXPECT_THAT(errors_in(document.project()), IsEmpty());
  document.undo();
  EXPECT_TRUE(document.project() == before);
}

TEST(PasteBetweenProjects, WholeProgramsAndScreensBuildInAnEmptyProject) {
  const Project source = load_template("production-line");
  Document document(load_template("empty"));
  const auto paste = [&](const std::string& text) {
    paste_with_declarations(document, std::nullopt, declarations_to_carry(source, std::nullopt), text,
                            [&] { document.commit(paste_parts(document.project(), text)); });
  };
  for (std::size_t index = 0; index < source.programs.size(); ++index) {
    if (source.programs[index].kind == Program::Kind::Program) paste(copy_of_program(source, index));
  }
  for (std::uint32_t index = 0; index < source.panel.children.size(); ++index) {
    if (source.panel.children[index].kind == "screen") paste(copy_of_page(source, index));
  }
  EXPECT_GT(document.project().tags.size(), 10U);
  EXPECT_THAT(errors_in(document.project()), IsEmpty());
  EXPECT_EQ(refusal([&] { paste("NO(A)"); }), "The clipboard holds no program and no screen.");
}

}  // namespace stile::test
