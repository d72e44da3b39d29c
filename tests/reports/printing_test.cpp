#include "common/text.hpp"
#include "project/project_file.hpp"
#include "project/templates.hpp"
#include "reports/printout.hpp"
#include "tests/support/plc.hpp"
#include "tests/support/support.hpp"

namespace stile::test {
namespace {

Lines texts_on(const Scene& page) {
  Lines texts;
  for (const Shape& shape : page.shapes()) {
    const auto* const text = std::get_if<Text>(&shape);
    if (!text) continue;
    texts.push_back(text->text);
    EXPECT_TRUE(Rect::between({}, page.size).inset(30, 30).contains({text->rect.x, text->rect.bottom()})) << text->text;
  }
  return texts;
}

std::map<std::string, int> counts_in(const Project& project, PrintOptions options) {
  Progress progress;
  const Printout printout(project, std::move(options), progress);
  std::map<std::string, int> counts;
  for (std::size_t page = 0; page < printout.page_count(); ++page) {
    for (const std::string& text : texts_on(printout.page(page))) ++counts[text];
  }
  return counts;
}

}  // namespace

TEST(Printout, TheContentsLeadToEachPartOfEachTemplate) {
  for (const std::string& name : template_names()) {
    Progress progress;
    const Project project = load_template(name);
    const Printout printout(project, {.date = "2026-01-31"}, progress);
    EXPECT_GE(printout.contents().size(), project.programs.size());
    for (const PageFlow::Heading& heading : printout.contents()) {
      EXPECT_THAT(texts_on(printout.page(1)), testing::IsSupersetOf({heading.title, std::to_string(heading.page + 1)}))
          << name;
      EXPECT_THAT(texts_on(printout.page(heading.page)),
                  testing::IsSupersetOf({heading.title, fmt::format("{} / {}", heading.page + 1, printout.page_count()),
                                         std::string("2026-01-31")}))
          << name;
    }
  }
}

TEST(Printout, NothingIsLostOrRepeatedWhereAPageEnds) {
  Lines rungs;
  std::string chart = R"(<program name="Cycle" language="sfc"><step name="S0" initial="true"/>)", wide;
  for (int index = 1; index <= 60; ++index) {
    rungs.push_back(fmt::format("NO(In{0}) OUT(Out{0})", index));
    chart +=
        fmt::format(R"(<step name="S{0}"/><transition from="S{1}" to="S{0}">Go{0}</transition><step name="P{0}"/>)",
                    index, index - 1);
    wide += fmt::format(" P{}", index);
  }
  rungs.push_back("[NO(Leg" + join(split(wide.substr(1), ' '), ") | NO(Leg") + ")] OUT(Last)");
  std::map<std::string, int> counts = counts_in(
      with(ladder(rungs), chart + R"(<transition from="S60" to=")" + wide + R"(">TRUE</transition></program>)"),
      {.left_out = {PrintedPart::CrossReference}});
  for (int index = 1; index <= 60; ++index) {
    for (const char* const stem : {"In", "Out", "S", "Go", "P", "LegP"})
      EXPECT_EQ(counts[stem + std::to_string(index)], 1) << stem << index;
  }
}

TEST(Printout, StopsWhenItIsCancelled) {
  Progress progress;
  progress.cancel();
  EXPECT_THROW(Printout(ladder({"OUT(%Q1)"}), {}, progress), Cancelled);
}

TEST(PrintCommand, WritesAPdfThatOthersCanRead) {
  const Scratch scratch;
  Project project = load_template("production-line");
  project.tags[0].comment = "Zażółć (gęślą) \\ jaźń";
  project.tags[1].comment = "\u6CF5";
  const std::string file = scratch.write("line.stile", project_xml(project)), pdf = scratch / "line.pdf";
  const Finished printed = stile_command({"print", file, "-o", pdf});
  ASSERT_EQ(printed.status, 0) << printed.err;
  EXPECT_THAT(printed.err, HasSubstr("the font has no \u6CF5"));
  const Finished read = run({"pdftotext", "-layout", pdf, "-"});
  EXPECT_EQ(read.err, "");
  EXPECT_THAT(read.out, AllOf(HasSubstr("Contents"), HasSubstr("Cross-reference"), HasSubstr("Belt_Motor"),
                              HasSubstr("Zażółć (gęślą) \\ jaźń"), HasSubstr("line.stile")));
  EXPECT_THAT(printed.out, HasSubstr(fmt::format(": {} pages", std::count(read.out.begin(), read.out.end(), '\f'))));

  ASSERT_EQ(stile_command({"print", file, "-o", pdf, "--only", "tags", "--paper", "letter", "--language", "pl"}).status,
            0);
  EXPECT_THAT(run({"pdfinfo", pdf}).out, HasSubstr("792 x 612"));
  EXPECT_THAT(run({"pdftotext", pdf, "-"}).out, AllOf(HasSubstr("Zmienne"), Not(HasSubstr("Odsy"))));
  EXPECT_THAT(stile_command({"print", file, "-o", pdf, "--only", "rungs"}).err,
              HasSubstr("--only: there is no 'rungs'; choose from: hardware, tags"));
  EXPECT_EQ(stile_command({"print", file, "-o", file}).status, 2);
}

}  // namespace stile::test
