#include "common/files.hpp"
#include "common/installation.hpp"
#include "tests/end_to_end/ide.hpp"

namespace stile::test {

TEST_F(Ide, FindsRenamesMovesAndGoesBack) {
  open(with(ladder({"NO(Start) OUT(Motor)", "NO(Motor) OUT(%Q2)"}, {"Start:BOOL @%I1", "Motor:BOOL @%Q1", "Spare:INT"}),
            R"(<program name="Text" language="st">%M1 := Motor;</program>)"));
  click(find("ladder", "Motor").centre());
  press("shift+F12");
  find("found-summary", "Motor  %Q1:  1 write, 2 reads");
  click(find("found", "Text, line 1").centre(), 2);
  find("line", "%M1 := Motor;");
  press("alt+Left");
  find("ladder", "Start");
  press("shift+F2");
  fill_in("Rename", {"Belt"});
  find("ladder", "Belt", 1);
  command("move addresses");
  fill_in("Move addresses", {"%Q7"});
  find("ladder", "%Q7");

  press("ctrl+h");
  find("typing", "");
  type("%q2\t\t\t%Q3");
  press("ctrl+Return");
  find("status", "Replaced in 1 place*");
  command("unused");
  click(find("references", "Spare").centre());
  press("Delete");
  find("mentions", "Nothing matches.");
  press("ctrl+shift+m");
  find("memory-map", "2 of 2048 in use");
  EXPECT_THAT(saved_rungs(), ElementsAre("NO(Start) OUT(Belt)", "NO(Belt) OUT(%Q3)"));
  EXPECT_EQ(load_project(file).programs[1].text, "%M1 := Belt;");
  EXPECT_EQ(load_project(file).tags.size(), 2U);
}

TEST_F(Ide, RecoversWorkAfterItIsKilled) {
  open(ladder({"NO(%I1) OUT(%Q1)"}));
  press("ctrl+r o");
  enter("%Q2");
  const auto copies = [this] { return run({"grep", "-rl", "%Q2", files() / ".local/state"}).out; };
  ASSERT_TRUE(eventually([&] { return copies().ends_with("project.stile\n"); }));
  ide().kill();
  EXPECT_THAT(rung_texts(file), ElementsAre("NO(%I1) OUT(%Q1)"));

  launch({file});
  wait_for_window("Recovery");
  press("alt+r");
  find("ladder", "%Q2");
  EXPECT_THAT(saved_rungs(), ElementsAre("NO(%I1) OUT(%Q1)", "OUT(%Q2)"));
  EXPECT_EQ(copies(), "");
}

TEST_F(Ide, NoticesAChangeOnTheDiskAndShowsIt) {
  open(ladder({"NO(%I1) OUT(%Q1)"}));
  save_project(ladder({"NO(%I9) OUT(%Q1)"}), file);
  click(find("notice", "Compare with the saved file").centre());
  EXPECT_TRUE(eventually([&] { return has_ink(find("comparison", "%I9").inset(-10, -10), Ink::ErrorWash); }));
  EXPECT_LT(find("comparison", "%I9").x, find("comparison", "%I1").x);
  press("ctrl+s");
  wait_for_window("Overwrite");
  press("Escape");
  click(find("notice", "Reload").centre());
  find("ladder", "%I9");
  EXPECT_TRUE(eventually([&] { return !shows("notice", "Reload"); }));
}

TEST_F(Ide, PastesFromOneProjectIntoAnotherWithItsTags) {
  open(ladder({"NO(Start) OUT(Motor)"}, {"Start:BOOL @%I4", "Motor:BOOL @%Q4"}));
  press("ctrl+a ctrl+c ctrl+o");
  const std::string other = files().write("other.stile", project_xml(ladder({"OUT(%Q1)"})));
  choose_file("Open project", other);
  find("title", "other.stile - Stile");
  press("ctrl+v");
  find("status", "Pasted, and declared: Start, Motor");
  press("ctrl+s");
  find("title", "other.stile - Stile");
  EXPECT_EQ(load_project(other).tags.at(1).address, "%Q4");
  press("ctrl+shift+w");
  find("title", "p.stile - Stile");
}

TEST_F(Ide, PreviewsAndSavesAPdf) {
  open(load_template("conveyor"));
  press("ctrl+p");
  find("pages", "1 / *");
  command("save as pdf");
  choose_file("Save PDF", files() / "out.pdf");
  find("status", "Saved *");
  EXPECT_THAT(run({"pdftotext", files() / "out.pdf", "-"}).out, HasSubstr("Cross-reference"));
}

TEST_F(Ide, RemembersItsLayoutThemeLanguageAndTabs) {
  open(ladder({"NO(Strat) OUT(%Q1)"}, {"Start:BOOL"}));
  const Rect corner = find("navigator", "Tags").inset(-2, -2);
  EXPECT_TRUE(has_ink(corner, Ink::Paper));
  for (const char* const name : {"dark", "polski", "forces", "global tags"}) command(name);
  find("tags", "Start");
  EXPECT_TRUE(eventually([&] { return !has_ink(corner, Ink::Paper); }));
  press("ctrl+q");
  ASSERT_TRUE(eventually([&] { return !ide().running(); }));

  launch({file});
  find("tags", "Start");
  find("forces", "Brak wymuszeń.");
  find("status", "1 błąd");
  EXPECT_FALSE(has_ink(find("navigator", "Zmienne").inset(-2, -2), Ink::Paper));
}

TEST_F(Ide, OpensSettingsOfTheFirstFormat) {
  std::filesystem::create_directories(files() / ".config/stile");
  files().write(".config/stile/ide.ini", read_file(source_file("tests/samples/ide-1.ini")));
  launch({});
  find("forces", "Brak wymuszeń.");
  find("start", "filler.stile");
  EXPECT_TRUE(eventually([&] { return find("title", "*").width == 1368; }));
}

TEST_F(Ide, DrawsAScreenWithTheKeyboardAlone) {
  open(with(ladder({"NO(%I1) OUT(Valve)"}, {"Valve:BOOL"}), R"(<panel><screen name="Home" number="1"/></panel>)"));
  command("home screen");
  find("screen", "Drag an object*");
  command("lamp");
  find("status", "Drag on the screen*");
  press("Return");
  enter("Valve");
  saved_rungs();
  const PanelNode lamp = load_project(file).panel.children.at(0).children.at(0);
  EXPECT_EQ(lamp.kind + " " + lamp.get("value"), "lamp Valve");
}

TEST_F(Ide, TakesKeysAfterAListCouldNotOpen) {
  open(ladder({"NO(%I1) OUT(%Q1)"}));
  press("ctrl+m");
  const Rect label = find("staticText", "Go to"), frame = find("title", "p.stile - Stile");
  click({label.right() + 30, label.y + label.height / 2});
  press("shift+Tab");
  // The window manager has the mouse while its button is down on the title bar.
  while_holding({frame.x + frame.width / 2, frame.y + 8}, [&] { press("space"); });
  command("memory map");
  EXPECT_GT(find("memory-map", "1 of 2048 in use").width, 0);
}

TEST_F(Ide, SurvivesRandomActions) {
  const Finished finished = run_on_display({sibling_program("ide-monkey").string(), std::to_string(cases(500)), "1"});
  EXPECT_EQ(finished.status, 0) << finished.err;
  EXPECT_THAT(finished.out, HasSubstr(" actions from seed 1"));
}

}  // namespace stile::test
