#include "common/files.hpp"
#include "compiler/panel/flatten.hpp"
#include "editors/screen/panel_edits.hpp"
#include "editors/screen/recipe_table.hpp"
#include "editors/screen/screen_gestures.hpp"
#include "project/project_file.hpp"
#include "project/templates.hpp"
#include "tests/support/panel_rig.hpp"
#include "tests/support/random.hpp"
#include "workbench/properties/screen_properties.hpp"

namespace stile::test {
namespace {

using Item = ScreenItem::Kind;

const Lines tags{"Go:BOOL",    "Motor:BOOL @%Q1", "Busy:BOOL", "Level:INT @%AI1",
                 "Speed:REAL", "Label:STRING",    "Delay:TON"};

class Designer : public testing::Test {
 protected:
  void drag(Point from, Point to, bool copy = false) {
    gestures.press(from, false);
    gestures.drag(to);
    gestures.release(to, copy);
  }
  void drop(Item kind, const std::string& name, Point at) {
    gestures.carry({kind, name}, at);
    gestures.release(at, false);
  }
  void draw(const std::string& kind, const Rect& rect) {
    gestures.armed = kind;
    drag({rect.x, rect.y}, {rect.right(), rect.bottom()});
  }
  /// "kind x y w h" for each object.
  Lines layout() const {
    Lines lines;
    for (const PanelNode& object : tool.objects()) {
      const Rect at = bounds_of(tool.panel(), object);
      lines.push_back(fmt::format("{} {} {} {} {}", object.kind, at.x, at.y, at.width, at.height));
    }
    return lines;
  }
  void set(const std::string& label, const std::string& value, int skipped = 0) {
    for (const Property& property : screen_properties(tool)) {
      if (property.label == label && property.set && skipped-- == 0) return property.set(value);
    }
    FAIL() << label;
  }

  Document document{with_screen(ladder({"NO(Go) OUT(Busy)"}, tags), "")};
  ScreenTool tool{document, 0};
  ScreenGestures gestures{tool};
};

TEST_F(Designer, DrawsMovesAndResizesOnTheGrid) {
  draw("text", {101, 52, 118, 41});
  EXPECT_THAT(layout(), ElementsAre("text 100 50 120 45"));
  gestures.snap = ScreenGestures::Snap::Main;
  drag({150, 70}, {183, 142});
  drag({260, 165}, {303, 196});
  EXPECT_THAT(layout(), ElementsAre("text 140 120 160 80"));
  gestures.snap = ScreenGestures::Snap::Off;
  gestures.nudge({1, 0}, false);
  drag({200, 150}, {203, 257}, true);
  EXPECT_THAT(layout(), ElementsAre("text 141 120 160 80", "text 144 227 160 80"));
}

TEST_F(Designer, WhatMovesByAnExpressionCanStillBePlaced) {
  draw("lamp", {0, 100, 40, 40});
  set("Left", "=Level * -2");
  for (const double from : {20, 120}) drag({from, 120}, {from + 100, 120});
  EXPECT_EQ(tool.current()->get("x"), "=Level * -2 + 200");
}

TEST_F(Designer, GuidesWinOverTheGrid) {
  gestures.snap = ScreenGestures::Snap::Off;
  draw("text", {103, 53, 100, 40});
  draw("lamp", {500, 300, 40, 40});
  gestures.snap = ScreenGestures::Snap::Main;
  drag({520, 320}, {156, 185});
  EXPECT_EQ(layout()[1], "lamp 133 160 40 40") << "the middles line up";
}

TEST_F(Designer, AHollowShapeIsPickedByItsEdgeAndABandTakesWhatIsInside) {
  draw("lamp", {120, 120, 40, 40});
  draw("rectangle", {100, 100, 200, 100});
  draw("ellipse", {500, 100, 100, 100});
  EXPECT_EQ(gestures.object_at({140, 140}), 0U);
  EXPECT_EQ(gestures.object_at({298, 140}), 1U);
  EXPECT_EQ(gestures.object_at({585, 115}), 2U);
  for (const Point nothing : {Point{250, 150}, {550, 150}, {502, 102}})
    EXPECT_EQ(gestures.object_at(nothing), std::nullopt);
  drag({50, 50}, {560, 260});
  EXPECT_THAT(tool.selection(), ElementsAre(0, 1));
}

TEST_F(Designer, AlignsDistributesAndRestacks) {
  draw("text", {20, 20, 100, 40});
  draw("lamp", {600, 100, 40, 20});
  draw("bar", {140, 200, 60, 60});
  tool.select_all();
  tool.align(ScreenTool::Edge::Bottom);
  tool.distribute(true);
  tool.select({2});
  tool.restack(false);
  EXPECT_THAT(layout(), ElementsAre("bar 330 200 60 60", "text 20 220 100 40", "lamp 600 240 40 20"));
  tool.align(ScreenTool::Edge::Centre);
  EXPECT_EQ(layout()[0], "bar 370 200 60 60");
}

TEST_F(Designer, GroupsStretchAsOneAndHandDownTheirRole) {
  draw("text", {20, 20, 100, 40});
  draw("button", {120, 60, 100, 40});
  tool.select_all();
  tool.group();
  set("Role", "engineer");
  drag({220, 100}, {420, 180});
  tool.enter_group();
  tool.select({1});
  set("Text", "Inside");
  tool.leave_group();
  tool.ungroup();
  EXPECT_THAT(layout(), ElementsAre("text 20 20 200 80", "button 220 100 200 80"));
  EXPECT_EQ(tool.objects()[1].get("role") + tool.objects()[1].get("text"), "engineerInside");
}

TEST_F(Designer, ADroppedTagGetsAnObjectThatFitsIt) {
  Lines made;
  for (const char* name : {"Go", "Motor", "Busy", "Level", "Speed", "Label"}) {
    gestures.insert({Item::Tag, name});
    made.push_back(tool.current()->kind + tool.current()->get("editable"));
  }
  EXPECT_THAT(made, ElementsAre("switch", "motor", "lamp", "tank", "numerictrue", "text-datatrue"));
  EXPECT_THAT(refusal([&] { drop(Item::Tag, "Delay", {400, 400}); }), HasSubstr("Delay is a TON"));
  draw("trend", {300, 300, 300, 150});
  for (const char* name : {"Level", "Speed"}) drop(Item::Tag, name, {400, 400});
  set("Value", "Delay.ET", 2);
  set("Value", "");
  ASSERT_EQ(tool.current()->children.size(), 2U);
  EXPECT_EQ(tool.current()->children[0].get("value"), "Speed");
  EXPECT_THAT(problems_of(document.project()), IsEmpty());
}

TEST_F(Designer, PropertiesCompleteTags) {
  draw("lamp", {20, 20, 40, 40});
  const Properties properties = screen_properties(tool);
  EXPECT_EQ(properties[1].suggest("NOT Mo").items.at(0).text, "NOT Motor");
  EXPECT_EQ(properties[2].suggest("=Lev").items.at(0).text, "=Level");
  EXPECT_EQ(properties[2].suggest("am").items.at(0).text, "amber");
}

TEST_F(Designer, AFaceplateIsMadeFromTheSelectionAndTravelsWithItsUse) {
  drop(Item::Tag, "Busy", {200, 200});
  drop(Item::Tag, "Go", {400, 200});
  tool.select_all();
  const Lines looks = texts_of(tool.art().draw(tool.panel(), tool.page()));
  tool.make_faceplate("Unit");
  EXPECT_EQ(tool.panel().children[1].get("parameters"), "Busy Go");
  EXPECT_EQ(texts_of(tool.art().draw(tool.panel(), tool.page())), looks);
  Document other(with_screen(ladder({}, tags), ""));
  ScreenTool there(other, 0);
  there.paste(tool.copy());
  there.paste(tool.copy());
  EXPECT_EQ(other.project().panel.children.size(), 2U);
  EXPECT_NE(there.objects()[0].get("x"), there.objects()[1].get("x"));
  EXPECT_THAT(problems_of(other.project()), IsEmpty());
  EXPECT_THAT(refusal([&] { there.paste("NO(A)"); }), HasSubstr("no screen objects"));
}

TEST_F(Designer, EveryPieceOfTheLibraryBuildsOnceItHasItsTags) {
  for (const Piece& piece : screen_library()) {
    gestures.insert({Item::Library, piece.name});
    for (std::string name; !(name = main_property(tool.panel(), *tool.current())).empty();)
      tool.bind(name == "Level" ? "Level" : "Go");
  }
  EXPECT_GE(tool.objects().size(), 9U);
  EXPECT_THAT(problems_of(document.project()), IsEmpty());
}

TEST_F(Designer, ReferencesFollowAPageAndTheToolFollowsItsPlace) {
  const std::uint32_t master = add_panel_item(document, {"master"}), second = add_panel_item(document, {"screen"});
  ScreenTool on_master(document, master + 1);
  on_master.add({"", {{"jump", {{"to", "Screen"}}}, {"jump", {{"to", "2"}}}}}, std::nullopt, "Add");
  set("Master", "Masterpage");
  document.commit(change_panel_property(document.project(), {second}, "name", "Recipes"));
  document.commit(change_panel_property(document.project(), {second}, "number", "7"));
  document.commit(change_panel_property(document.project(), {master + 1}, "name", "Frame"));
  EXPECT_THAT(problems_of(document.project()), IsEmpty());
  EXPECT_THAT(refusal([&] { change_panel_property(document.project(), {second}, "name", "one"); }),
              HasSubstr("already a screen"));
  delete_panel_items(document, {0});
  EXPECT_FALSE(tool.alive());
  EXPECT_EQ(on_master.objects()[0].get("to") + on_master.objects()[1].get("to"), "Recipes7");
}

TEST_F(Designer, SmallDisplaysPreviewAsTheyWouldLook) {
  document.commit({"", {ProjectSettings{"Test", "XLe"}}});
  gestures.insert({Item::Tag, "Level"});
  const Scene mono = tool.art().draw(tool.panel(), tool.page());
  std::set<Ink> inks;
  for (const Shape& shape : mono.shapes()) {
    if (const auto* box = std::get_if<Box>(&shape)) inks.insert({box->fill, box->stroke.ink});
  }
  EXPECT_TRUE((mono.size == Point{128, 64}));
  EXPECT_EQ(inks.size(), 3U) << "none, lit and dark";
  tool.erase();
  document.commit({"", {ProjectSettings{"Test", "OCS100"}}});
  drop(Item::Tag, "Level", {100, 40});
  EXPECT_THAT(layout(), ElementsAre("numeric 24 24 156 24"));
  EXPECT_EQ(join(texts_of(tool.art().draw(tool.panel(), tool.page())), ""), "Level0");
}

TEST_F(Designer, PicturesAndLanguagesAreAdded) {
  const Scratch scratch;
  EXPECT_THAT(refusal([&] { add_picture(document, scratch.write("a.png", "GIF89a")); }),
              HasSubstr("a.png cannot be a picture: it is neither"));
  for (const char* width : {"8", "9"})
    add_picture(document, scratch.write("logo.svg", fmt::format(R"(<svg width="{}" height="8"/>)", width)));
  EXPECT_EQ(panel_items(document.project(), "picture").size(), 1U);
  gestures.insert({Item::Object, "selector"});
  EXPECT_EQ(add_translations(document, "pl"), 3U);
  set("Legend", "Mode");
  EXPECT_EQ(add_translations(document, "pl"), 1U);
}

TEST_F(Designer, AnyRunOfEditsSavesAndIsUndoneExactly) {
  const std::string start = project_xml(document.project());
  Random random(2);
  const auto point = [&] {
    return Point{static_cast<double>(random.below(800)), static_cast<double>(random.below(480))};
  };
  const std::vector<std::function<void()>> edits{
      [&] {
        drop(Item::Object, random.pick({"text", "trend", "line", "ellipse", "tank", "switch"}), point());
      },
      [&] {
        drop(Item::Tag, random.pick({"Go", "Level", "Delay"}), point());
      },
      [&] { drop(Item::Library, screen_library()[random.below(9)].name, point()); },
      [&] { drag(point(), point(), random.one_in(4)); },
      [&] {
        drag({0, 0}, point());
      },
      [&] { tool.group(); },
      [&] { tool.enter_group(); },
      [&] { tool.ungroup(); },
      [&] { tool.distribute(random.one_in(2)); },
      [&] { tool.restack(random.one_in(2)); },
      [&] {
        tool.set_property(random.pick({"legend", "x", "w"}), random.awkward_text());
      },
      [&] { tool.erase(); },
      [&] { tool.paste(tool.copy()); },
      [&] { document.undo(); },
      [&] { document.redo(); }};
  for (unsigned step = 0; step < cases(600); ++step) {
    refusal(edits[tool.objects().size() > 60 ? 11 : random.below(edits.size())]);
    gestures.draw({});
    screen_properties(tool);
  }
  const std::string end = project_xml(document.project());
  EXPECT_NE(end, start);
  EXPECT_EQ(project_xml(parse_project(end, "p")), end);
  while (document.can_undo()) document.undo();
  EXPECT_EQ(project_xml(document.project()), start);
}

TEST(Recipes, GoToASpreadsheetAndBackWithNoFormulas) {
  const Project project = with_screen(
      ladder({}, tags), "", R"(<recipe name="=cmd" values="Speed := -1.5; Label := '+SUM(A1), &quot;x&quot;';"/>
      <recipe name="B" book="Two" values="Label := '$'q'; Go := TRUE;"/><recipe name="C" values="Label := '';"/>)");
  const std::string csv = recipes_csv(project);
  EXPECT_EQ(csv, "recipe,book,Speed,Label,Go\n'=cmd,,-1.5,\"'+SUM(A1), \"\"x\"\"\",\nB,Two,,''q,TRUE\nC,,,',\n");
  Document document(with_screen(ladder({}, tags), ""));
  document.commit(import_recipes(document, csv, "r.csv"));
  EXPECT_EQ(recipes_csv(document.project()), csv);
  document.commit(
      import_recipes(document, "\xEF\xBB\xBFRecipes for May\r\n\r\nspeed;RECIPE;go\r\n2,5;c;1\r\n", "r.csv"));
  EXPECT_EQ(document.project().panel.children.back().get("values"), "speed := 2.5; go := TRUE;");
  for (const auto& [table, words] :
       {std::pair{"recipe,Sped\nA,1\n", "r.csv:2: error E006: column 2 (Sped): there is no such tag"},
        {"recipe,Speed\nA,1; Motor := TRUE\n", "is not of type REAL"},
        {"recipe,Speed\nA,NaN\n", "is not a finite number"},
        {"recipe,%R1\nA,n/a\n", "is not of type INT"},
        {"recipe\tSpeed\nA\t1,500\n", "thousands"},
        {"recipe,Go\nA,1\na,0\n", "r.csv:3: error E006: this recipe is also on line 2"}})
    EXPECT_THAT(refusal([&, text = table] { import_recipes(document, text, "r.csv"); }), HasSubstr(words));
}

}  // namespace
}  // namespace stile::test
