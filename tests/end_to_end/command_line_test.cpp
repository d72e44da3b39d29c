#include "common/files.hpp"
#include "common/installation.hpp"
#include "common/process.hpp"
#include "project/project_file.hpp"
#include "project/templates.hpp"
#include "runtime/link/remote_controller.hpp"
#include "tests/support/plc.hpp"

namespace stile::test {

class CommandLine : public testing::Test {
 protected:
  std::string file(const Project& project) const { return scratch.write("p.stile", project_xml(project)); }

  Scratch scratch;
};

TEST_F(CommandLine, EveryTemplateStartsCleanAndIsNeverOverwritten) {
  for (const std::string& name : template_names()) {
    const std::string path = scratch / (name + ".stile");
    ASSERT_EQ(stile_command({"new", path, "--template", name}).status, 0);
    EXPECT_EQ(stile_command({"check", path}).out, path + ": 0 errors, 0 warnings\n");
    EXPECT_THAT(stile_command({"new", path}).err, HasSubstr("already exists"));
  }
  EXPECT_THAT(stile_command({"new", scratch / "x", "--template", "nope"}).err, HasSubstr("conveyor"));
}

TEST_F(CommandLine, ExitStatusTellsProblemsFromBadFilesAndUsage) {
  const std::string path = file(ladder({"OUT(%Q1)", "NO(Strat) OUT(%Q2)"}, {"Start:BOOL"}));
  const Finished check = stile_command({"check", path});
  EXPECT_EQ(check.status, 1);
  EXPECT_EQ(check.err, path + ":9: error E206: Main, rung 2: there is no tag 'Strat'; did you mean 'Start'?\n");
  EXPECT_EQ(stile_command({"build", path, "-o", scratch / "image"}).status, 1);
  EXPECT_FALSE(std::filesystem::exists(scratch / "image"));
  EXPECT_EQ(stile_command({"run", path}).status, 1);
  EXPECT_EQ(stile_command({"check", scratch / "missing"}).status, 2);
  EXPECT_EQ(stile_command({"check", scratch.write("empty", "")}).status, 2);
  EXPECT_EQ(stile_command({"build", path, "-o", path}).status, 2);
  EXPECT_EQ(stile_command({"fly"}).status, 2);
  EXPECT_THAT(stile_command({"fly", "high"}).err, HasSubstr("there is no command 'fly'"));
  EXPECT_EQ(stile_command({}).status, 2);
}

TEST_F(CommandLine, SimFollowsItsOptions) {
  const std::string path =
      file(ladder({"NO(Go) TON(T, T#1h) MUL(X, 2, Y)", "MUL(X, 2, Y)"}, {"Go:BOOL @%I1", "T:TON", "X:REAL", "Y:REAL"}));
  const std::string inputs = scratch.write("in.csv", "scan,Go,X\n2,1,0.1\n4,,1e10\n");
  EXPECT_EQ(stile_command({"sim", path, "--scans", "6", "--every", "2", "--period", "1.5s", "--inputs", inputs,
                           "--watch", "t.ET, Y"})
                .out,
            "scan,t.ET,Y\n2,0,0.2\n4,3000,20000000000.0\n6,6000,20000000000.0\n");
  const auto random = [&](const char* seed) {
    return stile_command({"sim", path, "--scans", "3", "--random-inputs", seed, "--watch", "%I2033:WORD"}).out;
  };
  EXPECT_EQ(random("7"), random("7"));
  EXPECT_NE(random("7"), random("8"));
  for (const Lines& options :
       {Lines{"--period", "0s"}, {"--every", "0"}, {"--watch", "Nope"}, {"--watch", "T"}, {"--engine", "warp"}}) {
    EXPECT_EQ(stile_command({"sim", path, "--scans", "1", options[0], options[1]}).status, 2) << options[0];
  }
}

TEST_F(CommandLine, SimReadsInputsAsSpreadsheetsSaveThem) {
  const std::string path = file(ladder({""}, {"Go:BOOL", "X:REAL"}));
  const auto sim = [&](const std::string& csv) {
    return stile_command({"sim", path, "--scans", "1", "--watch", "Go,X", "--inputs", scratch.write("in.csv", csv)});
  };
  EXPECT_EQ(sim("\xEF\xBB\xBFTrial 3\r\n\r\nx;SCAN;go\r\n1,5;1;TRUE\r\n").out, "scan,Go,X\n1,1,1.5\n");
  EXPECT_THAT(sim("scan,Go\n1,1\n2,maybe\n").err, HasSubstr("in.csv:3: error E006: Go: 'maybe' is not of type BOOL"));
  EXPECT_THAT(sim("scan,X\n1,1,5\n").err, HasSubstr("in.csv:2:"));
  EXPECT_THAT(sim("scan\tX\n1\t1,500\n").err, HasSubstr("thousands"));
}

TEST_F(CommandLine, IgnoresADecimalCommaLocale) {
  const std::string path = file(ladder({"MOV(1.5, X)"}, {"X:REAL"}));
  ASSERT_EQ(run({"env", "LC_ALL=de_DE.UTF-8", "locale", "decimal_point"}).out, ",\n");
  EXPECT_EQ(
      run({"env", "LC_ALL=de_DE.UTF-8", sibling_program("stile").string(), "sim", path, "--scans", "1", "--watch", "X"})
          .out,
      "scan,X\n1,1.5\n");
}

TEST_F(CommandLine, RenderKeepsTextAsTextAndFilesInTheirFolder) {
  Project project = ladder({"NO(A) OUT(B)", "NO(<script>"});
  project.programs[0].rungs[0].comment = "</text><script>alert(1)</script> & \x01";
  project.programs.push_back({"../escape"});
  ASSERT_EQ(stile_command({"render", file(project), "-o", scratch / "out"}).status, 0);
  EXPECT_THAT(read_file(scratch / "out/Main.svg"), AllOf(HasSubstr("&lt;script&gt;alert"), Not(HasSubstr("<script"))));
  EXPECT_EQ(run({"xmllint", "--noout", scratch / "out/Main.svg", scratch / "out/program.svg"}).status, 0);
}

TEST_F(CommandLine, RunServesTheLinkUntilInterrupted) {
  ChildProcess process(
      {sibling_program("stile").string(), "run", source_file("templates/conveyor.stile"), "--listen", "localhost:0"});
  const std::string line = process.read_line(std::chrono::seconds(30)).value();
  ASSERT_THAT(line, StartsWith("ready 127.0.0.1:"));
  RemoteController link(parse_endpoint(line.substr(6)));
  link.write({{"Start", "TRUE"}});
  EXPECT_TRUE(eventually([&] { return link.sample({{"Motor"}}).readings[0].is_on(); }));
  EXPECT_EQ(process.stop(), 0);
}

}  // namespace stile::test
