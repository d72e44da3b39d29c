#include "editors/completion.hpp"
#include "editors/text/code_reading.hpp"
#include "project/project_file.hpp"
#include "project/references.hpp"
#include "project/templates.hpp"
#include "tests/support/plc.hpp"
#include "tests/support/random.hpp"
#include "workbench/project_edits.hpp"

namespace stile::test {

TEST(CodeReading, ColoursByMeaning) {
  const Document document(load_template("traffic-lights"));
  const std::string text = "IF Night (* IF *) THEN %R1 := MAX(1, Side_Go); Phase";
  std::string seen;
  for (const StyledRun& run : colour_code(Names(document, 1), text, text.size()))
    seen += fmt::format("{}={} ", text.substr(run.start, run.length), "-KTFLSAC"[static_cast<int>(run.style)]);
  EXPECT_EQ(seen, "IF=K (* IF *)=C THEN=K %R1=A MAX=F 1=L Side_Go=L Phase=T ");
}

TEST(CodeReading, CompletesAndFindsDefinitions) {
  const Document document(load_template("traffic-lights"));
  const Names names(document, 1);
  const auto first = [&](const std::string& text) { return complete_code(names, text, text.size()).items.at(0).label; };
  EXPECT_EQ(first("x := Amber_"), "Amber_Time");
  EXPECT_EQ(first("x := Age.e"), "ET");
  EXPECT_EQ(first("END_C"), "END_CASE");
  EXPECT_THAT(complete_code(names, "// Amb", 6).items, IsEmpty());
  const auto definition = [&](const std::string& path) {
    return describe(names.definition_of(path).value(), document.project());
  };
  EXPECT_EQ(definition("Age.ET"), "Sequence, line 9");
  EXPECT_EQ(definition("Night"), "tag Night");
  EXPECT_EQ(definition("Side_Go"), "Types, line 1");
}

TEST(CodeReading, ListsEachLinesVariablesWithLiveIndices) {
  const Document document(st("", {"i:INT", "a:ARRAY[1..3] OF INT", "T:TON", "PT:TIME"}));
  Lines paths;
  for (const VariableUse& use : variables_in(Names(document, 0), "a[i] := i;\nT(IN := %I1, PT := T#1s);", 0, 9,
                                             [](std::string_view) { return "2"; }))
    paths.push_back(fmt::format("{} {}", use.line, use.path));
  EXPECT_THAT(paths, ElementsAre("0 a[2]", "0 i", "1 T.ET", "1 %I1"));
}

TEST(CodeReading, CopesWithAnyHalfTypedText) {
  const Project whole = load_template("traffic-lights");
  for (unsigned seed = 0; seed < cases(200); ++seed) {
    Random random(seed);
    Project project = whole;
    for (Program& program : project.programs) program.text = random.damaged(program.text);
    const Document document(project);
    const Names names(document, 1);
    const std::string& text = project.programs[1].text;
    const std::size_t caret = random.below(text.size() + 1);
    for (const StyledRun& run : colour_code(names, text, caret)) ASSERT_LE(run.start + run.length, text.size());
    for (const Suggestion& item : complete_code(names, text, caret).items) ASSERT_LE(item.caret, item.text.size());
    names.definition_of(path_at(text, caret));
    variables_in(names, text, 0, 100, [](std::string_view) { return "1"; });
  }
}

TEST(Rename, OfABlockOrATagKeepsTheProjectBuildingAndUndoes) {
  Document document(load_template("multiplexer"));
  const std::string before = project_xml(document.project());
  rename_program(document, 1, "Scanner");
  set_tag_field(document, std::nullopt, 11, *tag_fields(document.project(), std::nullopt)[0], "Vats");
  add_module(document, "TC4");
  set_channel_range(document, 1, 2, "4..20mA");
  set_task_field(document, 0, &CyclicTask::interval, "50ms");
  EXPECT_THAT(problems_of(document.project()), IsEmpty());
  EXPECT_THAT(document.project().programs[0].rungs[0].logic.text(), StartsWith("Scanner(Vats,"));
  EXPECT_EQ(document.project().modules.back().address, "%AI5");
  EXPECT_TRUE(parse_project(project_xml(document.project()), "p") == document.project());
  while (document.can_undo()) document.undo();
  EXPECT_EQ(project_xml(document.project()), before);
}

}  // namespace stile::test
