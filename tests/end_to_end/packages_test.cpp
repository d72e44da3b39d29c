#include "common/files.hpp"
#include "common/installation.hpp"
#include "tests/end_to_end/ide.hpp"

#ifndef STILE_SANITIZED
namespace stile::test {
namespace {

std::filesystem::path build_folder() { return sibling_program("stile").parent_path().parent_path(); }

/// It finds its templates, profiles and fonts, and does its main job.
void expect_working(const Scratch& scratch, const std::string& bin) {
  const std::string stile = bin + "/stile", file = scratch / "line.stile";
  std::filesystem::remove(file);
  EXPECT_EQ(run({stile, "new", file, "--template", "conveyor"}).err, "");
  EXPECT_THAT(run({stile, "test", file}).out, HasSubstr(" 0 failed"));
  EXPECT_EQ(run({stile, "print", file, "-o", scratch / "line.pdf", "--language", "pl"}).status, 0);
  ChildProcess running({stile, "run", file, "--listen", "127.0.0.1:0"});
  EXPECT_THAT(running.read_line(std::chrono::seconds(60)).value_or(""), StartsWith("ready"));
}

}  // namespace

TEST_F(Ide, WorksFromItsPackagesAndFromAnInstall) {
  const Scratch& scratch = files();
  const Finished installed =
      run({"cmake", "--install", build_folder(), "--prefix", scratch / "opt", "--component", "controller"});
  ASSERT_EQ(installed.status, 0) << installed.err;
  expect_working(scratch, scratch / "opt/bin");
  EXPECT_THAT(read_file(scratch / "opt/lib/systemd/system/stile-runtime.service"),
              HasSubstr("ExecStart=" + scratch / "opt/bin/stile-runtime "));

  const Finished packed = run({"cpack", "--config", build_folder() / "CPackConfig.cmake", "-B", scratch / "packages"});
  ASSERT_EQ(packed.status, 0) << packed.out << packed.err;
  std::map<std::string, std::string> depends;
  for (const auto& entry : std::filesystem::directory_iterator(scratch / "packages")) {
    if (entry.path().extension() != ".deb") continue;
    depends[run({"dpkg-deb", "-f", entry.path(), "Package"}).out] =
        run({"dpkg-deb", "-f", entry.path(), "Depends"}).out;
    EXPECT_EQ(run({"dpkg-deb", "-x", entry.path(), scratch / "root"}).status, 0);
  }
  EXPECT_THAT(depends["stile\n"], AllOf(HasSubstr("libmodbus"), Not(testing::ContainsRegex("wx|gtk|x11|cairo|pango"))));
  EXPECT_THAT(depends["stile-ide\n"],
              AllOf(HasSubstr("stile (= " + std::string(version()) + ")"), HasSubstr("libwxgtk")));
  for (const char* const program : {"stile", "stile-runtime"})
    EXPECT_THAT(run({"ldd", scratch / "root/usr/bin/" + program}).out,
                AllOf(HasSubstr("libc.so"), Not(testing::ContainsRegex("wx|gtk|X11"))));
  EXPECT_THAT(read_file(scratch / "root/usr/lib/systemd/system/stile-runtime.service"),
              HasSubstr("ExecStart=/usr/bin/stile-runtime "));
  const Finished entry = run({"desktop-file-validate", scratch / "root/usr/share/applications/stile-ide.desktop"});
  EXPECT_EQ(entry.out + entry.err, "");
  expect_working(scratch, scratch / "root/usr/bin");

  start_ide({}, scratch / "root/usr/bin/stile-ide");
  click(find("start", load_template("conveyor").settings.name).centre());
  find("ladder", "1");
  press("F5");
  find("status", "RUN");
}

}  // namespace stile::test
#endif
