#include "compiler/locked/locking.hpp"

#include "common/bytes.hpp"
#include "common/files.hpp"
#include "common/installation.hpp"
#include "compiler/differences.hpp"
#include "project/project_file.hpp"
#include "project/templates.hpp"
#include "runtime/engine/state_transfer.hpp"
#include "tests/support/plc.hpp"
#include "tests/support/random.hpp"

namespace stile::test {
namespace {

/// Its source is left out, as encrypting it is slow and changes nothing here.
Project with_all_compiled(const Project& open) {
  Project closed = open;
  for (std::size_t index = 0; index < open.programs.size(); ++index) {
    Program& program = closed.programs[index];
    if (!program.is_logic()) continue;
    program.lock = {"", compile_section(open, index)};
    program.tags.clear();
    program.rungs.clear();
    program.text.clear();
  }
  return closed;
}

Project everything() {
  Project project = with(
      ladder({"RISE(%I1) Mix(M, Speed, Total) OUT(Lamp)", "NO(%I2) TON(%R10, 3, BASE:=T#10ms) CALL(Sub)",
              "NO(%I3) FILL(Speed, Size, %R2046) CST_MOV([4, 5], Table) BMV(Speed, 2, %R20)", "END()",
              "LABEL(Sub) ST(Text := CONCAT('n', INT_TO_STRING(Table[Speed MOD 2 + 1]));) ADD(Speed, Size, Speed)",
              "RETURN()"},
             {"Lamp:BOOL @%Q1", "Speed:INT @%R1", "Total:DINT", "M:Mix", "Table:ARRAY[1..2] OF INT", "Text:STRING",
              "Size:INT =3"}),
      R"(<function-block name="Mix" language="st">VAR_INPUT Go : BOOL; By_ : INT; END_VAR VAR_IN_OUT Sum : DINT; END_VAR VAR_OUTPUT Odd : BOOL; END_VAR
         VAR_TEMP k : INT := 2; END_VAR VAR CONSTANT Steps : ARRAY[1..2] OF INT := [10, 20]; END_VAR VAR i : INT; END_VAR
         FOR i := 1 TO k DO IF Go THEN Sum := Sum + Twice(Steps[i]) + By_; END_IF; END_FOR; k := 0; Odd := Sum.2;</function-block>
         <function name="Twice" language="st" returns="INT">VAR_INPUT n : INT; END_VAR Twice := 2 * n + %R2047;</function>)");
  project.tags.back().constant = true;
  return project;
}

std::string all_values(const Plc& plc, const Project& project) {
  Lines names{"%R10", "%R20", "%R2048", "%Q1:WORD"};
  for (const Tag& tag : project.tags) {
    for (const std::string& name : plc.variables.values_in(tag.name, 100)) names.push_back(name);
  }
  return plc[join(names, " ")];
}

}  // namespace

TEST(Locking, CompiledFormsBehaveAsTheirSourceWhereverThingsHaveMoved) {
  for (const Project& open :
       {everything(), load_template("conveyor"), load_template("traffic-lights"), load_template("multiplexer")}) {
    Project moved = with(ladder({"MAX(1, 2, %R999)"}), R"(<function name="Other" language="st">;</function>)"),
            closed = with_all_compiled(open);
    moved.programs[0].name = "First";
    closed.programs.insert(closed.programs.begin(), moved.programs.begin(), moved.programs.end());
    std::reverse(closed.tags.begin(), closed.tags.end());
    closed.tags.insert(closed.tags.begin(), {"Padding", "STRING[33]"});
    closed.settings.target = "OCS250";
    Plc source(open), compiled(closed);
    source.period = compiled.period = 200 * millisecond;
    Random random(1);
    for (int scan = 0; scan < 400; ++scan) {
      const std::string inputs =
          fmt::format("%I1:WORD={} %AI1={}", random.below(32) | (scan % 50 == 0 ? 0 : 6), random.below(32000));
      ASSERT_EQ(all_values(compiled.set(inputs).scan(), open), all_values(source.set(inputs).scan(), open))
          << open.settings.name << " " << scan;
    }
    EXPECT_EQ(compiled.fault(), "");
    EXPECT_THAT(
        StateTransfer(source.machine.image(), compiled.machine.image(), StateTransfer::Scope::Everything).notes(),
        ElementsAre(StartsWith("Padding is new")));
  }
}

TEST(Locking, SaysWhatALockedProgramNeeds) {
  const auto problems = [closed = with_all_compiled(everything())](const std::function<void(Project&)>& change) {
    Project project = closed;
    change(project);
    return join(problems_of(project), "\n");
  };
  EXPECT_EQ(problems([](Project& p) { p.tags[0].address = "%Q9"; }), "");
  EXPECT_EQ(problems([](Project& p) { p.tags[2].type = "INT"; }),
            "E114 Main: this is locked, and it needs 'Total' as it was when it was locked (DINT)");
  EXPECT_THAT(problems([](Project& p) { p.tags[6].initial = "4"; }),
              HasSubstr("'Size' as it was when it was locked (INT = 3)"));
  EXPECT_THAT(problems([](Project& p) { p.tags[0].name = "Bulb"; }), HasSubstr("uses the tag 'Lamp'"));
  EXPECT_THAT(problems([](Project& p) { p.tags[1].address = ""; }),
              HasSubstr("needs the tag Speed to have an address"));
  EXPECT_THAT(problems([](Project& p) { p.programs.pop_back(); }), HasSubstr("calls 'Twice'"));
  EXPECT_THAT(problems([](Project& p) { p.programs[2].returns = "DINT"; }), HasSubstr("E114 Twice"));
}

TEST(Locking, ADamagedCompiledFormIsRefusedOrHarmless) {
  const BinaryFormat format{"STILESEC", 1, ""};
  const Project closed = with_all_compiled(everything());
  unsigned refused = 0;
  for (unsigned seed = 0; seed < cases(600); ++seed) {
    Project project = closed;
    std::string& compiled = project.programs[seed % 3].lock->compiled;
    compiled = to_base64(format.seal(Random(seed).damaged(std::string(format.open(from_base64(compiled))))));
    compile(project).succeeded() ? void(Plc(project).set("%I1:WORD=7").scan(2)) : void(++refused);
  }
  EXPECT_GT(refused, 200U);
}

TEST(Locking, HidesTheSourceAndGivesItBackWhole) {
  const Scratch scratch;
  const std::string original = read_file(source_file("templates/multiplexer.stile")),
                    file = scratch.write("p.stile", original);
  const auto with_password = [&](const std::string& password, const std::string& command) {
    return run({"env", "STILE_LOCK_PASSWORD=" + password, sibling_program("stile").string(), command, file, "msa_08"});
  };
  ASSERT_EQ(with_password("trade secret", "lock").status, 0);
  EXPECT_THAT(read_file(file) + from_base64(load_project(file).programs[1].lock->source),
              Not(HasSubstr("CASE Channel")));
  EXPECT_EQ(stile_command({"test", file}).status, 0);
  EXPECT_THAT(with_password("lucky guess", "unlock").err, HasSubstr("not the password"));
  ASSERT_EQ(with_password("trade secret", "unlock").status, 0);
  EXPECT_EQ(read_file(file), original);
}

TEST(Locking, AVersionOneSampleStillBuildsAndUnlocks) {
  const Project sample = load_project(source_file("tests/samples/locked-1.stile"));
  EXPECT_EQ(Plc(sample).scan(4)["Lamp Total Slots[2].Name Fill.Count.Sum"], "1 41 s2 1");
  EXPECT_TRUE(unlocked(sample.programs[0], "sample password") ==
              load_project(source_file("tests/samples/project-1.stile")).programs[0]);
}

TEST(Differences, NameEachTagRungAndLine) {
  const Project theirs =
      with(ladder({"OUT(%Q1)", "OUT(%Q2)", "OUT(%Q3)", "OUT(%Q4)", "OUT(%Q5)", "OUT(%Q6)"}, {"A:INT", "Gone:BOOL"}),
           "<program name=\"Text\" language=\"st\">a;\nb;\nc;</program>");
  const Project ours =
      with(ladder({"OUT(%Q2)", "SET(%Q3)", "OUT(%Q4)", "OUT(%Q6)", "OUT(%Q1)", "OUT(%Q7)"}, {"A:DINT"}),
           "<program name=\"Text\" language=\"st\">a;\nx;\nb;\nc;</program><task name=\"T\"/>");
  Lines lines;
  for (const Difference& each : differences(ours, theirs)) lines.push_back(each.subject + ": " + each.what);
  EXPECT_THAT(lines,
              ElementsAre("task T: added", "tag A: changed; the controller has INT", "tag Gone: only in the controller",
                          "Main, rung 2: changed; the controller has OUT(%Q3)",
                          "Main, rung 5: only in the controller: OUT(%Q5)", "Main, rung 5: moved from 1",
                          "Main, rung 6: added", "Text, line 2: added"));
  EXPECT_THAT(differences(ours, ours), IsEmpty());
}

}  // namespace stile::test
