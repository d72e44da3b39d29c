#include "common/text.hpp"
#include "compiler/differences.hpp"
#include "editors/chart/action_text.hpp"
#include "editors/chart/chart_completion.hpp"
#include "editors/chart/chart_gestures.hpp"
#include "project/project_file.hpp"
#include "project/references.hpp"
#include "tests/support/charts.hpp"
#include "tests/support/support.hpp"
#include "workbench/properties/chart_properties.hpp"

namespace stile::test {
namespace {

struct Editor {
  explicit Editor(Project project) : document(std::move(project)) {}

  ChartItem item(const std::string& name) const {
    const std::optional<std::uint32_t> step = tool.graph().find_step(name);
    const auto& links = tool.chart().transitions;
    return step ? ChartItem::step(*step)
                : ChartItem::transition(std::find_if(links.begin(), links.end(),
                                                     [&](const Transition& link) { return link.condition == name; }) -
                                        links.begin());
  }
  /// Steps by name, and transitions by condition.
  ChartTool& at(const std::string& names) {
    ChartItems items;
    for (const std::string& name : split(names, ' ')) items.push_back(item(name));
    tool.select(items);
    return tool;
  }
  std::string links() const {
    Lines lines;
    for (const Transition& link : tool.chart().transitions)
      lines.push_back(fmt::format("{}-{}-{}", join(link.from, "+"), link.condition, join(link.to, "+")));
    return join(lines, " ");
  }
  void set(const std::string& label, const std::string& value) {
    for (const Property& property : chart_properties(document, tool)) {
      if (property.label == label && property.set) return property.set(value);
    }
    FAIL() << label;
  }

  Document document;
  ChartTool tool{document, 0};
};

Project ring(std::string_view language = sfc_language) {
  return chart(language, {"*A > B : p", "B > C : q", "C > A : r"}, {"p:BOOL", "q:BOOL", "r:BOOL"});
}

template <typename Action>
std::string after(const std::string& selected, Action action, Project project = ring()) {
  Editor editor(std::move(project));
  action(editor.at(selected));
  return editor.links();
}

TEST(ChartEditing, AStepComesWithItsTransitionOnEitherSideOfEither) {
  const auto below = [](ChartTool& tool) { tool.insert_step(true); };
  const auto above = [](ChartTool& tool) { tool.insert_step(false); };
  EXPECT_EQ(after("B", below), "A-p-B B--S1 S1-q-C C-r-A");
  EXPECT_EQ(after("q", below), "A-p-B B-q-S1 S1--C C-r-A");
  EXPECT_EQ(after("B", above), "A-p-S1 S1--B B-q-C C-r-A");
  EXPECT_EQ(after("q", above), "A-p-B B--S1 S1-q-C C-r-A");
}

TEST(ChartEditing, AStepAboveTheInitialOneTakesItsPlace) {
  Editor editor(ring());
  editor.at("A").insert_step(false);
  EXPECT_TRUE(editor.tool.chart().steps[0].initial);
  EXPECT_EQ(editor.tool.chart().steps[0].name, "S1");
  EXPECT_FALSE(editor.tool.chart().steps[1].initial);
}

TEST(ChartEditing, ASelectionRejoinsWhereAReaderExpects) {
  const auto branch = [](ChartTool& tool) { tool.add_selection(); };
  EXPECT_EQ(after("A", branch), "A-p-B A--S1 S1--C B-q-C C-r-A");
  EXPECT_EQ(after("C", branch), "A-p-B B-q-C C-r-A C--S1 S1--A");
  EXPECT_EQ(after("q", branch), "A-p-B B-q-C B--C C-r-A");
  EXPECT_EQ(after("B q C", branch), "A-p-B A--S1 S1--A B-q-C C-r-A");
  EXPECT_EQ(after("A", branch, sfc({"*A > B : p", "A > C : q", "B > D : r", "D > E : s", "C > E : t", "E > A : u"})),
            "A-p-B A-q-C A--S1 S1--E B-r-D D-s-E C-t-E E-u-A");
}

TEST(ChartEditing, AParallelBranchGetsItsForkAndItsJoin) {
  const auto branch = [](ChartTool& tool) { tool.add_parallel(); };
  EXPECT_EQ(after("B", branch), "A-p-B+S1 B+S1-q-C C-r-A");
  EXPECT_EQ(after("B q C", branch), "A-p-B+S1 B-q-C C+S1-r-A");
  EXPECT_EQ(after("q", branch), "A-p-B B-q-S1+S2 S1+S2--C C-r-A");
  EXPECT_EQ(after("p", branch, sfc({"*A > B C : p", "B > D : q", "D C > A : r"})), "A-p-B+C+S1 B-q-D D+C+S1-r-A");
  EXPECT_THAT(refusal([&] { after("A", branch); }), HasSubstr("cannot stand beside a first or a last step"));
}

TEST(ChartEditing, DeletingClosesTheGap) {
  const auto erase = [](ChartTool& tool) { tool.erase(); };
  EXPECT_EQ(after("B", erase), "A-p-C C-r-A");
  EXPECT_EQ(after("p B", erase), "A-q-C C-r-A");
  EXPECT_EQ(after("B q", erase), "A-p-C C-r-A");
  EXPECT_EQ(after("q", erase), "A-p-B C-r-A");
  EXPECT_EQ(after("C", erase, sfc({"*A > B C : p", "B C > A : q"})), "A-p-B B-q-A");
  EXPECT_EQ(after("D", erase, sfc({"*A > B C : p", "C > D : q", "B D > A : r"})), "A-p-B+C B+C-r-A");
  EXPECT_EQ(after("q C s", erase, sfc({"*A > B : p", "A > C : q", "B > A : r", "C > A : s"})), "A-p-B B-r-A");
  Editor editor(ring());
  editor.at("A").erase();
  EXPECT_TRUE(editor.tool.chart().steps[0].initial);
}

TEST(ChartEditing, MovingABranchChangesItsPriority) {
  EXPECT_EQ(after(
                "q", [](ChartTool& tool) { tool.move(false); }, sfc({"*A > B : p", "B > A : r", "A > B : q"})),
            "A-q-B B-r-A A-p-B");
  EXPECT_EQ(after(
                "B", [](ChartTool& tool) { tool.move(true); }, sfc({"*A > B C : p", "B C > A : q"})),
            "A-p-C+B B+C-q-A");
  EXPECT_THAT(refusal([] { after("p", [](ChartTool& tool) { tool.move(true); }); }),
              HasSubstr("cannot go any further"));
}

TEST(ChartEditing, PastedStepsGetNamesOfTheirOwnAndTheirConditionsFollow) {
  Editor editor(sfc({"step B { <action name='Go'>n := B.T;</action> }", "*A > B : p", "B > A : B.X"}));
  const std::string copied = editor.at("B B.X").copy();
  editor.at("B.X").paste(copied);
  EXPECT_EQ(editor.links(), "A-p-B B-B.X-B1 B1-B1.X-A");
  EXPECT_EQ(action_text(editor.tool.chart().steps[editor.item("B1").index].actions[0]), "Go");
}

TEST(ChartEditing, APieceWithLikeEndsGetsWhatKeepsTheAlternation) {
  const auto pasted = [](const std::string& copied, const std::string& target) {
    Editor editor(ring());
    const std::string text = editor.at(copied).copy();
    editor.at(target).paste(text);
    return editor.links();
  };
  EXPECT_EQ(pasted("B", "C"), "A-p-B B-q-C C--B1 B1-r-A");
  EXPECT_EQ(pasted("q", "C"), "A-p-B B-q-C C-q-S1 S1-r-A");
  EXPECT_EQ(pasted("p B", "r"), "A-p-B B-q-C C-p-B1 B1-r-A");
  EXPECT_EQ(pasted("A p B q C r", "C"), "A-p-B B-q-C C-r-A A1-p-B1 B1-q-C1 C1-r-A1");
}

TEST(ChartEditing, ACopyBringsItsRungsToAnotherChart) {
  Editor source(sfc({"*A > A : Ready", "rung LABEL(Ready) NO(%I1)", "rung LABEL(Other) NO(%I2)"})), target(ring());
  target.at("C").paste(source.at("Ready").copy());
  ASSERT_EQ(target.tool.program().rungs.size(), 1U);
  EXPECT_THAT(problems_of(target.document.project()), IsEmpty());
}

TEST(ChartEditing, AMacroStepOpensAndGoesWithItsInside) {
  Editor editor(ring(grafcet_language));
  editor.at("B").set_action("%Q1");
  editor.tool.expand(true);
  editor.tool.open(editor.item("B").index);
  EXPECT_EQ(editor.tool.text_of(*editor.tool.cursor()), "S1");
  editor.at("S2").insert_step(true);
  const Step& last = editor.tool.chart().steps[editor.item("S3").index];
  EXPECT_TRUE(last.exit && last.inside == "B");
  EXPECT_THAT(problems_of(editor.document.project()), testing::Each(HasSubstr("needs a condition")));
  editor.tool.go_out();
  editor.tool.paste(editor.tool.copy());
  EXPECT_EQ(editor.tool.chart().steps.size(), 10U);
  editor.at("B").erase();
  EXPECT_EQ(editor.tool.chart().steps.size(), 6U);
  EXPECT_THAT(refusal([] { Editor(ring()).at("B").expand(true); }), HasSubstr("SFC has no macro-steps"));
}

TEST(ChartEditing, ARenamedStepIsFollowedEverywhere) {
  Editor editor(with(grafcet({"step *Top { <action force='G{Fill}'/> }",
                              "step Fill grafcet='G' { <action target='Fill' when='2s/Fill.X'/> }", "*A > Fill : Ready",
                              "Fill > A : Fill.T > T#1s", "rung LABEL(Ready) NC(Fill.X) NC(Fill)"},
                             {"Fill:BOOL"}),
                     "<program name='Other' language='st'>Fill := Chart.Fill.X;</program><test "
                     "name='T'>get('Chart.Fill.X') -- Chart.Filler</test>"));
  const Project before = editor.document.project();
  editor.at("Fill").set_text("Pour");
  const std::string xml = project_xml(editor.document.project());
  for (const char* part : {"G{Pour}", R"(target="Fill" when="2s/Pour.X")", "Pour.T &gt;", "NC(Pour.X) NC(Fill)",
                           "Fill := Chart.Pour.X;", "get('Chart.Pour.X') -- Chart.Filler"})
    EXPECT_THAT(xml, HasSubstr(part));
  EXPECT_THAT(refusal([&] { editor.tool.set_text("a"); }), HasSubstr("already has something named"));
  editor.document.undo();
  EXPECT_EQ(editor.document.project(), before);
}

TEST(ChartEditing, ARenamedTagOrProgramIsFollowedIntoCharts) {
  Document document(
      with(sfc({"step Fill most='Limit' { <action target='Fill'/> }", "*A > Fill : NOT Fill", "Fill > A : Fill.X"},
               {"Fill:BOOL", "Limit:TIME"}, "reset='Fill'"),
           "<program name='Other' language='st'>%Q1 := Chart.A.X;</program>"));
  document.commit(change_tag(document.project(), 0, {"Valve"}));
  document.commit(change_tag(document.project(), 1, {"Longest", "TIME"}));
  document.commit(change_program_name(document.project(), 0, "Cycle"));
  for (const char* part :
       {R"(reset="Valve")", R"(most="Longest")", R"(target="Valve")", ">NOT Valve<", ">Fill.X<", "Cycle.A.X"})
    EXPECT_THAT(project_xml(document.project()), HasSubstr(part));
}

TEST(ChartEditing, ActionsAreTypedOnOneLine) {
  const auto sfc_action = [](const char* text) { return with_text({}, text, false); };
  const auto grafcet_action = [](const char* text) { return with_text({}, text, true); };
  EXPECT_EQ(sfc_action("Motor"), (StepAction{"N", "", "Motor"}));
  EXPECT_EQ(sfc_action("l 2s %Q1"), (StepAction{"L", "T#2s", "%Q1"}));
  EXPECT_EQ(sfc_action("SD Wait Out[ABS(i)]"), (StepAction{"SD", "Wait", "Out[ABS(i)]"}));
  EXPECT_EQ(sfc_action("P1 n := n + 1;"), (StepAction{"P1", "", "", "n := n + 1;"}));
  EXPECT_EQ(sfc_action("N := 1"), (StepAction{"N", "", "", "N := 1"}));
  EXPECT_EQ(sfc_action("S"), (StepAction{"N", "", "S"}));
  EXPECT_EQ(grafcet_action("Valve when NOT 2s/Fill"), (StepAction{.target = "Valve", .when = "NOT 2s/Fill"}));
  EXPECT_EQ(grafcet_action("n := 0;"), (StepAction{.code = "n := 0;", .on = "activation"}));
  EXPECT_EQ(grafcet_action("on RISE(%R1:DINT > 5): n := 1;"),
            (StepAction{.code = "n := 1;", .on = "RISE(%R1:DINT > 5)"}));
  EXPECT_EQ(grafcet_action("G2{A, B}"), (StepAction{.force = "G2{A, B}"}));
  for (unsigned seed = 0; seed < cases(10); ++seed) {
    Random random(seed);
    const Project project = random_chart(random, seed % 2 == 1 ? grafcet_language : sfc_language);
    for (const Step& step : project.programs[0].chart.steps) {
      for (StepAction action : step.actions) {
        if (seed % 2 == 0 && action.qualifier.empty()) action.qualifier = "N";
        ASSERT_EQ(with_text({.code = "other"}, action_text(action), seed % 2 == 1), action) << action_text(action);
      }
    }
  }
}

TEST(ChartEditing, CompletionKnowsStepsAndDeclaresTags) {
  Editor editor(ring());
  const auto labels = [](const Suggestions& suggestions) {
    Lines lines;
    for (const Suggestion& item : suggestions.items) lines.push_back(item.label);
    return lines;
  };
  EXPECT_THAT(labels(complete_condition(editor.tool.names(), "p AND B.", 8)), ElementsAre("X", "Early", "Late", "T"));
  EXPECT_THAT(labels(complete_step(editor.tool, "c")), ElementsAre("C"));
  const Suggestion offer = complete_action(editor.tool.names(), "L 2s Valve %Q1", 14, false).items.at(0);
  EXPECT_EQ(offer.text, "L 2s Valve");
  editor.at("B").set_action(offer.text, offer.declares);
  EXPECT_THAT(problems_of(editor.document.project()), IsEmpty());
  editor.document.undo();
  EXPECT_EQ(editor.document.project(), ring());
}

TEST(ChartEditing, AConditionTurnsIntoLadder) {
  Editor editor(sfc({"*A > A : %I1 AND NOT (%I2 OR %I3)"}));
  editor.tool.select({ChartItem::transition(0)});
  EXPECT_EQ(editor.tool.add_ladder(), 0U);
  EXPECT_EQ(editor.tool.program().rungs[0].logic.text(), "LABEL(Condition1) NO(%I1) NC(%I2) NC(%I3)");
  EXPECT_EQ(editor.tool.ladder_rung(), 0U);
  EXPECT_THAT(problems_of(editor.document.project()), IsEmpty());
}

TEST(ChartEditing, PropertiesChangeTheChartAndItsStandard) {
  Editor editor(ring());
  editor.at("B");
  editor.set("Most time", "5s");
  editor.at("q");
  editor.set("To", "C, A");
  editor.tool.select({});
  editor.set("Reset by", "%I8");
  editor.set("Standard", "GRAFCET");
  for (const char* part : {R"(language="grafcet" reset="%I8")", R"(most="T#5s")", R"(to="C A")"})
    EXPECT_THAT(project_xml(editor.document.project()), HasSubstr(part));
  Lines found;
  for (const Difference& difference : differences(editor.document.project(), ring()))
    found.push_back(difference.subject + ": " + difference.what);
  EXPECT_THAT(found, ElementsAre(HasSubstr("in sfc"), HasSubstr("another reset"), "Chart, step B: has other properties",
                                 HasSubstr("transition B to C A: changed; the controller has B to C: q")));
}

TEST(ChartEditing, TheMouseSelectsAndLinksAndTheArrowsFollowTheDrawing) {
  Editor editor(sfc({"step B { <action target='%Q1'/> }", "*A > B : p", "B > C : q", "C > A : r"}));
  const ChartView view(editor.tool, estimated_metrics());
  ChartGestures gestures(editor.tool, view);
  const auto where = [&](const char* name) {
    return view.layout().rect_of(editor.item(name))->centre() + view.origin();
  };
  const auto drag = [&](Point from, Point to) {
    gestures.press(from, false);
    gestures.drag(to);
    return gestures.release(to);
  };
  drag(where("B"), where("B"));
  EXPECT_EQ(view.neighbour({0, 1}), editor.item("q"));
  EXPECT_EQ(view.neighbour({0, -1}), editor.item("p"));
  EXPECT_EQ(view.neighbour({1, 0})->action, 0U);
  drag(where("B") + Point{300, -10}, where("C"));
  EXPECT_EQ(editor.tool.selection(), (ChartItems{editor.item("B"), editor.item("q"), editor.item("C")}));
  EXPECT_FALSE(editor.document.modified());
  EXPECT_EQ(drag(where("B"), where("A")).size(), 1U);
  drag(where("r"), where("B"));
  EXPECT_EQ(editor.links(), "A-p-B B-q-C B--A C-r-B");
}

void edit_at_random(Editor& editor, Random& random, std::string& clipboard) {
  ChartTool& tool = editor.tool;
  const auto any_item = [&] {
    const ChartItem item = random.one_in(2) ? ChartItem::step(random.below(tool.chart().steps.size() + 1))
                                            : ChartItem::transition(random.below(tool.chart().transitions.size() + 1));
    return item.is_in(tool.chart()) ? ChartItems{item} : ChartItems();
  };
  if (!random.one_in(3)) tool.select(any_item());
  for (const ChartItem& item : random.one_in(4) ? any_item() : ChartItems()) tool.toggle(item);
  switch (random.below(14)) {
  case 0: tool.insert_step(false); break;
  case 1: tool.add_selection(); break;
  case 2: tool.add_parallel(); break;
  case 3: tool.erase(); break;
  case 4: clipboard = tool.copy(); break;
  case 5: tool.paste(clipboard); break;
  case 6: tool.expand(random.one_in(2)); break;
  case 7: tool.move(random.one_in(2)); break;
  case 8: tool.set_action(random.pick({"%Q1", "L 1s %Q2", "n := 1;", ""})); break;
  case 9: tool.set_text(random.pick({"Name", "S1", "%I1", "S2.X"})); break;
  case 10: tool.lead_to({random.pick({"A", "S1", "S2"})}); break;
  case 11: random.one_in(2) ? void(tool.add_ladder()) : void(tool.add_network()); break;
  default: tool.insert_step(true);
  }
}

TEST(ChartEditing, AnyRunOfEditsDrawsSavesAndUndoesExactly) {
  for (unsigned seed = 0; seed < cases(60); ++seed) {
    Random random(seed);
    Project first = ring(seed % 2 == 0 ? sfc_language : grafcet_language);
    if (seed % 3 == 0) first.programs[0].chart = tangled_chart(random);
    Editor editor(first);
    const ChartView view(editor.tool, estimated_metrics());
    std::string clipboard;
    for (int count = 0; count < 40; ++count) {
      const Project before = editor.document.project();
      if (refusal([&] { edit_at_random(editor, random, clipboard); }) != "no error") {
        ASSERT_EQ(editor.document.project(), before) << seed;
      }
      for (const ChartItem& item : editor.tool.selection()) ASSERT_TRUE(view.layout().rect_of(item)) << seed;
    }
    const Project last = editor.document.project();
    ASSERT_EQ(parse_project(project_xml(last), "c.stile"), last) << seed;
    while (editor.document.can_undo()) editor.document.undo();
    ASSERT_EQ(editor.document.project(), first) << seed;
    while (editor.document.can_redo()) editor.document.redo();
    ASSERT_EQ(editor.document.project(), last) << seed;
  }
}

TEST(ChartEditing, AddingStepsAndBranchesNeverMakesAChartUnsound) {
  for (unsigned seed = 0; seed < cases(60); ++seed) {
    Random random(seed);
    Editor editor(ring());
    ChartTool& tool = editor.tool;
    for (int count = 0; count < 15; ++count) {
      tool.select({random.one_in(2) ? ChartItem::step(random.below(tool.chart().steps.size()))
                                    : ChartItem::transition(random.below(tool.chart().transitions.size()))});
      const std::size_t kind = random.below(4);
      refusal([&] {
        kind == 0 ? tool.add_selection() : kind == 1 ? tool.add_parallel() : tool.insert_step(kind == 2);
      });
      ASSERT_THAT(problems_of(editor.document.project()), testing::Each(HasSubstr("needs a condition")))
          << seed << " " << kind << " " << editor.links();
    }
  }
}

}  // namespace
}  // namespace stile::test
