#include "common/text.hpp"
#include "editors/completion.hpp"
#include "editors/ladder/cursor_moves.hpp"
#include "editors/ladder/ladder_gestures.hpp"
#include "project/project_file.hpp"
#include "tests/support/plc.hpp"
#include "tests/support/random.hpp"
#include "workbench/project_edits.hpp"

namespace stile::test {
namespace {

struct Editor {
  explicit Editor(const Project& project) : document(project) {}
  Editor(std::initializer_list<std::string> rungs, const Lines& tags = {}) : document(ladder(rungs, tags)) {}

  std::string text(std::size_t rung = 0) const { return tool.rungs().at(rung).logic.text(); }
  Editor& on(std::size_t element, std::size_t rung = 0) {
    tool.select(rung, span_of_element(tool.rungs()[rung].logic.series(), element));
    return *this;
  }
  void add(const std::string& instruction, const std::string& operand) {
    tool.insert(instruction);
    tool.set_operand(operand);
  }
  void move(CursorMove where, bool extend = false) { move_cursor(tool, view, where, extend); }
  Rect bounds(std::size_t element, std::size_t rung = 0) const {
    return view.layout_of(rung).elements.at(element).bounds.moved(*view.origin_of(rung));
  }
  Point symbol(std::size_t element, std::size_t rung = 0) const {
    return {bounds(element, rung).centre().x, bounds(element, rung).y + 32};
  }
  void drag(Point from, Point to, bool copy = false) {
    gestures.press(from, false);
    gestures.drag(to);
    gestures.release(to, copy);
  }

  Document document;
  LadderTool tool{document, 0};
  LadderView view{tool, estimated_metrics()};
  LadderGestures gestures{tool, view};
};

void random_edit(Editor& editor, Random& random, std::string& clipboard) {
  LadderTool& tool = editor.tool;
  const auto point = [&] {
    return Point{static_cast<double>(random.below(800)), static_cast<double>(random.below(600))};
  };
  const auto instruction = [&] {
    return random.pick({"NO", "NC", "OUT", "SET", "TON", "CTU", "ADD", "GT", "Nonsense"});
  };
  switch (random.below(22)) {
  case 0:
  case 1: return tool.insert(instruction());
  case 2: return tool.branch();
  case 3: return tool.erase();
  case 4: return tool.change_instruction(instruction());
  case 5: return tool.cycle_instruction();
  case 6: return tool.set_operand(random.one_in(2) ? "Timer" : random.awkward_text());
  case 7: return tool.add_rung(random.one_in(2));
  case 8: return tool.set_rung_text(random.one_in(4) ? random.awkward_text() : rung_text(random.series()));
  case 9: return tool.set_comment(random.awkward_text());
  case 10: return tool.toggle_disabled();
  case 11: return tool.move_rungs(random.below(tool.rungs().size() + 1));
  case 12: clipboard = tool.copy(); return;
  case 13: return tool.paste(clipboard);
  case 14: return editor.drag(point(), point(), random.one_in(3));
  case 15: {
    const Point at = point();
    editor.gestures.carry(random.one_in(4) ? std::string(branch_item) : instruction(), at);
    editor.gestures.release(at, false);
    return;
  }
  case 16:
    return set_tag_field(editor.document, std::nullopt, random.below(4),
                         *tag_fields(editor.document.project(), std::nullopt)[random.below(7)],
                         random.pick({"B", "Timer", "INT", "true", ""}));
  case 17: return random.one_in(2) ? editor.document.undo() : editor.document.redo();
  default: return editor.move(static_cast<CursorMove>(random.below(12)), random.one_in(3));
  }
}

Lines labels(const Suggestions& suggestions) {
  Lines all;
  for (const Suggestion& item : suggestions.items) all.push_back(item.label);
  return all;
}

}  // namespace

TEST(LadderEditing, AnyRunOfEditsUndoesToTheSameBytes) {
  for (unsigned seed = 0; seed < cases(150); ++seed) {
    Random random(seed);
    Editor editor(random.project());
    const std::string before = project_xml(editor.document.project());
    std::string clipboard;
    for (int step = 0; step < 60; ++step) {
      const std::uint64_t revision = editor.document.revision();
      if (refusal([&] { random_edit(editor, random, clipboard); }) != "no error") {
        ASSERT_EQ(editor.document.revision(), revision) << "a refused edit changed something; seed " << seed;
      }
      editor.view.reveal_selection();
    }
    while (editor.document.can_redo()) editor.document.redo();
    const std::string after = project_xml(editor.document.project());
    ASSERT_TRUE(parse_project(after, "p") == editor.document.project()) << seed;
    while (editor.document.can_undo()) editor.document.undo();
    ASSERT_EQ(project_xml(editor.document.project()), before) << seed;
    while (editor.document.can_redo()) editor.document.redo();
    ASSERT_EQ(project_xml(editor.document.project()), after) << seed;
  }
}

TEST(LadderEditing, DrawsASealInFromTheKeyboard) {
  Editor editor({""});
  editor.add("NO", "Start");
  editor.tool.branch();
  editor.add("NO", "Motor");
  editor.move(CursorMove::RungEnd);
  editor.add("OUT", "Motor");
  editor.add("NC", "Stop");
  editor.move(CursorMove::Right);
  editor.add("SET", "%m1");
  editor.add("OUT", "Lamp");
  EXPECT_EQ(editor.text(), "[NO(Start) | NO(Motor)] NC(Stop) [OUT(Motor) | SET(%M1) | OUT(Lamp)]");
}

TEST(LadderEditing, DeletingALegsLastPartNeverShortsTheBranch) {
  Editor editor({"NO(A) [NO(B) | NO(C) | NO(D) NO(E)] OUT(F)"});
  editor.on(2).tool.erase();
  EXPECT_EQ(editor.text(), "NO(A) [NO(B) | NO(D) NO(E)] OUT(F)");
  editor.on(1).tool.erase();
  EXPECT_EQ(editor.text(), "NO(A) NO(D) NO(E) OUT(F)");
  editor.on(0).tool.branch();
  editor.tool.erase();
  EXPECT_EQ(editor.text(), "NO(A) NO(D) NO(E) OUT(F)");
}

TEST(LadderEditing, AnOperandCannotBreakOutOfItsPin) {
  Editor editor({"NO(A) OUT(B)"});
  for (const char* operand : {"A) NO(C", "A, B", "'open", "X := 1"}) {
    EXPECT_THAT(refusal([&] { editor.on(0).tool.set_operand(operand); }), HasSubstr("cannot go in the rung"));
  }
  EXPECT_EQ(editor.text(), "NO(A) OUT(B)");
}

TEST(LadderEditing, FillsPinsInAnyOrder) {
  Editor editor({"ADD() TON()"});
  const auto set = [&](std::size_t element, std::size_t pin, const std::string& text) {
    editor.tool.select(0, {{}, element, element + 1}, pin);
    editor.tool.set_operand(text);
  };
  set(0, 2, "C");
  set(1, 1, "5s");
  EXPECT_EQ(editor.text(), "ADD(, , C) TON(PT:=T#5s)");
  set(0, 0, "A");
  set(1, 0, "T");
  set(1, 2, "E");
  set(1, 1, "");
  EXPECT_EQ(editor.text(), "ADD(A, , C) TON(T, ET=>E)");
}

TEST(LadderEditing, ChangingATimersKindChangesItsInstance) {
  Editor editor({"TON(T, T#1s) ADD_DINT(1, 2, %R1)"}, {"T:TON"});
  editor.on(0).tool.cycle_instruction();
  editor.on(1).tool.cycle_instruction();
  EXPECT_EQ(editor.text(), "TOF(T, PT:=T#1s) SUB_DINT(1, 2, %R1)");
  EXPECT_THAT(problems_of(editor.document.project()), IsEmpty());
}

TEST(LadderEditing, PastedTimersGetInstancesOfTheirOwn) {
  Editor editor({"NO(A) TON(Delay, T#1s)", "NO(Delay.Q) OUT(B)"}, {"A:BOOL", "B:BOOL", "Delay:TON"});
  editor.tool.select_rungs(0, 1);
  editor.tool.paste(editor.tool.copy());
  EXPECT_EQ(editor.text(2) + " / " + editor.text(3), "NO(A) TON(Delay1, T#1s) / NO(Delay1.Q) OUT(B)");
  EXPECT_EQ(editor.document.find_tag("Delay1")->type, "TON");

  // Cut and paste is a move, so the instance stays.
  const std::string cut = editor.on(1).tool.copy();
  editor.tool.erase();
  editor.on(0, 1).tool.paste(cut);
  EXPECT_EQ(editor.text(1), "NO(Delay.Q) TON(Delay, T#1s) OUT(B)");
}

TEST(LadderEditing, RungsSurviveTheClipboardWhole) {
  Project project = ladder({"ST(a := 1;\n\tb := 2;)", "", "NO(("});
  project.programs[0].rungs[0].comment = "two\n\n lines";
  project.programs[0].rungs[1].disabled = true;
  Editor editor(project);
  editor.tool.select_rungs(0, 2);
  editor.tool.paste(editor.tool.copy());
  ASSERT_EQ(editor.tool.rungs().size(), 6U);
  for (std::size_t rung = 0; rung < 3; ++rung)
    EXPECT_TRUE(editor.tool.rungs()[rung] == editor.tool.rungs()[rung + 3]) << rung;
}

TEST(LadderEditing, TextThatDoesNotParseIsKept) {
  Editor editor({"NO(A)"});
  editor.tool.set_rung_text("NO(A) [OUT(B)");
  EXPECT_THAT(refusal([&] { editor.tool.insert("NO"); }), HasSubstr("kept as text"));
  EXPECT_EQ(editor.text(), "NO(A) [OUT(B)");
}

TEST(LadderMouse, DragsElementsIntoSeriesParallelAndOtherRungs) {
  Editor editor({"NO(A) NO(B) NO(C) OUT(D)", "OUT(E)"});
  editor.drag(editor.symbol(0), {editor.bounds(1).right(), editor.symbol(1).y});
  EXPECT_EQ(editor.text(), "NO(B) NO(A) NO(C) OUT(D)");
  editor.drag(editor.symbol(2), {editor.symbol(0).x, editor.bounds(0).bottom()});
  EXPECT_EQ(editor.text(), "[NO(B) | NO(C)] NO(A) OUT(D)");
  editor.drag(editor.symbol(2), {100, editor.symbol(0, 1).y}, true);
  EXPECT_EQ(editor.text() + " / " + editor.text(1), "[NO(B) | NO(C)] NO(A) OUT(D) / NO(A) OUT(E)");
  editor.drag({20, editor.symbol(0, 1).y}, {20, 2});
  EXPECT_EQ(editor.text(), "NO(A) OUT(E)");
}

TEST(LadderMouse, DragsTheHandleToBranchRoundASelection) {
  Editor editor({"NO(A) NO(B) NO(C) OUT(D)"});
  editor.on(0);
  editor.drag({editor.bounds(0).right() - 2, editor.bounds(0).bottom()},
              {editor.bounds(1).right(), editor.bounds(1).bottom() + 20});
  editor.add("NC", "X");
  EXPECT_EQ(editor.text(), "[NO(A) NO(B) | NC(X)] NO(C) OUT(D)");
}

TEST(LadderView, ReachesAnyRungOfALongProgram) {
  Editor editor(ladder(Lines(5000, "NO(A) OUT(B)")));
  editor.on(0, 4321).view.reveal_selection();
  ASSERT_TRUE(editor.view.origin_of(4321));
  EXPECT_LT(editor.view.visible().size(), 15U);
  editor.view.set_position(1e9);
  const VisibleRung last = editor.view.visible().back();
  EXPECT_EQ(last.index, 5000U);
  EXPECT_NEAR(last.origin.y + last.layout.height, editor.view.size().y, 1);
}

TEST(Completion, RanksTagsAndOffersToDeclare) {
  const Document document(ladder({}, {"Motor_Speed:INT", "Motor:BOOL", "Fan_Motor:BOOL", "Delay:TON"}));
  const Names names(document, 0);
  const auto complete = [&](const std::string& text) { return complete_operand(names, text, text.size(), "BOOL"); };
  EXPECT_THAT(labels(complete("mot")), ElementsAre("Motor", "Motor_Speed", "Fan_Motor", "New tag mot"));
  EXPECT_THAT(labels(complete("Mtoor")), ElementsAre("New tag Mtoor", "Motor"));
  EXPECT_EQ(complete("Fan_Motor AND Delay.q").items.at(0).text, "Fan_Motor AND Delay.Q");
  EXPECT_THAT(complete("%I1").items, IsEmpty());
  EXPECT_FALSE(complete("TRUE").first_is_default);
  EXPECT_TRUE(complete("Pump %q3 // wet end").items.at(0).declares == (Tag{"Pump", "BOOL", "%Q3", "", "wet end"}));
  EXPECT_TRUE(complete("Level AT %AI1 : uint").items.at(0).declares == (Tag{"Level", "UINT", "%AI1"}));
  EXPECT_EQ(complete_rung(names, "NO(Motor) ct", 12).items.at(0).text, "NO(Motor) CTU()");
}

}  // namespace stile::test
