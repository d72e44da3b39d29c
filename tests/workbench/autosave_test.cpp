#include "workbench/autosave.hpp"

#include "common/bytes.hpp"
#include "common/files.hpp"
#include "project/project_file.hpp"
#include "project/templates.hpp"
#include "tests/support/plc.hpp"
#include "tests/support/support.hpp"
#include "workbench/disk_copy.hpp"

namespace stile::test {

TEST(Autosave, WorkOutlivesItsWindowAndComesBackAsOneUndoStep) {
  for (const std::string& name : template_names()) {
    const Scratch scratch;
    const Project saved = ladder({"OUT(%Q1)"}), work = load_template(name);
    const std::string file = scratch.write("p.stile", project_xml(saved));
    {
      Document document(work, file);
      document.commit({"Change", {work.settings}});
      Autosave autosave(document, scratch / "recovery");
      autosave.write_now("digest");
      EXPECT_THAT(abandoned_work(scratch / "recovery"), IsEmpty()) << "its window is still open";
    }
    const std::vector<WorkCopy> found = abandoned_work(scratch / "recovery");
    ASSERT_EQ(found.size(), 1U);
    EXPECT_EQ(found[0].original, file);
    EXPECT_EQ(found[0].original_digest, "digest");
    auto [base, edit] = recover(found[0]);
    Document document(std::move(base));
    document.commit(std::move(edit));
    EXPECT_EQ(project_xml(document.project()), project_xml(work));
    document.undo();
    EXPECT_EQ(project_xml(document.project()), read_file(file));
  }
}

TEST(Autosave, WritesWhileEditingGoesOnAndLeavesNothingOnceItIsSaved) {
  const Scratch scratch;
  Document document(ladder({""}));
  Autosave autosave(document, scratch / "recovery");
  const auto has_copy = [&] {
    return std::filesystem::exists(scratch / "recovery") && !std::filesystem::is_empty(scratch / "recovery");
  };
  for (int second = 1; second <= 10; ++second) {
    EXPECT_FALSE(has_copy());
    document.commit({"Change", {replace_rung(0, 0, {Logic("OUT(%Q1)")})}});
    autosave.tick("");
  }
  EXPECT_TRUE(has_copy());
  document.save_as(scratch / "p.stile");
  EXPECT_TRUE(eventually([&] {
    autosave.tick("");
    return !has_copy();
  }));
}

TEST(Autosave, SaysSoWhenItCannotWrite) {
  const Scratch scratch;
  Document document(ladder({""}));
  document.commit({"Change", {document.project().settings}});
  Autosave autosave(document, scratch.write("file", "") + "/recovery");
  autosave.tick("");
  EXPECT_THAT(refusal([&] { autosave.tick(""); }), HasSubstr("recovery"));
}

TEST(Autosave, ReadsTheFirstFormat) {
  const Scratch scratch;
  std::filesystem::copy(source_file("tests/samples/recovery-1"), scratch / "recovery",
                        std::filesystem::copy_options::recursive);
  const std::vector<WorkCopy> found = abandoned_work(scratch / "recovery");
  ASSERT_EQ(found.size(), 1U);
  EXPECT_EQ(found[0].original, "/plant/line.stile");
  auto [project, edit] = recover(found[0]);
  apply(project, edit);
  EXPECT_EQ(project.programs.at(0).rungs.at(0).logic.text(), "NO(%I1) OUT(%Q1)");
}

TEST(DiskCopy, GoesByTheContent) {
  const Scratch scratch;
  const std::string file = scratch.write("p.stile", "one");
  DiskCopy copy(file, sha256("one"));
  EXPECT_EQ(copy.check(), DiskCopy::State::Same);
  const auto time = std::filesystem::last_write_time(file);
  scratch.write("p.stile", "two");
  std::filesystem::last_write_time(file, time);
  EXPECT_EQ(copy.check(true), DiskCopy::State::Changed);
  scratch.write("p.stile", "one");
  EXPECT_EQ(copy.check(), DiskCopy::State::Same);
  std::filesystem::remove(file);
  EXPECT_EQ(copy.check(), DiskCopy::State::Gone);
  copy.accept();
  EXPECT_EQ(copy.check(), DiskCopy::State::Same);
}

}  // namespace stile::test
