#include "project/project_file.hpp"

#include "common/files.hpp"
#include "common/text.hpp"
#include "project/document.hpp"
#include "project/references.hpp"
#include "tests/support/plc.hpp"
#include "tests/support/random.hpp"

namespace stile::test {
namespace {

std::string refusal_of(const std::string& text) {
  return refusal([&] { parse_project(text, "p.stile"); });
}

}  // namespace

TEST(RungText, RoundTrips) {
  for (unsigned seed = 0; seed < cases(1000); ++seed) {
    const Series series = Random(seed).series();
    const std::string text = rung_text(series);
    const ParsedRung parsed = parse_rung(text);
    ASSERT_FALSE(parsed.error) << text << ": " << parsed.error->message;
    ASSERT_TRUE(parsed.series == series) << text;
  }
}

TEST(RungText, ReadsNamedPinsExceptInCode) {
  const Series series = parse_rung("TON(T1, PT := a + 1, ET=>b) CALC(x := F(1, 2))").series;
  ASSERT_EQ(series.size(), 2U);
  EXPECT_TRUE(series[0].element.arguments ==
              (std::vector<Argument>{
                  {"T1"}, {"a + 1", Argument::Binding::Input, "PT"}, {"b", Argument::Binding::Output, "ET"}}));
  EXPECT_TRUE(series[1].element.arguments == std::vector<Argument>{{"x := F(1, 2)"}});
}

TEST(RungText, SaysWhereItIsWrong) {
  const auto fault = [](const std::string& text) {
    const RungSyntaxError error = parse_rung(text).error.value();
    return fmt::format("{}: {}", error.offset, error.message);
  };
  EXPECT_THAT(fault("NO(A) [NO(B) | NO(C)"), StartsWith("6: this '[' has no ']'"));
  EXPECT_THAT(fault("NO(A OUT(B)"), StartsWith("2: the '(' after NO"));
  EXPECT_THAT(fault("NO(A) | NO(B)"), StartsWith("6: '|' stands outside"));
  EXPECT_THAT(fault("NO A"), StartsWith("3: 'NO' needs its operands"));
  EXPECT_THAT(fault(std::string(100'000, '[')), HasSubstr("nest at most 48"));
}

TEST(ProjectFile, SaveThenLoadGivesTheSameModel) {
  for (unsigned seed = 0; seed < cases(400); ++seed) {
    const Project project = Random(seed).project();
    const std::string xml = project_xml(project);
    const Project loaded = parse_project(xml, "p");
    ASSERT_TRUE(loaded == project) << xml;
    ASSERT_EQ(project_xml(loaded), xml);
  }
}

TEST(ProjectFile, AnEditChangesOnlyItsOwnLine) {
  Document document(load_project(source_file("templates/conveyor.stile")));
  const Lines before = split(project_xml(document.project()), '\n');
  EXPECT_EQ(join(before, "\n"), read_file(source_file("templates/conveyor.stile")));
  document.commit({"", {replace_rung(0, 2, {Logic("NO(Start)  OUT(Horn)"), "two\nlines"})}});
  const Lines after = split(project_xml(document.project()), '\n');
  ASSERT_EQ(after.size(), before.size());
  Lines changed;
  for (std::size_t line = 0; line < after.size(); ++line) {
    if (after[line] != before[line]) changed.push_back(after[line]);
  }
  EXPECT_THAT(changed, ElementsAre("    <rung comment=\"two&#10;lines\">NO(Start)  OUT(Horn)</rung>"));
}

TEST(ProjectFile, KeepsWhatItDoesNotUnderstand) {
  const std::string xml = R"(<?xml version="1.0" encoding="UTF-8"?>
<!-- top -->
<project format="1" name="P" target="soft-plc" owner="me">
  <tags>
    <!-- wired in cabinet 2 -->
    <tag name="A" type="BOOL" adress="%I1"/>
  </tags>
  <program name="Main" language="ladder">
    <rung>NO(A OUT(</rung>
  </program>
  <program name="Other" language="martian">
    <glyph kind="1"><x>a &lt; b</x></glyph>
  </program>
  <extra/>
</project>
)";
  const Project project = parse_project(xml, "p");
  EXPECT_EQ(project_xml(project), xml);
  EXPECT_THAT(problems_of(project),
              ElementsAre(HasSubstr("'owner'"), HasSubstr("<extra>"), StartsWith("W501 tag A: the attribute 'adress'"),
                          StartsWith("E201 Main, rung 1"), StartsWith("E107 Other")));
}

TEST(ProjectFile, RefusesBadFilesByLineAndCause) {
  EXPECT_EQ(refusal_of(" \n"), "p.stile:1: error E003: the file is empty");
  EXPECT_THAT(refusal_of("<project format=\"1\">\n<tags>\n<tag na"),
              StartsWith("p.stile:3: error E003: the file is cut short"));
  EXPECT_THAT(refusal_of("hello, world"), HasSubstr("E004: this is not a Stile project"));
  EXPECT_THAT(refusal_of("\n<svg/>"), StartsWith("p.stile:2: error E004"));
  EXPECT_THAT(refusal_of("<project xmlns=\"plcopen\"/>"), HasSubstr("no format attribute"));
  EXPECT_THAT(refusal_of("<project format=\"2\"/>"),
              HasSubstr("E005: the project has format 2, which needs a newer Stile"));
  EXPECT_THAT(refusal_of("<project format=\"1abc\"/>"), HasSubstr("E006"));
  EXPECT_THAT(refusal_of("<project format=\"1\">\n<tags>\n<tag retain=\"maybe\"/></tags></project>"),
              StartsWith("p.stile:3: error E006"));
  EXPECT_THAT(refusal_of("<project format=\"1\"><program>\nNO(A)</program></project>"),
              HasSubstr("cannot stand directly inside <program>"));
}

TEST(ProjectFile, NoTruncatedCopyOpens) {
  const std::string xml(trim(read_file(source_file("templates/motor-starter.stile"))));
  for (std::size_t length = 0; length < xml.size(); ++length)
    ASSERT_THAT(refusal_of(xml.substr(0, length)), StartsWith("p.stile:")) << length;
}

TEST(ProjectFile, ADamagedFileIsRefusedOrSavesWhole) {
  const std::string xml = read_file(source_file("templates/conveyor.stile"));
  unsigned opened = 0;
  for (unsigned seed = 0; seed < cases(1000); ++seed) {
    const std::string damaged = Random(seed).damaged(xml);
    if (refusal_of(damaged) != "no error") continue;
    ++opened;
    const Build build = compile(parse_project(damaged, "p"));
    ASSERT_EQ(build.succeeded(), build.error_count() == 0);
    ASSERT_TRUE(parse_project(project_xml(build.project), "p") == build.project) << damaged;
  }
  EXPECT_GT(opened, 100U);
}

TEST(Document, IsModifiedUntilAWriteSucceeds) {
  const Scratch scratch;
  Document document(ladder({"NO(A)"}));
  document.commit({"Add", {append_tags(document.project(), {{"A"}})}});
  EXPECT_THAT(refusal([&] { document.save_as(scratch / "missing/p.stile"); }), HasSubstr("cannot write"));
  EXPECT_TRUE(document.modified());
  document.save_as(scratch / "p.stile");
  EXPECT_FALSE(document.modified());
  document.undo();
  EXPECT_TRUE(document.modified());
  document.redo();
  EXPECT_FALSE(document.modified());
  document.undo();
  document.commit({"Add", {append_tags(document.project(), {{"B"}})}});
  EXPECT_TRUE(document.modified());
}

TEST(Document, AnEditThatDoesNotFitChangesNothing) {
  Document document(ladder({"NO(A)"}));
  const Project before = document.project();
  EXPECT_THROW(document.commit({"", {replace_rung(0, 0, {}), replace_rung(0, 5, {})}}), std::out_of_range);
  EXPECT_TRUE(document.project() == before);
  EXPECT_FALSE(document.can_undo());
}

TEST(Rename, FollowsUsesButNotMembersPinsOrLiterals) {
  Document document(
      ladder({"NO(t) TON(X, T:=T#1s, PT:=X.T + T) OUT(T2) NO('T' = (* T *) %T1)"}, {"T:BOOL", "T2:BOOL"}));
  document.commit(change_tag(document.project(), 0, {"Go"}));
  EXPECT_EQ(document.project().programs[0].rungs[0].logic.text(),
            "NO(Go) TON(X, T:=T#1s, PT:=X.T + Go) OUT(T2) NO('T' = (* T *) %T1)");
}

}  // namespace stile::test
