#include "editors/ladder/program_drawing.hpp"
#include "editors/ladder/rung_layout.hpp"
#include "project/templates.hpp"
#include "tests/support/plc.hpp"
#include "tests/support/random.hpp"

namespace stile::test {
namespace {

Rect ink_of(const Text& text) {
  const double width = estimated_metrics().width(text.text, text.font), spare = text.rect.width - width;
  const double height = size_of(text.font);
  return {text.rect.x + (text.align == Align::Left     ? 0
                         : text.align == Align::Centre ? spare / 2
                                                       : spare),
          text.rect.centre().y - height / 2, width, height};
}

void expect_legible(const Project& project) {
  const Document document(project);
  const Program& program = *std::find_if(project.programs.begin(), project.programs.end(),
                                         [](const Program& each) { return each.is_ladder(); });
  const Scene scene = draw_ladder_program(Names(document, &program - project.programs.data()), program);
  std::vector<const Text*> texts;
  for (const Shape& shape : scene.shapes()) {
    if (const auto* text = std::get_if<Text>(&shape)) texts.push_back(text);
  }
  for (const Text* text : texts) {
    const Rect ink = ink_of(*text);
    ASSERT_LE(ink.width, text->rect.width + 0.1) << text->text;
    ASSERT_LE(ink.right(), scene.size.x) << text->text;
    for (const Text* other : texts)
      ASSERT_TRUE(other == text || !ink.intersects(ink_of(*other))) << text->text << " on " << other->text;
    if (text->text.ends_with("\u2026")) {
      ASSERT_NE(scene.tip_at(ink.centre()), "") << text->text;
    }
  }
}

}  // namespace

TEST(LadderDrawing, NoTextOverlapsOrIsCutWithoutATip) {
  for (const std::string& name : template_names()) expect_legible(load_template(name));
  for (unsigned seed = 0; seed < cases(60); ++seed) expect_legible(Random(seed).project());
  const std::string long_name(150, 'W');
  Project project =
      ladder({"NO(" + long_name + ") ADD(" + long_name + ", 1, " + long_name + ")"}, {long_name + ":BOOL @%I1"});
  project.tags[0].comment = project.programs[0].rungs[0].comment = long_name + " " + long_name;
  expect_legible(project);
}

TEST(LadderDrawing, LongRungsWrapWithinTheRails) {
  std::string text;
  for (int count = 0; count < 20; ++count) text += "NO(A) ";
  const Document document(ladder({text + "OUT(B)"}));
  const RungLayout layout =
      lay_out_rung(document.project().programs[0].rungs[0], Names(document, 0), estimated_metrics(), 700);
  EXPECT_EQ(layout.right_rail_x, 700 - right_margin);
  EXPECT_GE(layout.continuations.size(), 6U);
  for (const PlacedElement& element : layout.elements) EXPECT_LE(element.bounds.right(), layout.right_rail_x);
}

}  // namespace stile::test
