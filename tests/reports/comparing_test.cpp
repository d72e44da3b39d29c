#include <random>

#include "common/files.hpp"
#include "common/installation.hpp"
#include "common/text.hpp"
#include "project/project_file.hpp"
#include "project/templates.hpp"
#include "reports/side_by_side.hpp"
#include "search/project_texts.hpp"
#include "tests/support/plc.hpp"
#include "tests/support/support.hpp"

namespace stile::test {
namespace {

/// The texts that lie inside a frame of that colour.
Lines marked_in(const Scene& scene, Ink ink) {
  Lines texts;
  for (const Shape& shape : scene.shapes()) {
    const auto* const text = std::get_if<Text>(&shape);
    const auto frames_it = [&](const Shape& other) {
      const auto* const box = std::get_if<Box>(&other);
      return box && box->stroke.ink == ink && box->rect.contains(text->rect.centre());
    };
    if (text && std::any_of(scene.shapes().begin(), scene.shapes().end(), frames_it)) texts.push_back(text->text);
  }
  return texts;
}

class Repository {
 public:
  Repository() { git({"init", "-q", "-b", "main"}); }

  Finished git(Lines arguments) const {
    arguments.insert(arguments.begin(), {"env", "HOME=" + folder_ / "", "GIT_CONFIG_NOSYSTEM=1", "git", "-C",
                                         folder_ / "", "-c", "user.name=Test", "-c", "user.email=test@localhost", "-c",
                                         "diff.stile.command=" + sibling_program("stile").string() + " diff"});
    return run(arguments);
  }
  void commit(const Project& project) const {
    save_project(project, file);
    git({"add", "."});
    ASSERT_EQ(git({"commit", "-qm", "Change"}).status, 0);
  }

 private:
  Scratch folder_;

 public:
  const std::string attributes = folder_.write(".gitattributes", "*.stile diff=stile\n"), file = folder_ / "line.stile";
};

}  // namespace

TEST(SideBySide, PairsEachRungWithItsLikeAndMarksTheElements) {
  const SideBySide comparison(
      {ladder({"NO(A) OUT(B)", "NO(Gone) OUT(X)", "NO(Start) NC(Stop) OUT(Motor)", "NO(C) OUT(D)"}), "old"},
      {ladder({"NO(A) OUT(B)", "NO(Start) NC(Guard) OUT(Motor)", "NO(C) OUT(D)", "OUT(New)"}), "new"});
  EXPECT_EQ(comparison.text(),
            "--- old\n+++ new\n@@ Main, rung 2: removed @@\n-NO(Gone) OUT(X)\n@@ Main, rung 2: changed @@\n-NO(Start) "
            "NC(Stop) OUT(Motor)\n+NO(Start) NC(Guard) OUT(Motor)\n"
            "@@ Main, rung 4: added @@\n+OUT(New)\n");
  ASSERT_EQ(comparison.row_count(), 3U);
  const Scene changed = comparison.draw_row(1, 1400, estimated_metrics());
  EXPECT_THAT(marked_in(changed, Ink::Error), ElementsAre("Stop"));
  EXPECT_THAT(marked_in(changed, Ink::Power), ElementsAre("Guard"));
}

TEST(SideBySide, MarksAStepInItsChartAndHidesKeys) {
  const auto version = [](const std::string& target, const std::string& key) {
    return with(
        ladder({""}),
        R"(<connections><network node="1" key=")" + key +
            R"("/></connections><program name="Cycle" language="sfc"><step name="Idle" initial="true"/><step name="Fill"><action target=")" +
            target + R"("/></step><transition from="Idle" to="Fill">TRUE</transition></program>)");
  };
  const SideBySide comparison({version("%Q1", "first secret key"), "old"}, {version("%Q2", "other secret key"), "new"});
  EXPECT_THAT(marked_in(comparison.draw_row(0, 1400, estimated_metrics()), Ink::Power),
              AllOf(testing::Contains("Fill"), Not(testing::Contains("Idle"))));
  EXPECT_THAT(comparison.text(), AllOf(HasSubstr("network 1: changed"), Not(HasSubstr("secret"))));
}

TEST(SideBySide, MissesNoChangeToAnyText) {
  std::mt19937 random(1);
  for (const std::string& name : template_names()) {
    const Project original = load_template(name);
    EXPECT_THAT(SideBySide({original, "old"}, {original, "new"}).all(), IsEmpty());
    for (unsigned round = 0, count = 0; round < cases(12); ++round) {
      const unsigned chosen = random() % std::max(std::exchange(count, 0), 1U);
      Project changed = original;
      std::string field;
      apply(changed, {"", visit_texts(original, [&](const ProjectText& each) -> std::optional<std::string> {
                        if (count++ != chosen) return std::nullopt;
                        field = each.field;
                        return std::string(each.text) + "Zq";
                      })});
      const SideBySide comparison({original, "old"}, {changed, "new"});
      EXPECT_THAT(comparison.text(), HasSubstr(field == "watch list" ? "watch lists"
                                               : field == "key"      ? "changed"
                                                                     : "Zq"))
          << name << " " << field;
      EXPECT_GT(draw_all(comparison).size.y, 50);
    }
    EXPECT_GT(draw_all(SideBySide({Project(), "old"}, {original, "new"})).shapes().size(), 8U);
    EXPECT_GT(draw_all(SideBySide({original, "old"}, {Project(), "new"})).shapes().size(), 8U);
  }
}

TEST(Git, MergesEditsToNeighbouringRungs) {
  const Repository repository;
  repository.commit(ladder({"NO(%I1) OUT(%Q1)", "NO(%I2) OUT(%Q2)", "NO(%I3) OUT(%Q3)"}));
  repository.git({"checkout", "-qb", "other"});
  repository.commit(ladder({"NO(%I1) OUT(%Q1)", "NC(%I2) OUT(%Q2)", "NO(%I3) OUT(%Q3)"}));
  repository.git({"checkout", "-q", "main"});
  repository.commit(ladder({"NO(%I1) SET(%Q1)", "NO(%I2) OUT(%Q2)", "NO(%I3) SET(%Q3)"}));
  EXPECT_EQ(repository.git({"merge", "other", "-m", "Merge"}).status, 0);
  EXPECT_EQ(read_file(repository.file),
            project_xml(ladder({"NO(%I1) SET(%Q1)", "NC(%I2) OUT(%Q2)", "NO(%I3) SET(%Q3)"})));
}

TEST(Git, UsesStileAsItsDiffAndAConflictIsNamed) {
  const Repository repository;
  repository.commit(ladder({"NO(%I1) OUT(%Q1)"}));
  EXPECT_THAT(repository.git({"show", "--ext-diff"}).out, HasSubstr("+NO(%I1) OUT(%Q1)"));
  repository.git({"checkout", "-qb", "other"});
  repository.commit(ladder({"NO(%I2) OUT(%Q1)"}));
  const Finished shown = repository.git({"diff", "main"});
  EXPECT_EQ(shown.status, 0);
  EXPECT_EQ(shown.out,
            "--- a/line.stile\n+++ b/line.stile\n@@ Main, rung 1: changed @@\n-NO(%I1) OUT(%Q1)\n+NO(%I2) OUT(%Q1)\n");
  repository.git({"checkout", "-q", "main"});
  repository.commit(ladder({"NO(%I3) OUT(%Q1)"}));
  EXPECT_EQ(repository.git({"merge", "other"}).status, 1);
  EXPECT_THAT(stile_command({"check", repository.file}).err,
              HasSubstr("line.stile:6: error E003: a merge has left a conflict here"));
}

TEST(DiffCommand, ExitsAsDiffDoesAndDraws) {
  const Scratch scratch;
  const std::string older = scratch.write("a.stile", project_xml(ladder({"OUT(%Q1)"}))),
                    newer = scratch.write("b.stile", project_xml(ladder({"OUT(%Q2)"})));
  EXPECT_EQ(stile_command({"diff", older, older}).status, 0);
  EXPECT_EQ(stile_command({"diff", older, newer, "--svg", scratch / "d.svg"}).status, 1);
  EXPECT_THAT(read_file(scratch / "d.svg"), AllOf(HasSubstr(">%Q1<"), HasSubstr(">%Q2<")));
  EXPECT_EQ(stile_command({"diff", older, scratch / "none"}).status, 2);
  EXPECT_EQ(stile_command({"diff", older, newer, "--svg", older}).status, 2);
}

}  // namespace stile::test
