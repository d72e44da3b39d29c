#include "common/files.hpp"
#include "project/project_file.hpp"
#include "project/templates.hpp"
#include "scripting/plant.hpp"
#include "scripting/test_runner.hpp"
#include "tests/support/charts.hpp"
#include "tests/support/plc.hpp"

namespace stile::test {
namespace {

Project with_script(Project project, Program::Kind kind, const std::string& text) {
  project.programs.push_back(
      {.name = kind == Program::Kind::Test ? "Tests" : "Plant", .language = "lua", .text = text, .kind = kind});
  return project;
}

Project delayed_lamp(const std::string& script) {
  return with_script(
      ladder({"NO(Go) TON(T, T#1s) OUT(Lamp)", "NO(%I2) MOV(1, Table[N])"},
             {"Go:BOOL @%I1", "Lamp:BOOL @%Q1", "T:TON", "N:INT", "X:REAL", "S:STRING[3]", "Table:ARRAY[1..2] OF INT"}),
      Program::Kind::Test, script);
}

/// What went wrong in a test with that body, or "passed".
std::string outcome(const std::string& body) {
  const Build build = check_project(delayed_lamp("test('t', function()\n" + body + "\nend)"));
  const TestResult result = run_tests(build).results.at(0);
  return result.passed() ? "passed" : describe(result.place, build.project) + ": " + result.message;
}

}  // namespace

TEST(PlcTests, EventuallyAndNeverAreExactToTheScan) {
  EXPECT_EQ(outcome("set('Go', true) eventually('Lamp', true, '1.01s')"), "passed");
  EXPECT_EQ(outcome("set('Go', true) eventually('Lamp', true, '1s')"),
            "Tests, line 2: Lamp is FALSE at 1 s (after scan 100); expected TRUE within 1s");
  EXPECT_EQ(outcome("set('Go', true) never('Lamp', true, '1s')"), "passed");
  EXPECT_THAT(outcome("set('Go', true) never('Lamp', true, '1.01s')"), HasSubstr("Lamp is TRUE at 1.01 s"));
  EXPECT_THAT(outcome("press('Go', '500ms') always('T.ET', {1, 9}, '1s')"), HasSubstr("T.ET is T#0ms"));
}

TEST(PlcTests, ValuesAreNeverBentToFit) {
  EXPECT_EQ(
      outcome("set('X', 0.1) expect('X', 0.1) set('S', \"a'b\") assert(get('S') == \"a'b\") expect('N', {-1, 1})"),
      "passed");
  EXPECT_THAT(outcome("set('N', 32768)"), HasSubstr("-32768 to 32767"));
  EXPECT_THAT(outcome("expect('N', 0.4)"), HasSubstr("can never equal"));
  EXPECT_THAT(outcome("set('S', 'long')"), HasSubstr("too long"));
  EXPECT_THAT(outcome("expect('Lamp')"), HasSubstr("cannot take nil"));
  EXPECT_THAT(outcome("expect('Lmap', true)"), HasSubstr("did you mean 'Lamp'?"));
  EXPECT_THAT(outcome("wait(5)"), HasSubstr("give a time as text"));
}

TEST(PlcTests, ForceAndFault) {
  EXPECT_EQ(outcome("force('Lamp', true) always('Lamp', true, '1s') release('Lamp') scan() expect('Lamp', false)"),
            "passed");
  EXPECT_THAT(outcome("press('%I2')"), StartsWith("Main, rung 2: the controller faulted at 0.01 s"));
}

TEST(PlcTests, EachStartsFromAColdControllerAndAFreshScript) {
  const std::string body = "function() runs = runs + 1 assert(runs == 1) expect('%R1', 0) set('%R1', 1) end";
  const TestReport report =
      run_tests(check_project(delayed_lamp("runs = 0 test('a', " + body + ") test('b', " + body + ")")));
  EXPECT_EQ(report.results.size(), 2U);
  EXPECT_EQ(report.failures(), 0U);
}

TEST(Sandbox, StopsARunawayScript) {
  EXPECT_EQ(outcome("while true do end"),
            "Tests, line 2: the script was stopped: it keeps running without letting a scan pass");
  EXPECT_THAT(outcome("local s = 'x' while true do s = s .. s end"), HasSubstr("more than 64 MiB"));
  EXPECT_THAT(outcome("string.rep('x', 1 << 30)"), HasSubstr("more than 64 MiB"));
  EXPECT_THAT(outcome("local function f() return 1 + f() end f()"),
              testing::AnyOf(HasSubstr("stack overflow"), HasSubstr("64 MiB")));
  EXPECT_THAT(outcome("wait('1000d')"), HasSubstr("limit of 20000000 scans"));
  EXPECT_EQ(outcome("assert(string.rep('', 1 << 60) == '')"), "passed");
}

TEST(Sandbox, OffersNoWayOutAndNoWayToCatchAStop) {
  for (const char* name :
       {"os", "io", "debug", "package", "require", "load", "dofile", "pcall", "xpcall", "coroutine", "setmetatable",
        "getmetatable", "collectgarbage", "_G", "string.dump", "string.find", "('').gsub", "table.move"}) {
    EXPECT_EQ(outcome(fmt::format("assert({} == nil)", name)), "passed") << name;
  }
  EXPECT_THAT(check_project(delayed_lamp("\x1bLua")).problems.at(0).message, HasSubstr("binary chunk"));
}

TEST(Templates, HavePlantsAndPassTestsThatReachEveryRung) {
  for (const std::string& name : template_names()) {
    if (name == empty_template) continue;
    const Build build = check_project(load_template(name));
    const TestReport report = run_tests(build);
    EXPECT_TRUE(has_plant(build.project)) << name;
    EXPECT_GE(report.results.size(), 2U) << name;
    for (const TestResult& result : report.results)
      EXPECT_TRUE(result.passed()) << result.name << ": " << result.message;
    EXPECT_THAT(report.unreached, IsEmpty()) << name;
    EXPECT_THAT(report.uncleared, IsEmpty()) << name;
  }
}

TEST(Templates, PassTheirTestsWithTheirChartsConvertedToLadder) {
  const Scratch scratch;
  for (const std::string name : {"hydraulic-press", "batch-mixer"}) {
    ASSERT_EQ(
        stile_command({"convert", source_file("templates/" + name + ".stile"), "-o", scratch / "ladder.stile"}).status,
        0);
    EXPECT_THAT(read_file(scratch / "ladder.stile"), Not(HasSubstr("<step")));
    const Finished tests = stile_command({"test", scratch / "ladder.stile"});
    EXPECT_EQ(tests.status, 0) << tests.err;
    EXPECT_EQ(tests.err, "");
  }
}

TEST(TestCommand, ListsTheTransitionsThatNeverCleared) {
  const Scratch scratch;
  const Project project =
      with(sfc({"*A > B : TRUE", "B > A : %I1"}), "<test name='T'>test('runs', function() scan(2) end)</test>");
  EXPECT_THAT(stile_command({"test", scratch.write("p.stile", project_xml(project))}).out,
              HasSubstr("Transition coverage: 1 of 2 (50 %)\n  not reached: Chart, transition B to A\n"));
}

TEST(TestCommand, AFailureNamesTagTimeAndBothValues) {
  const Scratch scratch;
  const std::string file = scratch.write(
      "p.stile", project_xml(delayed_lamp(
                     "test('lights', function() set('Go', true) eventually('Lamp', true, '2s') end)\n"
                     "test('<odd> & \"name\"', function() print('\\1]]>') wait('250ms')\nexpect('N', 7) end)")));
  const Finished all = stile_command({"test", file, "--junit", scratch / "junit.xml"});
  EXPECT_EQ(all.status, 1);
  EXPECT_EQ(all.err, file + ":19: error E302: <odd> & \"name\": N is 0 at 0.25 s (after scan 25); expected 7\n");
  EXPECT_THAT(all.out, AllOf(HasSubstr("Rung coverage: 1 of 2"), HasSubstr("not reached: Main, rung 2"),
                             HasSubstr("1 passed, 1 failed")));
  EXPECT_EQ(run({"xmllint", "--xpath", "string(//testcase[failure]/@name)", scratch / "junit.xml"}).out,
            "<odd> & \"name\"\n");
  EXPECT_EQ(stile_command({"test", file, "--filter", "LIGHT"}).status, 0);
  EXPECT_EQ(stile_command({"test", file, "--filter", "nothing"}).status, 1);
}

TEST(SimCommand, RunsThePlantAndExitsWithThreeOnAFault) {
  const Scratch scratch;
  const std::string file =
      scratch.write("p.stile", project_xml(with_script(st("\nWHILE %AI1 = 2 DO ; END_WHILE;"), Program::Kind::Plant,
                                                       "function step(dt) set('%AI1', get('%AI1') + 1) end")));
  const Finished faulted = stile_command({"sim", file, "--scans", "3", "--watch", "%AI1"});
  EXPECT_EQ(faulted.status, 3);
  EXPECT_EQ(faulted.out, "scan,%AI1\n1,1\n");
  EXPECT_THAT(faulted.err, HasSubstr("p.stile:6: error E401: Main, line 2: watchdog"));
  EXPECT_EQ(stile_command({"sim", file, "--scans", "3", "--no-plant"}).status, 0);
}

}  // namespace stile::test
