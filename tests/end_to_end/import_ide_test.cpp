#include "common/files.hpp"
#include "tests/end_to_end/ide.hpp"
#include "tests/support/plcopen.hpp"

namespace stile::test {

TEST_F(Ide, ImportsAProjectAndTagsAndExportsThem) {
  open(ladder({"NO(%I1) OUT(%Q1)"}));
  find("io", "%Q1");
  press("ctrl+alt+o");
  const std::string body = drawn("LD", {"rail", "contact Start < 1", "coil Motor < 2", "contact Spare < 1"});
  choose_file("Import a project",
              files().write("in.xml", plcopen(pou("Belt", body, {"Start:BOOL", "Motor:BOOL", "Spare:BOOL"}))));
  wait_for_window("Import of in.xml");
  find("report", "Belt: the contact Spare did nothing*");
  press("Escape");
  find("ladder", "Motor");
  wait_for_window("Sample - Stile");

  press("alt+f t");
  choose_file("Import tags", files().write("tags.csv", "Name;Type;Initial\nLevel;REAL;1,5\n"));
  find("preview", "Level");
  press("Return");
  find("title", "*Sample - Stile");

  press("alt+f e");
  choose_file("Save", files() / "out.xml");
  find("status", "Exported as PLCopen XML.");
  const Imported back = import_project(read_file(files() / "out.xml"), "out.xml");
  EXPECT_THAT(rungs_of(back), ElementsAre("NO(Start) OUT(Motor)", "off NO(Spare)"));
  EXPECT_TRUE(back.project.tags == tags_of({"Level:REAL =1.5"}));
}

}  // namespace stile::test
